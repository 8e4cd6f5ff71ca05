// The two ends of a link draw on the same names, rarely the same one twice in a row, and rarely the same two
// in different rows. Any other pair of columns does these things as often as chance has it. Each such sign
// adds to a pair's score or takes from it.
#include "files/read/tables/pair_evidence.hpp"

#include <algorithm>
#include <unordered_map>

namespace iabc::reading {
namespace {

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

  Ends judge() const {
    const Coincidences seen = coincidences(one_, other_);
    Ends ends{first_, second_, score(seen), is_supported(seen)};
    ends.spotless = seen.loops == 0 && seen.repeats == 0;
    ends.two_sided = !shares() && is_numeric() && span() == static_cast<double>(names_.either) &&
                     std::min(one_.least, other_.least) <= 1;
    const bool all_unique = is_unique(one_) && is_unique(other_);
    const bool connected = names_.either <= rows_ + 1 && ends.spotless;
    ends.unmistakable =
        names_.words_in_both > 0 || seen.reciprocal || (seen.loops == 0 && seen.expected_loops >= 4) ||
        (connected && shares() && is_dense() && (all_unique || seen.ordered || rows_ <= 4)) || rows_ <= 2;
    return ends;
  }

 private:
  bool shares() const { return names_.both > 0; }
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
    if (seen.sorted && !is_unique(one_) && rows_ >= 4) score += std::clamp(seen.rows / 4, 1.5, 3.5);
    // Two-way links are often listed once, with the lower number first.
    if (seen.ordered && names_.both >= 2 && is_dense()) score += std::min(seen.rows / 8, 2.0);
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

}  // namespace

bool may_be_ends(const Survey& survey, std::size_t first, std::size_t second) {
  if (5 * std::min(survey.columns()[first].filled, survey.columns()[second].filled) < 3 * survey.rows())
    return false;
  if (!survey.is_measure(first) && !survey.is_measure(second)) return true;
  const Overlap names = survey.overlap(first, second);
  return names.reals_in_both > 0 && 2 * names.reals_in_both >= names.reals_in_either;
}

Ends judge_pair(const Survey& survey, std::size_t first, std::size_t second) {
  return PairJudge(survey, first, second).judge();
}

}  // namespace iabc::reading
