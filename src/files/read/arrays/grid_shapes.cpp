// The ways to read an array: a matrix, a link in each row or column, each node's neighbours, or positions.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/support/words.hpp"
#include "files/read/arrays/grid.hpp"
#include "files/read/draft/coordinates.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/matrix_entries.hpp"
#include "files/read/draft/neighbours.hpp"
#include "files/read/tables/survey.hpp"

namespace iabc::reading {
namespace {

class TurnedGrid : public Grid {
 public:
  explicit TurnedGrid(std::shared_ptr<const Grid> grid) : grid_(std::move(grid)) {}
  std::size_t rows() const override { return grid_->width(0); }
  std::size_t width(std::size_t /*row*/) const override { return grid_->rows(); }
  std::optional<double> number(std::size_t row, std::size_t column) const override {
    return grid_->number(column, row);
  }
  std::string name(std::size_t row, std::size_t column) const override { return grid_->name(column, row); }
  std::size_t offset(std::size_t /*row*/) const override { return grid_->offset(0); }

 private:
  std::shared_ptr<const Grid> grid_;
};

void read_grid_matrix(const Grid& grid, const Setting& setting, Draft& draft) {
  const Text& text = draft.text();
  const std::size_t line = text.line_at(grid.offset(0));
  draft.name_format(format::matrix.name);
  draft.number_nodes(grid.rows(), line, setting.first_index);
  draft.assume(fmt::format("nodes are numbered from {}", setting.first_index));
  MatrixEntries entries(draft, setting.way == Way::two_way ? Way::unstated : setting.way);
  for (NodeId row = 0; row < grid.rows(); ++row) {
    if (grid.width(row) != grid.rows())
      text.fail_at(grid.offset(row), fmt::format("this row of the matrix has {}, not {}",
                                                 counted(grid.width(row), "column"), grid.rows()));
    for (NodeId column = 0; column < grid.rows(); ++column) {
      const auto value = grid.number(row, column);
      if (!value)
        text.fail_at(grid.offset(row), fmt::format("column {} is {}, which is not a number", column + 1,
                                                   quote(grid.name(row, column))));
      entries.add(row, column, *value);
    }
  }
  entries.finish(line, [&](Draft& trial) { read_grid_matrix(grid, setting, trial); });
}

void read_grid_links(const Grid& grid, const Setting& setting, Draft& draft) {
  draft.name_format(format::edgelist.name);
  bool extras = false;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    if (grid.width(row) < 2) draft.text().fail_at(grid.offset(row), "a link needs a source and a target");
    LinkAttributes others(draft, grid.offset(row));
    const Value* const attributes = grid.attributes(row, grid.width(row) - 1);
    const std::size_t column = parse_count(draft.options().weight).value_or(3) - 1;
    if (draft.needs_weights() && column < grid.width(row)) others.offer_weight(grid.name(row, column));
    for (std::size_t extra = 2; attributes == nullptr && extra < grid.width(row); ++extra) {
      if (!draft.options().where.empty() || !grid.number(row, extra))
        others.offer(std::to_string(extra + 1), grid.name(row, extra));
    }
    extras |= grid.width(row) > 2;
    const NodeId from = draft.node(grid.name(row, 0));
    draft.link(from, draft.node(grid.name(row, 1)), setting.way,
               attributes != nullptr ? state_in(*attributes, draft) : others.state());
  }
  if (setting.way == Way::unstated) draft.assume("the first of each pair sends to the second");
  if (extras && !draft.needs_weights())
    draft.assume("every pair is a link, whatever its weight (" + option::min_weight() + " filters them)");
}

void read_grid_neighbours(const Grid& grid, std::uint32_t first, Draft& draft) {
  draft.refuse_bounds("an adjacency list");
  draft.name_format(format::adjlist.name);
  draft.number_nodes(grid.rows(), 0, first);
  draft.assume(
      fmt::format("the lists are numbered from {}, and each holds the nodes that its node sends to", first));
  for (NodeId row = 0; row < grid.rows(); ++row) {
    for (std::size_t column = 0; column < grid.width(row); ++column)
      draft.link(row, draft.declared_node(grid.offset(row), grid.name(row, column)), Way::unstated);
  }
}

void read_grid_positions(const Grid& grid, const Setting& setting, Draft& draft) {
  const Text& text = draft.text();
  draft.name_format(format::positions.name);
  if (!draft.options().radius) text.fail(0, missing_radius_cause());
  draft.number_nodes(grid.rows(), 0, setting.first_index);
  draft.assume(fmt::format("nodes are numbered from {}", setting.first_index));
  const std::size_t line = text.line_at(grid.offset(0));
  BareCoordinates bare;
  for (NodeId row = 0; row < grid.rows(); ++row) {
    std::vector<double> values;
    values.reserve(grid.width(row));
    for (std::size_t column = 0; column < grid.width(row); ++column)
      values.push_back(grid.number(row, column).value_or(HUGE_VAL));
    if (values.size() != grid.width(0) || values.size() < 2 || values.size() > 3 ||
        !std::ranges::all_of(values, [](double value) { return std::isfinite(value); }))
      text.fail_at(grid.offset(row), "a position is two or three finite numbers");
    bare.add(row, line, values);
  }
  bare.finish(draft, [&](Draft& trial) { read_grid_positions(grid, setting, trial); });
}

class GridProposer {
 public:
  GridProposer(std::shared_ptr<const Grid> grid, Setting setting, const Draft& draft)
      : grid_(std::move(grid)),
        setting_(std::move(setting)),
        shape_(setting_.shape == nullptr ? chosen_shape(draft.options()) : setting_.shape),
        has_radius_(draft.options().radius.has_value()),
        rows_(grid_->rows()),
        width_(grid_->width(0)) {
    for (std::size_t row = 0; row < rows_; ++row) {
      uniform_ &= grid_->width(row) == width_;
      for (std::size_t column = 0; column < grid_->width(row); ++column) {
        const auto number = grid_->number(row, column);
        numeric_ &= number.has_value();
        bits_ &= number == 0 || number == 1;
        diagonal_ &= row == column || number == 0;
      }
    }
    // Two or three long rows are columns that were stored the other way.
    const bool is_long =
        rows_ == 2 && names_edge_index(setting_.name) ? width_ > 0 : rows_ >= 2 && rows_ <= 3 && width_ > 3;
    turned_ = uniform_ && is_long ? std::make_shared<TurnedGrid>(grid_) : grid_;
  }

  Readings propose() {
    const auto links = has_radius_ ? std::nullopt : link_evidence();
    const auto first = has_radius_ ? std::nullopt : first_neighbour();
    const bool traits =
        is_square() && has_matrix_traits(rows_, rows_, [&](std::size_t row, std::size_t column) {
          return grid_->number(row, column).value_or(0);
        });
    const bool named_links = hints(setting_, {"edge", "link", "arc", "pair"});
    const bool named_lists = hints(setting_, {"neigh", "nbr", "adj"});
    std::optional<Evidence> matrix;
    if (is_square())
      matrix = traits && ((rows_ > 2 && !diagonal_) || setting_.name.empty() || named_lists) &&
                       !(named_links && links) && !are_coefficients()
                   ? Evidence::likely
                   : Evidence::possible;
    if (has_radius_ && rows_ <= 3 && (!matrix || !traits)) matrix.reset();
    // Zeros and ones are a matrix even if it is broken, which its reader then reports.
    if (!is_square() && bits_ && rows_ >= 3 && width_ >= 3 && !has_radius_)
      matrix = uniform_ ? Evidence::possible : Evidence::likely;
    offer(format::matrix, "a matrix", matrix,
          [grid = grid_, setting = setting_](Draft& draft) { read_grid_matrix(*grid, setting, draft); });

    const bool lists_win = first && named_lists && !named_links;
    offer(format::edgelist, turned_ == grid_ ? "a link in each row" : "a link in each column",
          lists_win ? std::nullopt : links,
          [grid = turned_, setting = setting_](Draft& draft) { read_grid_links(*grid, setting, draft); });
    const bool lists = first && !grid_->has_tuples() && !(named_links && links) && !(traits && bits_);
    offer(format::adjlist, "each node's neighbours", lists ? std::optional(Evidence::likely) : std::nullopt,
          [grid = grid_, first = first.value_or(setting_.first_index)](Draft& draft) {
            read_grid_neighbours(*grid, first, draft);
          });
    const bool placed =
        uniform_ && numeric_ && turned_->width(0) >= 2 && turned_->width(0) <= 3 && turned_->rows() >= 2;
    if (has_radius_ || shape_ == &format::positions) {
      offer(
          format::positions, "positions", placed ? std::optional(Evidence::likely) : std::nullopt,
          [grid = turned_, setting = setting_](Draft& draft) { read_grid_positions(*grid, setting, draft); });
    } else if (placed && shape_ == nullptr && !links) {
      readings_.push_back({"positions", option::radius.open(), Evidence::possible,
                           [grid = turned_, setting = setting_](Draft& trial) {
                             trial.options().radius = 0;
                             trial.options().coordinates = CoordinateColumns::xy;
                             read_grid_positions(*grid, setting, trial);
                           }});
    }
    return std::move(readings_);
  }

 private:
  bool is_square() const { return uniform_ && numeric_ && rows_ == width_ && rows_ >= 2; }

  /// Symmetry alone says little: losses, covariances and gains have it too, and no 0 among them.
  bool are_coefficients() const {
    if (setting_.name.empty() || network_rank(setting_.name) > 0 || bits_) return false;
    for (std::size_t row = 0; row < rows_; ++row) {
      double sum = 0;
      for (std::size_t column = 0; column < rows_; ++column) sum += grid_->number(row, column).value_or(0);
      if (grid_->number(row, row) == 0) return false;
      const double slack = 0.035 * std::abs(grid_->number(row, row).value_or(0));
      if (std::abs(sum) > slack && std::abs(sum - 1) > 0.035) return is_full(row);
    }
    return false;
  }
  bool is_full(std::size_t row) const {
    for (std::size_t column = 0; column < rows_; ++column) {
      if (grid_->number(row, column) == 0) return false;
    }
    return true;
  }

  void offer(const Format& shape, const char* description, std::optional<Evidence> evidence,
             std::function<void(Draft&)> fill) {
    if (shape_ == nullptr ? !evidence : shape_ != &shape) return;
    // The option settles how to read an array, but not which of several.
    if (shape_ != nullptr && (setting_.name.empty() || setting_.shape != nullptr))
      evidence = Evidence::stated;
    readings_.push_back(
        {description, shape.mention(), evidence.value_or(Evidence::possible), std::move(fill)});
  }

  std::optional<Evidence> link_evidence() const {
    const Grid& grid = *turned_;
    std::set<std::string> names;
    std::set<std::pair<std::string, std::string>> pairs;
    std::size_t loops = 0;
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
    const std::size_t rows = std::min(grid.rows(), Survey::first_rows);
    for (std::size_t row = 0; row < rows; ++row) {
      if (grid.width(row) < 2 || grid.width(row) > 3) return std::nullopt;
      for (const std::size_t end : {0, 1}) {
        const double number = grid.number(row, end).value_or(HUGE_VAL);
        if (!(number >= 0) || number != std::floor(number)) return std::nullopt;
        least = std::min(least, number);
        greatest = std::max(greatest, number);
        names.insert(grid.name(row, end));
      }
      loops += grid.name(row, 0) == grid.name(row, 1) ? 1 : 0;
      pairs.emplace(grid.name(row, 0), grid.name(row, 1));
    }
    if (hints(setting_, {"edge", "link", "arc", "pair"})) return Evidence::likely;
    const bool clean = 10 * loops <= rows && 10 * pairs.size() >= 9 * rows &&
                       (rows < grid.rows() || names_suit_network(names.size(), rows, greatest - least + 1));
    // A script has many small arrays of whole numbers, so there a name or tuples must say more.
    const bool stands_out = setting_.name.empty() || ((grid.has_tuples() || setting_.name == "E") &&
                                                      rows >= 3 && !hints(setting_, {"pos", "coord", "loc"}));
    // Three long rows are more often three signals than senders, receivers and weights.
    return clean && stands_out && (turned_ == grid_ || rows_ == 2) ? Evidence::likely : Evidence::possible;
  }

  /// The number of the first row, if the rows can be the neighbours of the nodes in order.
  std::optional<std::uint32_t> first_neighbour() const {
    for (const std::uint32_t first : {setting_.first_index, 1 - setting_.first_index}) {
      NeighbourTally tally;
      bool fits = numeric_ && rows_ >= 3;
      std::size_t loops = 0;
      for (std::size_t row = 0; fits && row < rows_; ++row) {
        tally.add_head(std::to_string(first + row));
        for (std::size_t column = 0; fits && column < grid_->width(row); ++column) {
          const double number = grid_->number(row, column).value_or(-1);
          fits = number >= first && number < static_cast<double>(first + rows_) &&
                 number == std::floor(number) && tally.add_neighbour(grid_->name(row, column));
          loops += number == static_cast<double>(first + row) ? 1 : 0;
        }
      }
      const bool named = hints(setting_, {"neigh", "nbr", "adj"});
      // Lists of two in which each names its own node are the links of a ring or a path.
      const bool loops_fit = loops == 0 || hints(setting_, {"neigh", "nbr"}) ||
                             (loops == rows_ && (named || !uniform_ || width_ > 3));
      if (fits && tally.links() > 0 && loops_fit &&
          (named || (setting_.name.empty() && (!uniform_ || width_ > 3)) || tally.is_symmetric()))
        return first;
    }
    return std::nullopt;
  }

  std::shared_ptr<const Grid> grid_;
  std::shared_ptr<const Grid> turned_;
  Setting setting_;
  const Format* shape_;
  bool has_radius_;
  std::size_t rows_;
  std::size_t width_;
  bool uniform_ = true;
  bool numeric_ = true;
  bool bits_ = true;
  bool diagonal_ = true;
  Readings readings_;
};

}  // namespace

Readings propose_grid(const std::shared_ptr<const Grid>& grid, const Setting& setting, const Draft& draft) {
  return grid->rows() == 0 ? Readings() : GridProposer(grid, setting, draft).propose();
}

}  // namespace iabc::reading
