#include "files/read/draft/choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"

namespace iabc::reading {
namespace {

constexpr std::size_t most_shown_readings = 8;

struct Attempt {
  const Reading* reading;
  std::optional<Network> network;
  /// The place within the file, and the cause.
  std::string failure;
};

std::string failure_of(const InputError& error, const std::string& file) {
  const std::string sheet = error.file().starts_with(file + ":") ? error.file().substr(file.size() + 1) : "";
  const std::string line = error.line() > 0 ? "line " + std::to_string(error.line()) : "";
  const std::string place = sheet + (sheet.empty() || line.empty() ? "" : ", ") + line;
  return (place.empty() ? "" : place + ": ") + error.parts().cause;
}

std::vector<Attempt> attempt_each(const Draft& draft, const Readings& readings, Evidence least) {
  std::vector<Attempt> attempts;
  for (const Reading& reading : readings) {
    if (reading.evidence < least || attempts.size() == most_shown_readings) continue;
    Attempt& attempt = attempts.emplace_back(Attempt{&reading, std::nullopt, ""});
    try {
      Draft trial = draft.fresh();
      reading.fill(trial);
      attempt.network = std::move(trial).preview();
    } catch (const InputError& error) {
      attempt.failure = failure_of(error, draft.text().name);
    }
  }
  return attempts;
}

bool same_network(const Attempt& first, const Attempt& second) {
  if (!first.network || !second.network || first.network->node_count() != second.network->node_count())
    return false;
  // Positions have no links until a radius is chosen, and those of two readings differ even if their links do
  // not.
  if (first.network->placement().coordinates != Coordinates::none) return false;
  for (NodeId node = 0; node < first.network->node_count(); ++node) {
    if (first.network->name(node) != second.network->name(node) ||
        !std::ranges::equal(first.network->senders(node), second.network->senders(node)))
      return false;
  }
  return true;
}

std::string outcome_of(const Attempt& attempt) {
  if (!attempt.network) return "but " + attempt.failure;
  return counted(attempt.network->node_count(), "node") + ", " +
         (attempt.reading->needs_a_value() ? "and links by R"
                                           : counted(attempt.network->link_count(), "link"));
}

InputError::Parts question(const Draft& draft, std::size_t line, const std::string& doubt,
                           const std::vector<Attempt>& attempts, std::size_t total) {
  InputError::Parts parts{draft.text().name, line, doubt, {}, total - std::min(total, attempts.size())};
  for (const Attempt& attempt : attempts)
    parts.choices.push_back(
        {mentions_in(attempt.reading->option), attempt.reading->description + ": " + outcome_of(attempt)});
  return parts;
}

}  // namespace

std::optional<Evidence> best_evidence(const Readings& readings) {
  if (readings.empty()) return std::nullopt;
  return std::ranges::max_element(readings, {}, &Reading::evidence)->evidence;
}

void ask(const Draft& draft, const Readings& readings, std::size_t line, const std::string& doubt) {
  throw InputError(
      question(draft, line, doubt, attempt_each(draft, readings, Evidence::possible), readings.size()));
}

void settle(Draft& draft, const Readings& readings, std::size_t line) {
  const Evidence best = best_evidence(readings).value_or(Evidence::possible);
  const auto count = static_cast<std::size_t>(std::ranges::count(readings, best, &Reading::evidence));
  const auto first = std::ranges::find(readings, best, &Reading::evidence);
  if (best > Evidence::possible && count == 1) return first->fill(draft);

  std::vector<Attempt> attempts = attempt_each(draft, readings, best);
  const auto works = [](const Attempt& attempt) { return attempt.network.has_value(); };
  if (best == Evidence::possible) {
    const std::string last_try =
        attempts.empty() ? ""
                         : fmt::format("; it could be {}, {}", attempts.back().reading->description,
                                       outcome_of(attempts.back()));
    std::erase_if(attempts, std::not_fn(works));
    if (attempts.empty())
      throw NoEvidence(draft.text().name, line,
                       "this is not a network in any format that iabc reads" + last_try);
    throw NoEvidence(question(draft, line, "nothing in the file shows what it holds", attempts,
                              count > most_shown_readings ? count : 0));
  }
  const auto agrees = [&](const Attempt& attempt) {
    return works(attempts[0]) ? same_network(attempts[0], attempt) : attempt.failure == attempts[0].failure;
  };
  if (attempts.size() == count && std::ranges::all_of(attempts, agrees)) return first->fill(draft);
  throw InputError(question(draft, line, "this can be read in more than one way", attempts, count));
}

}  // namespace iabc::reading
