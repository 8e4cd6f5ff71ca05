#include "files/read/tables/matrix_layout.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/matrix_entries.hpp"
#include "files/read/tables/header_words.hpp"

namespace iabc::reading {
namespace {

using Rows = std::span<const Row>;

bool has_entries(const Table& table, const Row& row, std::size_t from) {
  return std::all_of(row.fields.begin() + static_cast<std::ptrdiff_t>(std::min(from, row.size())),
                     row.fields.end(),
                     [&](std::string_view field) { return matrix_entry(table, field).has_value(); });
}

/// Whether the first two columns could be links: whole names, with no loop and no repeat.
bool reads_as_links(Rows rows) {
  std::set<std::pair<std::string_view, std::string_view>> links;
  const auto is_name = [](std::string_view field) {
    return !is_missing_mark(field) && field[0] != '-' &&
           field.find_first_of(".,[%") == std::string_view::npos;
  };
  return std::ranges::all_of(rows, [&](const Row& row) {
    return is_name(row[0]) && is_name(row[1]) && row[0] != row[1] && links.emplace(row[0], row[1]).second;
  });
}

/// 0, 1, 2 and so on, or 1, 2, 3.
bool counts_up(std::size_t count, const std::function<std::string_view(std::size_t)>& label) {
  const std::size_t first = label(0) == "0" ? 0 : 1;
  for (std::size_t index = 0; index < count; ++index) {
    if (label(index) != std::to_string(first + index)) return false;
  }
  return true;
}

class LayoutFinder {
 public:
  explicit LayoutFinder(Table& table) : table_(table), sample_(table.sample()) {}

  /// Labels above that come again at the side, which leaves no doubt even if the matrix is broken.
  std::optional<MatrixLayout> labelled_twice() const {
    for (std::size_t index = 0; index + 1 < sample_.size() && index < 6; ++index) {
      const Row& header = sample_[index];
      const Rows body = sample_.subspan(index + 1);
      const auto holds_entries = [&](const Row& row) {
        return row.size() > 1 && std::all_of(row.fields.begin() + 1, row.fields.end(), [&](auto field) {
                 return matrix_entry(table_, field) || is_cross(field);
               });
      };
      if (header.size() < 2 || body.size() > header.size() + 1 || std::ranges::none_of(body, holds_entries))
        continue;
      // Numbers that come again at the side are also how an adjacency list looks.
      if (table_.number(header[0]) ||
          std::set(header.fields.begin(), header.fields.end()).size() < header.size())
        continue;
      std::set<std::string> labels;
      for (const std::string_view field : header.fields) labels.insert(lower_case(matrix_label(field)));
      std::set<std::string> side;
      for (const Row& row : body.first(std::min(body.size(), header.size() - 1)))
        side.insert(lower_case(matrix_label(row[0])));
      const bool padded =
          header[0].empty() || (header.written_size > header.size() && !side.contains(lower_case(header[0])));
      const bool lacks_corner = !padded && body[0].written_size == header.size() + 1 &&
                                body.back().written_size == header.size() + 1;
      const bool has_corner = !lacks_corner && header.size() > 2 && !side.contains(lower_case(header[0]));
      if ((has_corner || lacks_corner) && 2 * side.size() > std::min(body.size(), header.size() - 1) &&
          std::ranges::includes(labels, side) && !side.contains(""))
        return MatrixLayout{index + 1, header.size() - (has_corner ? 1 : 0), true, true, Evidence::stated};
    }
    return std::nullopt;
  }

  /// The first row with entries that is no count line.
  std::size_t first_numbers() const {
    std::size_t index = 0;
    const auto is_title = [&](const Row& row) {
      return !has_entries(table_, row, 1) || (row.written_size < 2 && !matrix_entry(table_, row[0]));
    };
    while (index < sample_.size() && is_title(sample_[index])) ++index;
    if (index + 1 >= sample_.size()) return index;
    const Row& row = sample_[index];
    const bool counts = row.size() <= 2 && parse_count(row[0]) > 1 && row.fields.back() == row[0] &&
                        row.size() < sample_[index + 1].size();
    return index + (counts ? 1 : 0);
  }

  std::optional<MatrixLayout> square(std::size_t first_row, bool side, bool numbers_above) {
    if (first_row >= sample_.size()) return std::nullopt;
    const Rows body = sample_.subspan(first_row);
    MatrixLayout layout{first_row, count_rows(first_row), false, side};
    const std::size_t width = layout.size + (side ? 1 : 0);
    const Row* const above = first_row > 0 ? &sample_[first_row - 1] : nullptr;
    layout.labels_above = above != nullptr && (above->size() == layout.size || above->size() == width) &&
                          (numbers_above || !has_entries(table_, *above, 0));
    const bool may_be_short = layout.labels_above && side && table_.delimiter() != ' ';
    const auto fits = [&](const Row& row) {
      return row.size() <= width && (row.written_size >= width || may_be_short) &&
             has_entries(table_, row, side ? 1 : 0);
    };
    const auto is_full = [&](const Row& row) { return row.size() == width; };
    if (layout.size < 2 || layout.labels_above < numbers_above || !std::ranges::all_of(body, fits) ||
        std::ranges::none_of(body, is_full))
      return std::nullopt;

    const bool traits = has_matrix_traits(body.size(), layout.size, [&](std::size_t row, std::size_t column) {
      return entry_at(layout, row, column);
    });
    const auto top = [&](std::size_t index) { return (*above)[above->size() - layout.size + index]; };
    const auto left = [&](std::size_t index) { return body[index][0]; };
    const bool numbered_side =
        side && std::ranges::all_of(body, [&](const Row& row) { return table_.number(row[0]).has_value(); });
    const bool numbered_twice =
        numbered_side && numbers_above &&
        std::ranges::all_of(body, [&](const Row& row) { return row[0] == top(&row - body.data()); });
    if ((numbers_above || numbered_side) && (!traits || layout.size < 3)) return std::nullopt;
    const bool counted =
        (!numbers_above || counts_up(layout.size, top)) && (!numbered_side || counts_up(body.size(), left));
    const auto are_whole = [](const std::set<std::string_view>& labels, std::size_t count) {
      return labels.size() >= count &&
             std::ranges::all_of(labels, [](auto label) { return label.empty() || parse_count(label); });
    };
    const bool whole = (!numbers_above || are_whole(labels_of(*above, layout.size), layout.size)) &&
                       (!numbered_side || are_whole(labels_of(body), body.size()));
    if (!counted && (!whole || (!numbered_twice && (layout.size < 4 || (numbers_above && numbered_side)))))
      return std::nullopt;
    // The first row and column of any symmetric matrix are alike.
    if (numbered_twice && !counted && table_.number((*above)[0]) && above->size() == width &&
        !is_binary(layout))
      return std::nullopt;
    if (above != nullptr && !layout.labels_above && above->size() > 2 && has_entries(table_, *above, 0))
      return std::nullopt;
    if (side && labels_of(body).size() < body.size()) return std::nullopt;
    layout.evidence =
        weigh(layout, traits, reads_as_links(sample_.subspan(first_row - (numbers_above ? 1 : 0))),
              side && !numbered_side);
    return layout;
  }

  /// Rows of zeros and ones are a matrix even if it is not square, which its reader then reports.
  std::optional<MatrixLayout> broken(std::size_t first_row, bool whatever_it_holds) const {
    const Rows body = sample_.subspan(std::min(first_row, sample_.size()));
    if (body.empty()) return std::nullopt;
    const bool side = !matrix_entry(table_, body[0][0]);
    const std::size_t width = std::max(body[0].size(), body.back().size() == body.size() ? body.size() : 0);
    const auto is_bit = [&](std::string_view field) {
      const double size = std::abs(matrix_entry(table_, field).value_or(2));
      return size == 0 || size == 1;
    };
    const auto holds_bits = [&](const Row& row) {
      return std::all_of(row.fields.begin() + (side ? 1 : 0), row.fields.end(), is_bit);
    };
    const bool looks_so = width >= (side ? 4 : 3) && body.size() >= 2 &&
                          std::ranges::all_of(body, holds_bits) && !reads_as_links(body);
    if (!looks_so && !whatever_it_holds) return std::nullopt;
    return MatrixLayout{first_row, width - (side ? 1 : 0), false, side, Evidence::stated};
  }

  bool is_binary(const MatrixLayout& layout) const {
    for (std::size_t row = 0; layout.first_row + row < sample_.size(); ++row) {
      for (std::size_t column = 0; column < layout.size; ++column) {
        if (const double value = entry_at(layout, row, column); value != 0 && value != 1) return false;
      }
    }
    return true;
  }

 private:
  static std::set<std::string_view> labels_of(Rows body) {
    std::set<std::string_view> labels;
    for (const Row& row : body) labels.insert(row[0]);
    labels.erase("");
    return labels;
  }

  static std::set<std::string_view> labels_of(const Row& header, std::size_t count) {
    return {header.fields.end() - static_cast<std::ptrdiff_t>(count), header.fields.end()};
  }

  double entry_at(const MatrixLayout& layout, std::size_t row, std::size_t column) const {
    return matrix_entry(table_, sample_[layout.first_row + row][column + (layout.labels_at_side ? 1 : 0)])
        .value_or(0);
  }

  /// 0 for a table that is plainly longer than it is wide.
  std::size_t count_rows(std::size_t from) {
    if (table_.sample_is_whole()) return sample_.size() - from;
    if (sample_.back().written_size + from < sample_.size()) return 0;
    if (!all_rows_) {
      table_.rewind();
      all_rows_ = 0;
      for (Row row; *all_rows_ < sample_.back().written_size + 20 && table_.next(row);) ++*all_rows_;
    }
    return *all_rows_ - std::min(from, *all_rows_);
  }

  /// One of whole numbers above 1, and another with no such number or 0: names and a measure. Or one that
  /// is far above another throughout, as times are above names.
  bool has_columns_of_two_kinds(const MatrixLayout& layout) const {
    const std::size_t rows = sample_.size() - layout.first_row;
    bool names = false;
    bool measures = false;
    double highest_floor = 0;
    double lowest_ceiling = HUGE_VAL;
    for (std::size_t column = 0; column < layout.size; ++column) {
      std::size_t whole = 0;
      std::size_t other = 0;
      double least = HUGE_VAL;
      double greatest = 1;
      for (std::size_t row = 0; row < rows; ++row) {
        const double value = entry_at(layout, row, column);
        whole += value > 1 && value == std::floor(value) ? 1 : 0;
        other += value < 0 || value != std::floor(value) ? 1 : 0;
        least = std::min(least, std::isnan(value) ? 0 : value);
        greatest = std::max(greatest, value);
      }
      names |= whole == rows;
      measures |= other > 0 && whole == 0;
      highest_floor = std::max(highest_floor, least);
      lowest_ceiling = std::min(lowest_ceiling, greatest);
    }
    return (names && measures) || highest_floor > 1e4 * lowest_ceiling;
  }

  Evidence weigh(const MatrixLayout& layout, bool traits, bool like_links, bool worded_side) const {
    if (layout.labels_above) {
      const Row& header = sample_[layout.first_row - 1];
      const auto pairs = header_pairs(std::vector<std::string>(header.fields.begin(), header.fields.end()));
      const bool unmistakable = traits && (layout.size > 3 || (layout.size == 3 && is_binary(layout)));
      if (unmistakable && (pairs.empty() || !pairs[0].plain)) return Evidence::stated;
      if (!pairs.empty() && (pairs[0].plain || like_links))
        return traits && !pairs[0].plain ? Evidence::likely : Evidence::possible;
    }
    if (layout.size == 2 && (like_links || !traits)) return Evidence::possible;
    if (traits)
      return like_links && !worded_side && layout.size < (is_binary(layout) ? 4 : 5) ? Evidence::likely
                                                                                     : Evidence::stated;
    // Three numbers in a row are more often a link and its weight, or a position.
    const bool whole_start = sample_[layout.first_row][0].find_first_of(".,") == std::string_view::npos;
    return like_links || (layout.size == 3 && whole_start) || has_columns_of_two_kinds(layout) ||
                   (layout.size < 6 && layout.labels_above && !layout.labels_at_side)
               ? Evidence::possible
               : Evidence::likely;
  }

  Table& table_;
  Rows sample_;
  std::optional<std::size_t> all_rows_;
};

}  // namespace

std::optional<double> matrix_entry(const Table& table, std::string_view field) {
  if (field == "0") return 0;
  // MATLAB and NumPy print brackets and semicolons around the rows.
  field = field.substr(std::min(field.find_first_not_of('['), field.size()));
  field = field.substr(0, field.find_last_not_of("];") + 1);
  if (const auto number = table.number(field)) return number;
  if (is_missing_mark(field) || field == "\xE2\x88\x9E") return std::nan("");
  const std::string word = lower_case(field);
  return word == "true" || word == "false" ? std::optional(word == "true" ? 1.0 : 0.0) : std::nullopt;
}

std::string_view matrix_label(std::string_view field) {
  if (field.size() < 4 || !field.starts_with('[') || !field.ends_with(']')) return field;
  return field[1] == ',' ? field.substr(2, field.size() - 3)
                         : (field.ends_with(",]") ? field.substr(1, field.size() - 3) : field);
}

std::vector<MatrixLayout> matrix_layouts(Table& table, const ReadOptions& options) {
  LayoutFinder finder(table);
  if (const auto layout = options.header == false ? std::nullopt : finder.labelled_twice()) return {*layout};
  std::vector<MatrixLayout> layouts;
  const std::size_t first = finder.first_numbers();
  for (const bool numbers_above : {true, false}) {
    for (const bool side : {false, true}) {
      const auto layout = finder.square(first + (numbers_above ? 1 : 0), side, numbers_above);
      if (layout && options.header.value_or(layout->labels_above) == layout->labels_above)
        layouts.push_back(*layout);
    }
  }
  // Numbered labels round zeros and ones also make a larger square, which nobody means.
  if (layouts.size() > 1 && finder.is_binary(layouts[0])) layouts.resize(1);
  if (!layouts.empty()) return layouts;
  const auto broken = finder.broken(first, format::matrix.is_named_in(options));
  return broken ? std::vector{*broken} : layouts;
}

}  // namespace iabc::reading
