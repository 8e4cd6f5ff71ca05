#include "files/binary/cell_styles.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "files/text/value.hpp"

namespace iabc {
namespace {

using StyleKind = CellStyles::Kind;

/// ECMA-376, part 1, 18.8.30.
StyleKind built_in_kind(std::uint64_t id) {
  if (id == 22) return StyleKind::date_and_time;
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return StyleKind::time;
  return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? StyleKind::date
                                                                                    : StyleKind::number;
}

/// Such as "yyyy-mm-dd h:mm". Quoted text, colours and escaped letters say nothing.
StyleKind kind_of_code(const std::string& code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"') {
      at = std::min(code.find('"', at + 1), code.size());
    } else if (code[at] == '[' && code.find_first_not_of("hms", at + 1) != code.find(']', at)) {
      at = std::min(code.find(']', at), code.size());
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      letters += code[at];
    }
  }
  const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
  if (letters.starts_with("standard") || (has("#?") || letters.starts_with('0'))) return StyleKind::number;
  if (has("hs")) return has("yd") ? StyleKind::date_and_time : StyleKind::time;
  return has("ydm") ? StyleKind::date : StyleKind::number;
}

}  // namespace

CellStyles::CellStyles(pugi::xml_node style_sheet, bool counts_from_1904)
    : days_to_add_(counts_from_1904 ? 1462 : 0) {
  const auto id_of = [](pugi::xml_node element) {
    return parse_count(element.attribute("numFmtId").value()).value_or(0);
  };
  std::map<std::uint64_t, Kind> custom;
  for_each_child(child_named(style_sheet, "numFmts"), "numFmt", [&](pugi::xml_node format) {
    custom[id_of(format)] = kind_of_code(lower_case(shortened(format.attribute("formatCode").value(), 255)));
  });
  for_each_child(child_named(style_sheet, "cellXfs"), "xf", [&](pugi::xml_node style) {
    const auto known = custom.find(id_of(style));
    kinds_.push_back(known != custom.end() ? known->second : built_in_kind(id_of(style)));
  });
  if (std::ranges::count(kinds_, Kind::number) == std::ssize(kinds_)) kinds_.clear();
}

std::optional<std::string> CellStyles::spelled(double days, std::size_t style, bool follows_date) const {
  constexpr double end_of_9999 = 2'958'466;
  constexpr double day_seconds = 86'400;
  const Kind kind = style < kinds_.size() ? kinds_[style] : Kind::number;
  if (kind == Kind::number || !(days >= 0 && days + days_to_add_ < end_of_9999)) return std::nullopt;
  if (kind == Kind::time) {
    const double seconds = std::round(days * day_seconds * 1000) / 1000;
    if (!follows_date || seconds >= day_seconds) return spelled_number(seconds);
    const std::string moment = to_string(IsoTime{seconds, true, false});
    return moment.substr(moment.find('T') + 1);
  }
  const double seconds = spreadsheet_seconds(days + days_to_add_);
  return to_string(
      IsoTime{seconds, kind == Kind::date_and_time || std::fmod(seconds, day_seconds) != 0, false});
}

}  // namespace iabc
