// Pajek. Arcs run one way and edges both, and one file may have any number of sections of each.
#include <fmt/format.h>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"

namespace iabc::reading {
namespace {

class PajekReader {
 public:
  explicit PajekReader(Draft& draft) : draft_(draft), text_(draft.text()), table_(text_, 0, ' ') {}

  void read() {
    while (table_.next(row_)) {
      if (!row_[0].starts_with('*')) {
        read_row();
      } else if (!open_section()) {
        return draft_.warn(
            fmt::format("the network ends at line {}, and the rest of the file was not read", row_.line));
      }
    }
    close_matrix();
  }

 private:
  /// False where the first network of a project file ends.
  bool open_section() {
    close_matrix();
    section_ = lower_case(row_[0]);
    if (is_one_of(section_, {"*network", "*vertices", "*partition", "*vector", "*permutation", "*cluster",
                             "*hierarchy"})) {
      if (draft_.node_count() > 0) return false;
    } else if (!is_one_of(section_, {"*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix"})) {
      text_.fail(row_.line, "unknown section " + quote(row_[0]));
    }
    if (section_ == "*vertices") {
      const auto count = parse_count(row_[1]);
      if (!count) text_.fail(row_.line, "*Vertices needs the number of nodes");
      draft_.number_nodes(*count, row_.line);
      first_mode_ = std::min(parse_count(row_[2]).value_or(0), *count);
    }
    if (section_.starts_with("*edges")) draft_.declare(Way::two_way);
    cell_ = 0;
    return true;
  }

  void read_row() {
    const Way way = section_.starts_with("*edges") ? Way::two_way : Way::one_way;
    if (section_ == "*vertices") {
      read_vertex();
    } else if (section_ == "*matrix") {
      read_matrix_cells();
    } else if (section_.ends_with("list")) {
      draft_.set_listing(Listing::from_both_ends);
      for (std::size_t column = 1; column < row_.size(); ++column)
        draft_.link(vertex(0), vertex(column), way);
    } else if (section_ == "*arcs" || section_ == "*edges") {
      draft_.link(vertex(0), vertex(1), way, weight());
    } else {
      text_.fail(row_.line, "expected *Vertices");
    }
  }

  /// Drawing options, which are short words and their values, may follow the ends at once.
  double weight() const {
    const bool unweighted = row_.size() == 2 || (row_.size() > 3 && !row_[2].empty() && row_[2].size() <= 3 &&
                                                 is_letter(row_[2][0]) && !is_missing_mark(row_[2]));
    return draft_.needs_weights() && !unweighted ? table_.finite_number(row_, 2, "the weight") : 1;
  }

  NodeId vertex(std::size_t column) const {
    std::string_view field = row_[column];
    if (field.empty()) text_.fail(row_.line, "a link needs two vertex numbers");
    if (section_.ends_with("list") && field.starts_with('-')) field.remove_prefix(1);
    const std::uint64_t number = parse_count(field).value_or(0);
    if (number < 1 || number > draft_.node_count()) {
      text_.fail(row_.line, fmt::format("{} is not a vertex number from 1 to {}", quote(row_[column]),
                                        draft_.node_count()));
    }
    return static_cast<NodeId>(number - 1);
  }

  void read_vertex() {
    draft_.label(vertex(0), row_[1]);
    PositionFields fields;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto value = table_.number(row_[2 + axis]);
      if (!value) break;
      fields.set(static_cast<PositionFields::Axis>(axis), *value);
    }
    draft_.place(vertex(0), fields);
  }

  /// In a two-mode network the rows are the first kind of node, and the columns the second.
  std::uint64_t matrix_columns() const { return draft_.node_count() - first_mode_; }
  std::uint64_t matrix_cells() const {
    return (first_mode_ > 0 ? first_mode_ : draft_.node_count()) * matrix_columns();
  }

  void read_matrix_cells() {
    for (std::size_t column = 0; column < row_.size(); ++column, ++cell_) {
      if (cell_ == matrix_cells()) text_.fail(row_.line, "the matrix has too many entries");
      const double weight = table_.finite_number(row_, column, "the entry");
      if (weight == 0) continue;
      draft_.link_by_entry(static_cast<NodeId>(cell_ / matrix_columns()),
                           static_cast<NodeId>(first_mode_ + cell_ % matrix_columns()),
                           first_mode_ > 0 ? Way::two_way : Way::one_way, weight);
    }
  }

  void close_matrix() const {
    if (section_ == "*matrix" && cell_ < matrix_cells())
      text_.fail(row_.line, "the matrix has too few entries");
  }

  Draft& draft_;
  const Text& text_;
  Table table_;
  Row row_;
  std::string section_;
  std::uint64_t first_mode_ = 0;
  std::uint64_t cell_ = 0;
};

bool is_pajek(std::string_view content) {
  const std::string head = lower_case(significant_part(content).substr(0, 10));
  return is_one_of(std::string_view(head).substr(0, head.find_first_of(" \t\n\"")),
                   {"*vertices", "*network"});
}

void read_pajek(Draft& draft) { PajekReader(draft).read(); }

}  // namespace

const Format format::pajek{
    .name = "pajek", .kind = Format::Kind::syntax, .recognises = is_pajek, .read = read_pajek};

}  // namespace iabc::reading
