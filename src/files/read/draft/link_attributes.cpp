#include "files/read/draft/link_attributes.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/support/words.hpp"
#include "files/text/table.hpp"
#include "iabc/options.hpp"

bool iabc::is_liveness_name(std::string_view name) {
  if (name.size() < 2 || name.size() > 40) return false;
  std::string key = header_key(name);
  std::erase(key, '%');
  for (const std::string_view prefix : {"mean", "avg", "average", "link", "packet"}) {
    if (key.starts_with(prefix)) key.erase(0, prefix.size());
  }
  for (const std::string_view suffix : {"mean", "avg", "pct", "percent"}) {
    if (key.ends_with(suffix)) key.resize(key.size() - suffix.size());
  }
  return is_one_of(
      key, {"pdr", "prr", "tq", "delivery", "deliveryratio", "deliveryrate", "deliveryprobability",
            "receptionratio", "receptionrate", "successratio", "successrate", "inservice", "brstatus"});
}

namespace iabc::reading {

std::string weight_name(const ReadOptions& options) {
  return options.weight.empty() ? "weight" : options.weight;
}

LinkRole link_role(std::string_view name, const ReadOptions& options) {
  return {options.min_weight && lower_case(name) == lower_case(weight_name(options)), is_liveness_name(name),
          name == "added"};
}

std::optional<double> truth_value(std::string_view word) {
  if (word.size() > 16) return std::nullopt;
  const std::string key = header_key(word);
  if (is_one_of(key, {"true", "yes", "on", "up", "online", "active", "enabled", "inservice", "wahr", "vrai"}))
    return 1;
  if (is_one_of(key, {"false", "no", "off", "down", "offline", "inactive", "disabled", "outofservice",
                      "falsch", "faux"}))
    return 0;
  return std::nullopt;
}

void LinkAttributes::offer(LinkRole role, std::string_view value) {
  if (!role.matters()) return;
  value = trimmed(value);
  if (role.added) added_ = says_added(value);
  const bool percent = value.ends_with('%');
  std::string digits(trimmed(value.substr(0, value.size() - (percent ? 1 : 0))));
  if (digits.starts_with("0,")) digits[1] = '.';
  std::optional<double> number = parse_number(digits);
  if (!number) number = truth_value(value);
  const bool readable = number && std::isfinite(*number);
  if (role.liveness && !readable)
    text_.fail_at(
        offset_, "this link's delivery ratio or state is " + quote(value) + ", which is not a finite number");
  if (role.liveness) live_ = live_.value_or(false) || *number != 0;
  if (!role.weight) return;
  // A dead link often has no signal strength, so that error waits.
  if (!readable) unreadable_ = value;
  total_ += number.value_or(0) / (percent ? 100 : 1);
  ++weights_;
}

std::optional<double> LinkAttributes::weight() const {
  // A ratio of 0 still counts towards the mean of repeated links, if that is what --min-weight looks at.
  if (live_ == false && !(weights_ > 0 && is_liveness_name(weight_name(options_)))) return std::nullopt;
  if (!options_.min_weight) return 1;
  const std::string name = quote(weight_name(options_));
  if (weights_ == 0)
    text_.fail_at(offset_, "this link has no " + name + " to compare with " + option::min_weight());
  if (unreadable_)
    text_.fail_at(offset_, fmt::format("{} is {}, which is not a finite number", name, quote(*unreadable_)));
  return total_ / static_cast<double>(weights_);
}

}  // namespace iabc::reading
