// The two ends of a link draw on the same names, rarely the same one twice in a row, and rarely the same two
// in different rows. Any other pair of columns does these things as often as chance has it. Each such sign
// adds to a pair's score or takes from it, and a pair wins only by a margin.
#include "read/ends.hpp"

#include <algorithm>
#include <unordered_map>

namespace iabc::reading {
namespace {

constexpr double winning_margin = 3;
/// Links usually come first in a row, and their ends side by side. That adds to a lead, but never makes one.
constexpr double first_columns_bonus = 2.5;
constexpr double neighbours_bonus = 2;
constexpr double least_lead = 0.5;

/// What the first rows show of two columns.
struct Coincidences {
  double rows = 0;
  double loops = 0;
  double repeats = 0;
  /// If the columns were shuffled against each other.
  double expected_loops = 0;
  double expected_repeats = 0;
  bool reciprocal = true;
  /// One column is below the other in every row.
  bool ordered = false;
  bool sorted = true;
};

Coincidences coincidences(const Column& first, const Column& second) {
  Coincidences found;
  std::unordered_map<NodeId, std::array<double, 2>> counts;
  std::vector<Link> links;
  std::array<std::size_t, 2> sides{};
  for (std::size_t row = 0; row < first.cells.size(); ++row) {
    links.push_back({first.cells[row], second.cells[row]});
    ++counts[links.back().from][0];
    ++counts[links.back().to][1];
    found.loops += links.back().from == links.back().to ? 1 : 0;
    sides[0] += first.values[row] < second.values[row] ? 1 : 0;
    sides[1] += first.values[row] > second.values[row] ? 1 : 0;
    if (row > 0) {
      found.sorted &=
          first.values[row - 1] < first.values[row] ||
          (first.values[row - 1] == first.values[row] && second.values[row - 1] < second.values[row]);
    }
  }
  found.rows = static_cast<double>(links.size());
  found.ordered = std::max(sides[0], sides[1]) == links.size();
  std::array<double, 2> twins{};
  for (const auto& [name, count] : counts) {
    found.expected_loops += count[0] * count[1] / found.rows;
    for (const int side : {0, 1}) twins[side] += count[side] * (count[side] - 1) / 2;
  }
  found.expected_repeats = twins[0] * twins[1] / std::max(found.rows * (found.rows - 1) / 2, 1.0);
  std::ranges::sort(links);
  links.erase(std::unique(links.begin(), links.end()), links.end());
  found.repeats = found.rows - static_cast<double>(links.size());
  found.reciprocal = links.size() >= 4 && found.loops == 0 && std::ranges::all_of(links, [&](Link link) {
                       return std::ranges::binary_search(links, Link{link.to, link.from});
                     });
  return found;
}

class PairJudge {
 public:
  PairJudge(const Survey& survey, std::size_t first, std::size_t second)
      : survey_(survey),
        first_(first),
        second_(second),
        one_(survey.columns()[first]),
        other_(survey.columns()[second]),
        rows_(survey.rows()),
        names_(survey.overlap(first, second)) {}

  /// A fraction or a time is a name only if the other column has it too.
  bool may_be_ends() const {
    if (5 * std::min(one_.filled, other_.filled) < 3 * rows_) return false;
    if (!survey_.is_measure(first_) && !survey_.is_measure(second_)) return true;
    return names_.reals_in_both > 0 && 2 * names_.reals_in_both >= names_.reals_in_either;
  }
  bool shares() const { return names_.both > 0; }
  bool is_two_sided() const {
    return !shares() && is_numeric() && span() == static_cast<double>(names_.either) &&
           std::min(one_.least, other_.least) <= 1;
  }
  bool is_numbered_star() const {
    return rows_ >= 2 && one_.distinct == 1 && other_.distinct == rows_ && is_two_sided();
  }

  Ends judge() const {
    const Coincidences seen = coincidences(one_, other_);
    Ends ends{first_, second_, score(seen), is_supported(seen)};
    ends.spotless = seen.loops == 0 && seen.repeats == 0;
    ends.two_sided = is_two_sided();
    const bool all_unique = is_unique(one_) && is_unique(other_);
    const bool connected = names_.either <= rows_ + 1 && ends.spotless;
    ends.unmistakable =
        names_.words_in_both > 0 || seen.reciprocal || (seen.loops == 0 && seen.expected_loops >= 4) ||
        (connected && shares() && is_dense() && (all_unique || seen.ordered || rows_ <= 4)) || rows_ <= 2;
    return ends;
  }

 private:
  bool is_unique(const Column& column) const { return rows_ >= 3 && column.distinct == rows_; }
  bool is_constant(const Column& column) const { return rows_ >= 2 && column.distinct == 1; }
  bool is_numeric() const { return !one_.has_words() && !other_.has_words(); }
  double span() const {
    return is_numeric() ? std::max(one_.greatest, other_.greatest) - std::min(one_.least, other_.least) + 1
                        : HUGE_VAL;
  }
  bool is_dense() const { return span() <= 2 * static_cast<double>(names_.either); }

  double score(const Coincidences& seen) const {
    double score = 8 * static_cast<double>(names_.both) / static_cast<double>(names_.either);
    // Numbers meet by chance, and words do not.
    if (names_.words_in_both > 0) score += 7;
    if (seen.loops == 0) {
      score += std::min(seen.expected_loops, 6.0);
    } else {
      score += 3 * seen.loops < seen.expected_loops ? 1 : -3 - 12 * seen.loops / seen.rows;
    }
    score += seen.repeats == 0 ? std::min(seen.expected_repeats, 4.0) : -1 - 3 * seen.repeats / seen.rows;
    if (seen.reciprocal) score += 4;
    if (seen.sorted && !is_unique(one_) && rows_ >= 4) score += 1.5;
    if (is_unique(one_) || is_unique(other_)) score -= 1;
    if (rows_ >= 3 && (one_.counts_up || other_.counts_up)) score -= 2;
    if (is_constant(one_) || is_constant(other_)) score -= 2;
    // Numbers that leave wide gaps between the columns are of different kinds, as times and names are.
    if (is_numeric() && !is_dense() && 4 * names_.both < names_.either) score -= 3;
    // Senders and receivers that are numbered on from each other.
    if (!shares() && span() <= 1.25 * static_cast<double>(names_.either)) score += 3;
    if (!shares() && one_.has_words() != other_.has_words()) score -= 6;
    return score;
  }

  bool is_supported(const Coincidences& seen) const {
    if (names_.words_in_both > 0) return true;
    const bool two_columns = survey_.columns().size() == 2;
    const bool star = is_constant(one_) != is_constant(other_);
    if (!shares()) {
      if (one_.has_words() != other_.has_words())
        return (star && two_columns) ||
               rows_ <= 1 + one_.count(CellKind::missing) + other_.count(CellKind::missing);
      // A column of unique ids beside a column of their properties.
      if (rows_ >= (two_columns ? 4 : 3) && (is_unique(one_) || is_unique(other_)) && !star) return false;
    }
    if (!is_numeric()) return rows_ <= 3 || shares() || names_suit_network(names_.either, rows_, HUGE_VAL);
    // The coordinates of a grid are every pair of two sets of numbers.
    const bool grid =
        two_columns && seen.loops > 1 && seen.repeats == 0 && one_.distinct * other_.distinct == rows_;
    const bool many_loops = rows_ >= 4 && seen.loops * (is_dense() ? 2 : 7) > seen.rows;
    return !grid && !many_loops && names_suit_network(names_.either, rows_, span());
  }

  const Survey& survey_;
  std::size_t first_;
  std::size_t second_;
  const Column& one_;
  const Column& other_;
  std::size_t rows_;
  Overlap names_;
};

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

}  // namespace

std::vector<Ends> likeliest_ends(const Survey& survey, const Heading& heading,
                                 const std::vector<HeaderPair>& pairs, char delimiter) {
  const std::vector<Column>& columns = survey.columns();
  const auto lead = static_cast<std::size_t>(
      std::ranges::find_if(columns, [](const Column& column) { return column.filled > 0; }) -
      columns.begin());
  const auto is_suggested = [&](std::size_t first, std::size_t second) {
    return std::ranges::any_of(pairs, [&](const HeaderPair& pair) {
      return std::minmax(pair.source, pair.target) == std::minmax(first, second);
    });
  };
  const std::vector<std::size_t> naming = naming_columns(survey);
  const auto worded = std::ranges::count_if(naming, [&](std::size_t column) {
    return columns[column].has_words() &&
           (columns[column].distinct > 1 || survey.rows() < 3 || column < lead + 2);
  });
  std::vector<Ends> all;
  for (std::size_t first = 0; first < columns.size(); ++first) {
    for (std::size_t second = first + 1; second < columns.size(); ++second) {
      const bool suggested = is_suggested(first, second);
      // In a wide table of numbers, most pairs share some.
      if (!suggested && second > first + 1 &&
          (all.size() > 100 || survey.is_measure(first) || survey.is_measure(second)))
        continue;
      const PairJudge judge(survey, first, second);
      if (!judge.may_be_ends() || !(suggested || judge.shares() || second == first + 1 ||
                                    columns[first].has_words() == columns[second].has_words()))
        continue;
      Ends& ends = all.emplace_back(judge.judge());
      // Names that never both send and receive say little, unless they come first and no other column is like
      // them.
      const bool both_words = columns[first].has_words() && columns[second].has_words();
      const bool has_rival =
          both_words ? worded > 2 : naming.size() > 2 && (survey.rows() < 6 || !ends.spotless);
      ends.spotless &= ends.supported;
      if (!judge.shares() && ((second != lead + 1 && naming.size() > 2) || has_rival)) ends.supported = false;
      if (!pairs.empty() && !(judge.shares() && both_words)) ends.supported = false;
      // Two or three rows fit almost any numbers.
      if (survey.rows() < 4 && !both_words && (second != lead + 1 || !heading.words.empty()) &&
          naming.size() > 2)
        ends.supported = false;
      if (heading.words.empty() && columns.size() == 3 && second == 1 && judge.is_numbered_star() &&
          !columns[2].has_words())
        ends.supported = true;
      if (heading.words.empty() && leaves_names_unexplained(survey, ends, delimiter)) ends.supported = false;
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
  std::erase_if(all, [&](const Ends& ends) {
    // Chance does not do that in so many rows.
    if (ends.spotless && ends.two_sided && survey.rows() >= 8 && heading.words.empty()) return false;
    const double lead_needed = ends.spotless && (!best.spotless || std::min(best.source, best.target) != lead)
                                   ? winning_margin + doubt
                                   : least_lead;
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
