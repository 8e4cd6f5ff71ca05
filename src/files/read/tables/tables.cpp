// Edge lists, adjacency lists, matrices and positions are all rows of words. Each shape says how well the
// rows fit it, and none is a fallback.
#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "core/support/words.hpp"
#include "files/read/draft/coordinates.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/options.hpp"
#include "files/read/tables/position_cells.hpp"
#include "files/read/tables/position_columns.hpp"
#include "files/read/tables/row_evidence.hpp"
#include "files/text/dialect.hpp"

namespace iabc::reading {
namespace {

struct Proposal {
  Readings readings;
  /// Where the rows start.
  std::size_t line = 0;
  std::vector<std::string> first_row;
};

void append(Readings& readings, Readings more) { std::ranges::move(more, std::back_inserter(readings)); }

Proposal propose_shapes(const Draft& draft, char delimiter, const Format* only) {
  const auto table = std::make_shared<Table>(draft.text(), 0, delimiter);
  if (table->sample().empty()) throw NoEvidence(draft.text().name, 0, "the file lists no nodes");
  const Format* const shape = only != nullptr ? only : chosen_shape(draft.options());
  if (shape == nullptr || shape == &format::positions) spread_position_cells(*table, draft.options());
  const std::size_t total_line = table->drop_total_row();
  const bool names_ends = !draft.options().source.empty() || !draft.options().target.empty();
  if (draft.timed() != nullptr && !draft.options().radius && !names_ends && shape != &format::edgelist &&
      has_position_header(*table))
    draft.text().fail(0, missing_radius_cause());
  Proposal proposal{{}, table->sample()[0].line, words_of(table->sample()[0])};
  for (const Format* const each : formats()) {
    if (each->propose == nullptr || best_evidence(proposal.readings) == Evidence::stated) continue;
    if (draft.timed() != nullptr && each != &format::edgelist &&
        (each != &format::positions || !draft.options().radius))
      continue;
    if (shape == nullptr ? !names_ends || each == &format::edgelist : each == shape)
      append(proposal.readings, each->propose(table, draft));
  }
  for (Reading& reading : proposal.readings) {
    if (total_line == 0) break;
    reading.fill = [total_line, fill = reading.fill](Draft& filled) {
      filled.warn(fmt::format("line {} was read as a total, not as a node", total_line));
      fill(filled);
    };
  }
  return proposal;
}

void name_delimiter(Reading& reading, char delimiter) {
  const std::vector<Mention> mentions = mentions_in(reading.option);
  if (!mentions.empty() && mentions[0].field == option::delimiter.field) return;
  reading.option = fmt::format("{} {}", option::delimiter(delimiter_name(delimiter)), reading.option);
  reading.fill = [delimiter, fill = reading.fill](Draft& filled) {
    filled.assume(
        fmt::format("each {} separates two fields ({})", delimiter_name(delimiter), option::delimiter()));
    fill(filled);
  };
}

bool is_convincing(const Readings& readings) {
  return std::ranges::any_of(readings, [](const Reading& reading) {
    return reading.evidence == Evidence::stated ||
           (reading.evidence == Evidence::likely && !reading.has_two_sides);
  });
}

/// The readings that another delimiter makes likely.
Readings propose_with(const Draft& draft, char delimiter, const Format* only) try {
  Readings readings = propose_shapes(draft, delimiter, only).readings;
  std::erase_if(readings, [](const Reading& reading) { return reading.evidence == Evidence::possible; });
  for (Reading& reading : readings) name_delimiter(reading, delimiter);
  return readings;
} catch (const InputError&) {
  return {};  // Quotes that make no sense with this delimiter.
}

}  // namespace

void read_table(Draft& draft, const Format* only) {
  const ReadOptions& options = draft.options();
  const Text& text = draft.text();
  if (draft.may_ask()) refuse_foreign_text(text);
  const Format* const named = format_named(options.format);
  const char chosen = options.delimiter.value_or(named != nullptr ? named->delimiter : '\0');
  if (chosen == '\0' && draft.timed() == nullptr) {
    const std::size_t line = text.line_at(significant_part(text.content).data() - text.content.data());
    for (const auto propose : {propose_arrows, propose_colon_list}) {
      if (const Readings readings = propose(draft); !readings.empty()) return settle(draft, readings, line);
    }
  }
  Proposal proposal = propose_shapes(draft, chosen, only);
  // Names may hold commas and spaces, so the likeliest delimiter can be the wrong one.
  const std::string delimiters = chosen == '\0' ? plausible_delimiters(text.content) : "";
  for (std::size_t other = 1; other < delimiters.size() && !is_convincing(proposal.readings); ++other) {
    Readings more = propose_with(draft, delimiters[other], only);
    if (best_evidence(proposal.readings) >= Evidence::likely) {
      // Names that come again at the other end are worth a question.
      std::erase_if(more, [](const Reading& reading) { return reading.has_two_sides; });
      for (Reading& reading : more) reading.evidence = Evidence::likely;
      for (Reading& reading : more.empty() ? more : proposal.readings) name_delimiter(reading, delimiters[0]);
    }
    append(proposal.readings, std::move(more));
  }
  try {
    settle(draft, proposal.readings, proposal.line);
  } catch (const NoEvidence& error) {
    InputError::Parts parts = error.parts();
    if (parts.choices.empty()) parts.cause += "; its first row has " + quoted_list(proposal.first_row);
    throw NoEvidence(std::move(parts));
  }
}

}  // namespace iabc::reading
