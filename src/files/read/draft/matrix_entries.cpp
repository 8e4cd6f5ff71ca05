#include "files/read/draft/matrix_entries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/options.hpp"

namespace iabc {
namespace reading {

MatrixEntries::MatrixEntries(Draft& draft, Way way)
    : draft_(draft),
      way_(way),
      size_(draft.node_count()),
      reach_(std::exchange(draft.options().radius, std::nullopt)),
      row_sums_(size_),
      column_sums_(size_) {
  draft.trust_names();
}

void MatrixEntries::add(NodeId row, NodeId column, double value) {
  if (value == 0) return;
  if (!std::isfinite(value)) {
    missing_ += row != column ? 1 : 0;
    return;
  }
  row_sums_[row] += value;
  column_sums_[column] += value;
  if (row < corner_size && column < corner_size) corner_[row][column] = value;
  ++(row == column ? on_diagonal_ : off_diagonal_);
  if (row != column) {
    least_ = std::min(least_, value);
    greatest_ = std::max(greatest_, value);
    has_negative_fractions_ |= value < 0 && value != -1;
  }
  if (!reach_) return draft_.link_by_entry(row, column, way_, value);
  if (value <= *reach_) draft_.link(row, column, Way::two_way, value);
}

std::string MatrixEntries::receiving_kind() const {
  const auto all_near = [](const std::vector<double>& sums, double goal, double slack) {
    return std::ranges::all_of(sums, [&](double sum) { return std::abs(sum - goal) <= slack; });
  };
  if (way_ == Way::two_way || off_diagonal_ == 0) return "";
  // Entries are often typed with two decimals.
  const double slack = 0.035 * std::min(std::abs(least_), std::abs(greatest_));
  if (on_diagonal_ > 0 && (all_near(row_sums_, 0, slack) || all_near(column_sums_, 0, slack)))
    return "a Laplacian";
  // Leaders add to the diagonal, so that the rows no longer sum to 0.
  if (greatest_ < 0 && on_diagonal_ > 0 &&
      std::ranges::all_of(row_sums_, [&](double sum) { return sum >= -slack; }))
    return "a Laplacian";
  if (least_ < 0 || least_ >= 1) return "";
  if (all_near(row_sums_, 1, 0.035)) return "a row-stochastic matrix";
  return all_near(column_sums_, 1, 0.035) ? "a column-stochastic matrix" : "";
}

bool MatrixEntries::looks_like_distances() const {
  if (on_diagonal_ > 0 || off_diagonal_ != size_ * (size_ - 1) || least_ <= 0) return false;
  const std::size_t size = std::min(size_, corner_size);
  for (std::size_t from = 0; from < size; ++from) {
    for (std::size_t to = 0; to < size; ++to) {
      if (corner_[from][to] != corner_[to][from]) return false;
      for (std::size_t via = 0; via < size; ++via) {
        // Rounding to whole numbers can break the inequality by 1.
        if (corner_[from][to] > (corner_[from][via] + corner_[via][to]) * 1.05 + (least_ >= 2 ? 1 : 0))
          return false;
      }
    }
  }
  return true;
}

void MatrixEntries::finish(std::size_t line, const std::function<void(Draft&)>& fill) {
  if (reach_) {
    if (!looks_like_distances())
      draft_.text().fail(
          line, option::radius() + " needs positions or distances, and this matrix does not hold distances");
    draft_.declare(Way::two_way);
    draft_.set_listing(Listing::from_both_ends);
    return draft_.assume(fmt::format(
        "the entries are distances, and nodes within {} of each other are linked both ways", *reach_));
  }
  const bool full = size_ >= 3 && least_ < greatest_ &&
                    (way_ == Way::two_way ? 2 : 1) * off_diagonal_ == size_ * (size_ - 1) &&
                    !draft_.needs_weights();
  const auto with = [&](const std::function<void(ReadOptions&)>& change) {
    return [change, fill](Draft& trial) {
      change(trial.options());
      fill(trial);
    };
  };
  const Reading complete{"every entry is a link", format::matrix.mention(), Evidence::likely,
                         with([](ReadOptions& options) { options.format = format::matrix.name; })};
  if (full && size_ >= 5 && draft_.may_ask() && way_ == Way::unstated && looks_like_distances() &&
      !(least_ == 1 && greatest_ <= 2)) {
    ask(draft_,
        {{"distances", option::radius.open(), Evidence::likely,
          with([](ReadOptions& options) { options.radius = 0; })},
         complete},
        line, "no entry off the diagonal is 0, and the entries look like distances");
  }
  if (full && size_ >= 5 && draft_.may_ask() && way_ == Way::unstated && greatest_ < -10 &&
      receiving_kind().empty()) {
    ask(draft_,
        {{"only entries of at least -85", option::min_weight(-85), Evidence::likely,
          with([](ReadOptions& options) { options.min_weight = -85; })},
         complete},
        line, "no entry off the diagonal is 0, and the entries look like signal strengths");
  }
  if (full && least_ == -1 && greatest_ > 0 && greatest_ != 1 && !has_negative_fractions_ &&
      draft_.may_ask() && fill && way_ == Way::unstated && receiving_kind().empty()) {
    ask(draft_,
        {{"-1 is no link", option::min_weight(0.0), Evidence::likely,
          with([](ReadOptions& options) { options.min_weight = 0; })},
         complete},
        line, "no entry off the diagonal is 0, and some are -1, as costs are where there is no link");
  }
  if (way_ != Way::two_way) {
    draft_.assume(draft_.options().transpose
                      ? "an entry other than 0 is a link"
                      : "an entry other than 0 is a link from its row to its column (" + option::transpose() +
                            " swaps them)");
  }
  if (draft_.entries_count_links())
    draft_.assume("an entry is the number of links (" + option::parallel() + ")");
  if (missing_ > 0) draft_.assume("a missing or infinite entry is no link");
  if (full)
    draft_.warn("no entry off the diagonal is 0, so the network is complete; " + option::min_weight() +
                " filters the entries");
  if (!full && least_ < 0 && greatest_ > 0 && !draft_.needs_weights())
    draft_.warn("negative entries are links too; " + option::min_weight() + " filters them");
  if (const std::string kind = receiving_kind(); !kind.empty()) draft_.doubt_direction(kind);
}

bool has_matrix_traits(std::size_t rows, std::size_t size, const EntryAt& entry) {
  bool binary = true;
  bool empty_diagonal = true;
  bool symmetric = size >= 3;
  std::array<bool, 2> sums_to{size >= 3, size >= 3};
  for (std::size_t row = 0; row < rows; ++row) {
    double sum = 0;
    for (std::size_t column = 0; column < size; ++column) {
      const double value = std::isfinite(entry(row, column)) ? entry(row, column) : 0;
      binary &= value == 0 || value == 1;
      empty_diagonal &= row != column || value == 0;
      symmetric = symmetric && (column >= rows || value == 0 || value == entry(column, row));
      sum += value;
    }
    for (const int goal : {0, 1}) sums_to[goal] &= std::abs(sum - goal) <= 0.035;
  }
  return binary || empty_diagonal || symmetric || sums_to[0] || sums_to[1];
}

}  // namespace reading

LoadedNetwork network_from_matrix(std::size_t size, std::span<const Link> places,
                                  std::span<const double> entries, const ReadOptions& options) {
  ReadOptions checked = reading::prepared(options);
  if (places.size() != entries.size() ||
      std::ranges::any_of(places, [&](Link place) { return std::max(place.from, place.to) >= size; }))
    throw InputError("each entry needs a place inside the matrix");
  if (!options.format.empty() && !reading::format::matrix.is_named_in(options))
    throw InputError("the format of a matrix can only be 'matrix'");
  const std::function<void(reading::Draft&)> fill = [&](reading::Draft& draft) {
    for (std::size_t node = 0; node < size; ++node) draft.node(std::to_string(node));
    reading::MatrixEntries matrix(draft);
    for (std::size_t index = 0; index < places.size(); ++index)
      matrix.add(places[index].from, places[index].to, entries[index]);
    matrix.finish(0, fill);
  };
  reading::Draft draft(std::make_shared<const Text>(Text{"the matrix", "", "", false}), std::move(checked));
  draft.name_format(reading::format::matrix.name);
  fill(draft);
  return std::move(draft).finish();
}

}  // namespace iabc
