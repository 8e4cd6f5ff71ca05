// Matrix Market, in coordinate and in array form.
#include <fmt/format.h>

#include <cmath>

#include "core/support/words.hpp"
#include "files/binary/array.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/matrix_entries.hpp"

namespace iabc::reading {
namespace {

bool is_matrix_market(std::string_view content) {
  // The banner often loses a percent sign on its way through printf.
  const std::string head = lower_case(trimmed(content.substr(0, 40)));
  return head.starts_with("%%matrixmarket") || head.starts_with("%matrixmarket");
}

class MarketReader {
 public:
  explicit MarketReader(Draft& draft) : draft_(draft), text_(draft.text()), table_(text_, 0, ' ') {}

  void read() {
    read_banner();
    if (!table_.next(row_) || row_.size() != (coordinate_ ? 3 : 2)) {
      text_.fail(row_.line, coordinate_ ? "expected the numbers of rows, columns and entries"
                                        : "expected the numbers of rows and columns");
    }
    size_ = whole(0);
    if (whole(1) != size_)
      text_.fail(row_.line,
                 fmt::format("the matrix is {} by {}, but a network's is square", size_, whole(1)));
    const std::uint64_t entries = coordinate_ ? whole(2) : 0;
    if (entries > max_links)
      text_.fail(row_.line, "more entries than the limit of " + counted(max_links, "link"));
    draft_.number_nodes(size_, row_.line);
    draft_.declare(way_);
    entries_.emplace(draft_, way_);
    for (std::uint64_t entry = 0; entry < entries; ++entry) {
      next_entry(2);
      add(index(0), index(1), 2);
    }
    // An array runs down the columns, and a symmetric one has only its lower triangle.
    for (NodeId column = 0; !coordinate_ && column < size_; ++column) {
      for (NodeId row = way_ == Way::two_way ? column + (skew_ ? 1 : 0) : 0; row < size_; ++row) {
        next_entry(0);
        add(row, column, 0);
      }
    }
    if (table_.next(row_)) text_.fail(row_.line, "more entries than the header announces");
    add_up_repeats(weighted_);
    for (const Array::Entry& entry : weighted_)
      entries_->add(static_cast<NodeId>(entry.row), static_cast<NodeId>(entry.column), entry.value);
    entries_->finish(0, nullptr);
  }

 private:
  void read_banner() {
    std::string_view rest = trimmed(text_.content);
    const std::string banner = lower_case(take_line(rest));
    const auto says = [&](std::string_view word) { return banner.find(word) != std::string::npos; };
    coordinate_ = says("coordinate");
    if (!is_matrix_market(banner) || says("vector") || (!coordinate_ && !says("array"))) {
      text_.fail(1, "expected '%%MatrixMarket matrix', then 'coordinate' or 'array'");
    }
    values_ = says("pattern") ? 0 : (says("complex") ? 2 : 1);
    skew_ = says("skew");
    way_ = says("symmetric") || says("hermitian") ? Way::two_way : Way::one_way;
    if (values_ == 0) draft_.refuse_bounds("a pattern", 1);
  }

  std::uint64_t whole(std::size_t column) const {
    const auto number = parse_count(row_[column]);
    if (!number) text_.fail(row_.line, quote(row_[column]) + " is not a whole number");
    return *number;
  }

  NodeId index(std::size_t column) const {
    const std::uint64_t number = whole(column);
    if (number < 1 || number > size_)
      text_.fail(row_.line, fmt::format("index {} is outside 1 to {}", row_[column], size_));
    return static_cast<NodeId>(number - 1);
  }

  void next_entry(std::size_t indices) {
    if (!table_.next(row_))
      text_.fail(row_.line, "the file ends before all the entries that its header announces");
    if (row_.size() < indices + values_ || (!coordinate_ && row_.size() > values_)) {
      text_.fail(row_.line, fmt::format("an entry here has {}", counted(indices + values_, "number")));
    }
  }

  void add(NodeId row, NodeId column, std::size_t first_value) {
    double weight = values_ == 0 ? 1 : table_.finite_number(row_, first_value, "the entry");
    if (values_ == 2) weight = std::hypot(weight, table_.finite_number(row_, first_value + 1, "the entry"));
    // Repeats add up, which shows only in a weight.
    draft_.needs_weights() ? weighted_.push_back({row, column, weight}) : entries_->add(row, column, weight);
  }

  Draft& draft_;
  const Text& text_;
  Table table_;
  Row row_;
  bool coordinate_ = true;
  bool skew_ = false;
  std::size_t values_ = 1;
  Way way_ = Way::one_way;
  std::uint64_t size_ = 0;
  std::optional<MatrixEntries> entries_;
  std::vector<Array::Entry> weighted_;
};

void read_matrix_market(Draft& draft) { MarketReader(draft).read(); }

}  // namespace

const Format format::mtx{
    .name = "mtx", .kind = Format::Kind::syntax, .recognises = is_matrix_market, .read = read_matrix_market};

}  // namespace iabc::reading
