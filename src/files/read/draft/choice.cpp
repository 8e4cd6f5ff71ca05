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
  /// If it failed with a question of its own.
  std::vector<ReadingChoice> further{};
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
      attempt.further = error.choices();
    }
  }
  return attempts;
}

bool same_network(const Attempt& first, const Attempt& second) {
  // Positions have no links until a radius is chosen, and those of two readings differ even if their links do
  // not.
  return first.network && second.network && first.network->placement().coordinates == Coordinates::none &&
         has_same_links(*first.network, *second.network);
}

std::string outcome_of(const Attempt& attempt) {
  if (!attempt.network) return "but " + attempt.failure;
  return counted(attempt.network->node_count(), "node") + ", " +
         (attempt.reading->needs_a_value() ? "and links by R"
                                           : counted(attempt.network->link_count(), "link"));
}

/// Only what gives a network is offered.
InputError::Parts question(const Draft& draft, std::size_t line, const std::string& doubt,
                           const std::vector<Attempt>& attempts, std::size_t total) {
  InputError::Parts parts{
      draft.text().name, draft.text().file_line(line), doubt, {}, total - std::min(total, attempts.size())};
  for (const Attempt& attempt : attempts) {
    const Reading& reading = *attempt.reading;
    const std::vector<Mention> options = mentions_in(reading.option);
    if (attempt.network) parts.choices.push_back({options, reading.description + ": " + outcome_of(attempt)});
    for (ReadingChoice choice : attempt.further) {
      choice.options.insert(choice.options.begin(), options.begin(), options.end());
      parts.choices.push_back(std::move(choice));
    }
    if (!attempt.network && attempt.further.empty())
      parts.dead_ends.push_back(
          fmt::format("It fails as {} ({}): {}", reading.description, reading.option, attempt.failure));
  }
  return parts;
}

}  // namespace

bool has_same_links(const Network& first, const Network& second) {
  if (first.node_count() != second.node_count()) return false;
  for (NodeId node = 0; node < first.node_count(); ++node) {
    if (first.name(node) != second.name(node) ||
        !std::ranges::equal(first.senders(node), second.senders(node)))
      return false;
  }
  return true;
}

void fill_or_ask(Draft& draft, const std::function<void(Draft&)>& fill) {
  const Draft blank = draft.fresh();  // Readers change the text and the options as they go.
  fill(draft);
  const std::optional<Doubt> doubt = draft.doubt();
  if (!doubt) return;
  if (!draft.may_ask()) return draft.warn(doubt->warning);
  Readings readings;
  for (const Doubt::Answer& answer : doubt->answers) {
    readings.push_back({answer.description, answer.mentions, Evidence::likely, [&](Draft& trial) {
                          answer.apply(trial.options());
                          fill(trial);
                        }});
  }
  InputError::Parts parts =
      question(blank, 0, doubt->cause, attempt_each(blank, readings, Evidence::likely), 0);
  parts.file = doubt->spot.text->name;
  parts.line = doubt->spot.file_line();
  throw InputError(std::move(parts));
}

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
    std::erase_if(attempts, [](const Attempt& attempt) {
      return !attempt.network || (attempt.network->link_count() == 0 && !attempt.reading->needs_a_value());
    });
    if (attempts.empty())
      throw NoEvidence(draft.text().name, draft.text().file_line(line),
                       "this is not a network in any format that iabc reads" + last_try);
    throw NoEvidence(question(draft, line, "nothing in the file shows what it holds", attempts,
                              count > most_shown_readings ? count : 0));
  }
  const auto agrees = [&](const Attempt& attempt) {
    return works(attempts[0]) ? same_network(attempts[0], attempt) : attempt.failure == attempts[0].failure;
  };
  const auto works_or_asks = [&](const Attempt& attempt) {
    return works(attempt) || !attempt.further.empty();
  };
  if (attempts.size() == count && std::ranges::all_of(attempts, agrees)) return first->fill(draft);
  throw InputError(question(draft, line,
                            std::ranges::any_of(attempts, works_or_asks)
                                ? "this can be read in more than one way"
                                : "no reading of this gives a network",
                            attempts, count));
}

}  // namespace iabc::reading
