#include "jobs.hpp"

#include <cstring>

#include "iabc/error.hpp"
#include "terminal.hpp"

namespace iabc::mpi {
namespace {

// Every rank runs the same program, so plain structs can travel as bytes.
template <class T>
Json packed(const std::vector<T>& items) {
  static_assert(std::is_trivially_copyable_v<T>);
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(items.data());
  return Json::binary(std::vector(bytes, bytes + items.size() * sizeof(T)));
}

template <class T>
std::vector<T> unpacked(const Json& json) {
  std::vector<T> items(json.get_binary().size() / sizeof(T));
  if (!items.empty())
    std::memcpy(static_cast<void*>(items.data()), json.get_binary().data(), json.get_binary().size());
  return items;
}

template <class T>
Json nullable(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

template <class T>
void assign(std::optional<T>& target, const Json& json) {
  target = json.is_null() ? std::nullopt : std::optional(json.get<T>());
}

Network network_in(const Json& message) {
  return {message["nodes"].get<std::size_t>(),
          unpacked<Link>(message["links"]),
          Direction::directed,
          {},
          message["repeats"]};
}

Json answer_stream(const Json& job) {
  cli::Query query;
  static_cast<Inquiry&>(query) = {job["query"], job["model"], job["faults"], job["r"], job["s"], job["lose"]};
  query.json = job["json"];
  query.label = job["label"];
  query.search.time_limit_seconds = job["seconds"];
  query.search.seed = job["seed"];
  query.search.threads = job["threads"];
  cli::Answer all;
  Json refusal;
  try {
    for (const Json& message : job["networks"]) {
      const std::size_t line = message["line"];
      LoadedNetwork loaded{network_in(message), "", {}, {}, line};
      loaded.network.set_origin({message["file"], line, message["assumptions"]});
      const cli::Answer one = cli::answer(query, loaded);
      all.output += one.output;
      all.code = std::max(all.code, one.code);
    }
  } catch (const InputError& error) {
    refusal = error.message(Spelling::flags);  // The networks before this one keep their answers.
  }
  return {{"output", all.output}, {"code", all.code}, {"refusal", refusal}};
}

}  // namespace

Json network_message(const Network& network) {
  return {{"kind", "network"},
          {"nodes", network.node_count()},
          {"links", packed(network.links())},
          {"repeats", network.repeats()}};
}

Json run_message(const RunOptions& options, const std::vector<ScriptedFault>& script) {
  const Witness split = options.split.value_or(Witness());
  return {{"kind", "run"},
          {"model", options.model},
          {"faults", options.faults},
          {"actual_faults", nullable(options.actual_faults)},
          {"rule", nullable(options.rule)},
          {"inputs", packed(options.inputs)},
          {"dimensions", options.dimensions},
          {"epsilon", options.epsilon},
          {"rounds", nullable(options.rounds)},
          {"max_rounds", options.max_rounds},
          {"attack", options.attack},
          {"faulty_nodes", options.faulty_nodes},
          {"threads", options.threads},
          {"split",
           {split.left, split.right, packed(split.faulty_links), split.faulty_nodes, split.lost_nodes,
            split.faulty_link_numbers}},
          {"deaths", packed(options.deaths)},
          {"leaders", options.leaders},
          {"script", options.adversary ? packed(script) : Json()}};
}

void Worker::set_run(const Json& message) {
  run_ = {};
  run_.model = message["model"];
  run_.faults = message["faults"];
  assign(run_.actual_faults, message["actual_faults"]);
  assign(run_.rule, message["rule"]);
  run_.inputs = unpacked<double>(message["inputs"]);
  run_.dimensions = message["dimensions"];
  run_.epsilon = message["epsilon"];
  assign(run_.rounds, message["rounds"]);
  run_.max_rounds = message["max_rounds"];
  run_.attack = message["attack"];
  message["faulty_nodes"].get_to(run_.faulty_nodes);
  run_.threads = std::max(message["threads"].get<unsigned>(), 1U);
  const Json& split = message["split"];
  run_.split = Witness{split[0], split[1], unpacked<Link>(split[2]), split[3], split[4], split[5]};
  run_.deaths = unpacked<Death>(message["deaths"]);
  message["leaders"].get_to(run_.leaders);
  if (!message["script"].is_null())
    run_.adversary = scripted_adversary(unpacked<ScriptedFault>(message["script"]));
  run_.cancel = cli::catch_interrupts();
}

Json trials_job(std::uint64_t first_seed, std::uint64_t count) {
  return {{"kind", "trials"}, {"seed", first_seed}, {"count", count}};
}

Json stream_job(const cli::Query& query, Json networks) {
  return {{"kind", "stream"},
          {"query", query.kind},
          {"model", query.model},
          {"faults", query.faults},
          {"r", query.r},
          {"s", query.s},
          {"lose", query.lose},
          {"json", query.json},
          {"label", query.label},
          {"seconds", query.search.time_limit_seconds},
          {"seed", query.search.seed},
          {"threads", std::max(query.search.threads, 1U)},
          {"networks", std::move(networks)}};
}

std::vector<Trial> trials_in(const Json& reply) { return unpacked<Trial>(reply["trials"]); }

Json Worker::search(const Json& job) {
  if (!searcher_) searcher_.emplace(network_.value());
  return {{"reply", Json::binary(searcher_->perform(job["job"].get_binary()))}};
}

Json Worker::trials(const Json& job) {
  run_.seed = job["seed"];
  return {{"trials", packed(run_trials(network_.value(), run_, job["count"]))}};
}

Json Worker::perform(const Json& job) try {
  const std::string kind = job["kind"];
  if (kind == "search") return search(job);
  if (kind == "trials") return trials(job);
  if (kind == "stream") return answer_stream(job);
  if (kind == "run") set_run(job);
  if (kind == "network") {
    searcher_.reset();
    network_ = network_in(job);
  }
  return nullptr;
} catch (const InputError& error) {
  return {{"error", error.message(Spelling::flags)}};
}

}  // namespace iabc::mpi
