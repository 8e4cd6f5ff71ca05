// A pair of columns wins only if the other columns make sense beside it, and only by a margin.
#include "files/read/tables/ends.hpp"

#include <algorithm>
#include <utility>

namespace iabc::reading {
namespace {

constexpr double winning_margin = 3;
/// Links usually come first in a row, and their ends side by side. That adds to a lead, but never makes one.
constexpr double first_columns_bonus = 2.5;
constexpr double neighbours_bonus = 2;
constexpr double least_lead = 0.5;

/// Whether a third column also names the nodes, as in an adjacency list or where names hold the delimiter.
bool leaves_names_unexplained(const Survey& survey, const Ends& ends, char delimiter) {
  for (std::size_t column = 0; column < survey.columns().size(); ++column) {
    if (column == ends.source || column == ends.target || survey.is_measure(column)) continue;
    const Column& facts = survey.columns()[column];
    const bool optional = facts.filled < survey.rows() && column >= survey.narrowest();
    // Where rows differ in length, only the columns before the odd one keep their places.
    if (optional && delimiter == ' ' && std::max(ends.source, ends.target) > 1) return true;
    for (const std::size_t end : {ends.source, ends.target}) {
      const Overlap names = survey.overlap(column, end);
      if (optional ? names.both > 0 : 2 * names.words_in_both >= std::max<std::size_t>(facts.distinct, 1))
        return true;
    }
  }
  return false;
}

/// Adds what the header says of the pair, and turns it round if the receiver comes first.
void consult_header(Ends& ends, const Heading& heading, const std::vector<HeaderPair>& pairs) {
  for (const HeaderPair& pair : pairs) {
    if (std::minmax(pair.source, pair.target) != std::minmax(ends.source, ends.target)) continue;
    ends = {pair.source, pair.target, ends.score + (pair.plain ? 16 : 10), true, true, true};
    return;
  }
  if (std::max(ends.source, ends.target) >= heading.words.size()) return;
  const std::string& left = heading.words[ends.source];
  const std::string& right = heading.words[ends.target];
  for (const std::string* word : {&left, &right}) {
    if (names_measure(*word) || is_index_header(*word)) ends.score -= 6;
    if (names_sender(*word) || names_receiver(*word)) ends.score += 2;
  }
  if (names_receiver(left) + names_sender(right) > names_sender(left) + names_receiver(right))
    std::swap(ends.source, ends.target);
}

/// The columns that could name nodes, in order.
std::vector<std::size_t> naming_columns(const Survey& survey) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < survey.columns().size(); ++column) {
    if (survey.columns()[column].filled > 0 && !survey.is_measure(column)) columns.push_back(column);
  }
  return columns;
}

/// 1 for equal counts, and less the further apart they are.
double likeness(std::uint64_t one, std::uint64_t other) {
  return static_cast<double>(std::min(one, other) + 1) / (static_cast<double>(std::max(one, other)) + 1);
}

/// The first column that holds anything.
std::size_t leading_column(const Survey& survey) {
  const auto is_filled = [](const Column& column) { return column.filled > 0; };
  return static_cast<std::size_t>(std::ranges::find_if(survey.columns(), is_filled) -
                                  survey.columns().begin());
}

/// Whether the pair's own evidence outweighs that of the other columns that could name nodes.
bool outweighs_other_columns(const Survey& survey, const Ends& ends, bool has_header) {
  const Column& one = survey.columns()[ends.source];
  const Column& other = survey.columns()[ends.target];
  const std::vector<std::size_t> naming = naming_columns(survey);
  const std::size_t lead = leading_column(survey);
  const bool come_first = ends.target == lead + 1;
  const bool both_words = one.has_words() && other.has_words();
  // Two or three rows fit almost any numbers.
  if (survey.rows() < 4 && !both_words && (!come_first || has_header) && naming.size() > 2) return false;
  if (survey.overlap(ends.source, ends.target).both > 0) return true;
  // Names that never both send and receive say little. Further right, a constant is no hub.
  if (!come_first)
    return naming.size() <= 2 && survey.rows() >= 4 && std::min(one.distinct, other.distinct) > 1;
  if (naming.size() <= 2) return true;
  if (!ends.spotless) return false;
  if (!both_words) return survey.rows() >= 6 || (ends.two_sided && !one.counts_up && !has_header);
  return std::ranges::count_if(naming, [&](std::size_t column) {
           const Column& facts = survey.columns()[column];
           return facts.has_words() && (facts.distinct > 1 || survey.rows() < 3 || column < lead + 2);
         }) <= 2;
}

/// Whether the ends are the only columns of words, or the only ones that number much the same nodes. The last
/// row helps, since a sorted file shows its high senders there.
bool stand_apart(Table& table, const Survey& survey, const Ends& ends) {
  Row last;
  if (!ends.spotless || !table.last(last)) return false;
  const auto greatest = [&](std::size_t column) {
    return std::max(survey.columns()[column].greatest, table.number(last[column]).value_or(0));
  };
  const auto [low, high] = std::minmax({greatest(ends.source), greatest(ends.target)});
  const bool worded = survey.overlap(ends.source, ends.target).words_in_both > 0;
  for (const std::size_t column : naming_columns(survey)) {
    const bool is_end = column == ends.source || column == ends.target;
    if (survey.columns()[column].has_words() != (is_end && worded)) return false;
    if (!is_end && !worded && 4 * greatest(column) > low && greatest(column) < 4 * high) return false;
  }
  return worded || (low >= 0.9 * high && std::max(ends.source, ends.target) == 1);
}

bool has_counter(const Survey& survey, const Ends& ends) {
  return survey.columns()[ends.source].counts_up || survey.columns()[ends.target].counts_up;
}

/// Whether a pair stays in the running, however far it is behind a best one that chance could have made.
bool cannot_be_outscored(const Survey& survey, const Ends& rival, const Ends& best) {
  if (best.unmistakable || !rival.spotless || has_counter(survey, rival)) return false;
  return has_counter(survey, best) ? naming_columns(survey).size() > 3
                                   : rival.unmistakable && survey.rows() >= 8;
}

}  // namespace

std::vector<Ends> likeliest_ends(const Survey& survey, const Heading& heading,
                                 const std::vector<HeaderPair>& pairs, char delimiter) {
  const std::vector<Column>& columns = survey.columns();
  const std::size_t lead = leading_column(survey);
  const auto is_suggested = [&](std::size_t first, std::size_t second) {
    return std::ranges::any_of(pairs, [&](const HeaderPair& pair) {
      return std::minmax(pair.source, pair.target) == std::minmax(first, second);
    });
  };
  const bool has_header = !heading.words.empty();
  std::vector<Ends> all;
  for (std::size_t first = 0; first < columns.size(); ++first) {
    for (std::size_t second = first + 1; second < columns.size(); ++second) {
      const bool suggested = is_suggested(first, second);
      // In a wide table of numbers, most pairs share some.
      if (!suggested && second > first + 1 &&
          (all.size() > 100 || survey.is_measure(first) || survey.is_measure(second)))
        continue;
      const Overlap names = survey.overlap(first, second);
      const bool alike = columns[first].has_words() == columns[second].has_words();
      if (!may_be_ends(survey, first, second) ||
          !(suggested || names.both > 0 || second == first + 1 || alike))
        continue;
      Ends& ends = all.emplace_back(judge_pair(survey, first, second));
      // Against a header that suggests another pair, only shared words count.
      const bool supported = ends.supported && outweighs_other_columns(survey, ends, has_header) &&
                             (pairs.empty() || (names.both > 0 && alike && columns[first].has_words())) &&
                             (has_header || !leaves_names_unexplained(survey, ends, delimiter));
      ends.spotless &= std::exchange(ends.supported, supported);
      if (!heading.counts.empty()) ends.score += 8 * likeness(names.either, heading.counts[0]);
      consult_header(ends, heading, pairs);
    }
  }
  const auto with_place = [&](const Ends& ends) {
    const auto [left, right] = std::minmax(ends.source, ends.target);
    // A counter or a column of unique ids comes first just as often.
    const bool may_be_id = survey.rows() >= 3 && columns[lead].distinct == survey.rows();
    return ends.score + (right == left + 1 ? neighbours_bonus : 0) +
           (right == lead + 1 ? first_columns_bonus / (may_be_id ? 2 : 1) : 0);
  };
  std::ranges::stable_sort(all, std::greater<>(), with_place);
  if (all.empty()) return all;
  const Ends best = all[0];
  // Few rows can fit a wrong pair better than the right one, so there nothing spotless is ruled out by less.
  const double doubt = survey.rows() < 8 ? 2 : 0;
  const bool best_is_plain =
      best.spotless && std::min(best.source, best.target) == lead && !(has_header && doubt > 0);
  std::erase_if(all, [&](const Ends& ends) {
    // Chance does not do that in so many rows.
    if (ends.spotless && ends.two_sided && survey.rows() >= 8 && !has_header) return false;
    if (cannot_be_outscored(survey, ends, best)) return false;
    const double lead_needed = ends.spotless && !best_is_plain ? winning_margin + doubt : least_lead;
    return with_place(best) - with_place(ends) >= winning_margin && best.score - ends.score >= lead_needed;
  });
  return all;
}

bool settles_without_the_rest(Table& table, const Survey& survey, std::vector<Ends>& ends) {
  if (survey.is_whole()) return true;
  if (ends.empty() || !ends[0].supported) return false;
  if (ends.size() == 1 && naming_columns(survey).size() <= 2) return true;
  if (!stand_apart(table, survey, ends[0])) return false;
  ends.resize(1);
  return true;
}

}  // namespace iabc::reading
