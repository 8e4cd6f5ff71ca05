#include "check/solver/checkpoint.hpp"

#include <fmt/format.h>
#include <sodium.h>

#include <charconv>
#include <filesystem>

#include "check/solver/serialise.hpp"
#include "core/support/words.hpp"
#include "files/stored/versioned.hpp"
#include "iabc/output.hpp"

namespace iabc::solver {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Annealer::Progress, restarts, sweeps_done, least_size, anchors, roles)

// As one string, which is several times quicker than a list of so many numbers.
static void to_json(nlohmann::json& saved, const Lemmas& lemmas) {
  saved = {{"formula", lemmas.formula},
           {"literals", fmt::to_string(fmt::join(lemmas.literals, " "))},
           {"yield", lemmas.yield}};
}

static void from_json(const nlohmann::json& saved, Lemmas& lemmas) {
  lemmas = {saved.at("formula"), {}, saved.at("yield")};
  const auto& text = saved.at("literals").get_ref<const std::string&>();
  for (const char* at = text.data(); at < text.data() + text.size(); ++at)
    at = std::from_chars(at, text.data() + text.size(), lemmas.literals.emplace_back()).ptr;
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Progress, effort, least_size, spectrum_used, spectrum_cut_off,
                                   spectral_attempts, annealing, learning_credit, lemmas)

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LossCase::Group, nodes, count)

static void to_json(nlohmann::json& saved, const Standing& standing) {
  saved = {{"verdict", standing.verdict}, {"method", standing.method}, {"solution", standing.solution},
           {"open", standing.open},       {"turns", standing.turns},   {"progress", standing.progress}};
  for (const LossCase& open : standing.losses)
    saved["losses"].push_back({{"lost", open.lost}, {"groups", open.groups}, {"begun", open.begun}});
}

static void from_json(const nlohmann::json& saved, Standing& standing) {
  standing = {saved.at("verdict"), saved.at("method"), saved.at("solution"),
              saved.at("open"),    saved.at("turns"),  saved.value("progress", Progress())};
  for (const nlohmann::json& open : saved.value("losses", nlohmann::json::array()))
    standing.losses.push_back({open.at("lost"), open.at("groups"), open.at("begun")});
}

namespace {

bool fits(const Standing& standing, std::size_t size) {
  const auto are_known = [&](const std::vector<NodeId>& nodes) {
    return std::ranges::all_of(nodes, [&](NodeId node) { return node < size; });
  };
  const auto path_fits = [&](const Subproblem& path) {
    return std::ranges::all_of(path, [&](const Decision& decision) { return decision.node < size; });
  };
  const auto case_fits = [&](const LossCase& open) {
    return are_known(open.lost) && open.lost.size() < size &&
           std::ranges::all_of(open.groups, are_known, &LossCase::Group::nodes) &&
           std::ranges::all_of(open.begun,
                               [&](const Standing& inner) { return fits(inner, size - open.lost.size()); });
  };
  const Annealer::Progress& annealing = standing.progress.annealing;
  return std::ranges::all_of(standing.open, path_fits) && std::ranges::all_of(standing.losses, case_fits) &&
         are_known(annealing.anchors) && annealing.roles.size() == (annealing.restarts > 0 ? size : 0) &&
         standing.solution.size() == (standing.verdict == Verdict::fails ? size : 0);
}

std::string digest(const std::string& text) {
  std::array<unsigned char, 16> hash{};
  if (sodium_init() < 0) throw std::runtime_error("libsodium cannot start");
  crypto_generichash(hash.data(), hash.size(), reinterpret_cast<const unsigned char*>(text.data()),
                     text.size(), nullptr, 0);
  return fmt::format("{:02x}", fmt::join(hash, ""));
}

/// Subproblems refer to nodes by number, so this covers their order too.
std::string fingerprint(const Network& network) {
  std::string senders;
  for (NodeId node = 0; node < network.node_count(); ++node)
    senders += fmt::format("{};", fmt::join(network.senders(node), ","));
  return digest(senders);
}

}  // namespace

Checkpoint::Checkpoint(std::string path, std::string task, Schedule& schedule)
    : path_(std::move(path)),
      task_(std::move(task)),
      schedule_(schedule),
      fingerprint_(fingerprint(schedule.network())) {
  std::error_code ignored;
  if (std::filesystem::exists(path_, ignored)) load();
  save();  // Better to learn now than after hours that the file cannot be written.
}

void Checkpoint::load() {
  const Text text = load_text(path_);
  const nlohmann::json document = stored::parse_versioned(text, "a checkpoint of iabc", 2);
  try {
    if (document.at("network") != fingerprint_) text.fail(1, "this checkpoint belongs to another network");
    if (document.at("task") != task_)
      text.fail(1, fmt::format("this checkpoint belongs to another question: {}",
                               quote(document.at("task").get<std::string>())));
    // A lost subproblem would turn into a false proof.
    if (document.at("checksum") != digest(document.at("questions").dump()))
      text.fail(1, "this checkpoint is damaged: its checksum does not match");
    const std::size_t size = schedule_.network().node_count();
    for (const nlohmann::json& entry : document.at("questions")) {
      Standing standing = entry;
      if (!fits(standing, size)) text.fail(1, "this checkpoint is damaged: it does not fit the network");
      schedule_.standings()[entry.at("question")] = std::move(standing);
    }
  } catch (const nlohmann::json::exception&) {
    text.fail(1, "this is not a checkpoint of iabc");
  }
}

void Checkpoint::save() const {
  nlohmann::json questions = nlohmann::json::array();
  for (const auto& [question, standing] : schedule_.standings())
    questions.emplace_back(standing)["question"] = question;
  // iabc 0.2 would take a question that has no choices of dead nodes left for proved.
  const bool has_deaths_in_search = std::ranges::any_of(schedule_.standings(), [](const auto& entry) {
    return entry.first.lost > 0 && entry.second.verdict == Verdict::undecided && entry.second.losses.empty();
  });
  write_file(path_, nlohmann::json{{"version", has_deaths_in_search ? 2 : 1},
                                   {"network", fingerprint_},
                                   {"task", task_},
                                   {"checksum", digest(questions.dump())},
                                   {"questions", questions}}
                            .dump() +
                        '\n');
}

}  // namespace iabc::solver
