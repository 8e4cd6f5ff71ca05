#include "files/read/draft/link_attributes.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/support/words.hpp"

namespace iabc::reading {
namespace {

/// Nothing unless it is finite.
std::optional<double> amount_in(std::string_view value) {
  const bool percent = value.ends_with('%');
  std::string digits(trimmed(value.substr(0, value.size() - (percent ? 1 : 0))));
  if (digits.starts_with("0,")) digits[1] = '.';
  std::optional<double> number = parse_number(digits);
  if (!number) number = truth_value(value);
  return number && std::isfinite(*number) ? std::optional(*number / (percent ? 100 : 1)) : std::nullopt;
}

}  // namespace

void LinkAttributes::offer(Attribute& attribute, std::string_view value) {
  if (!attribute.matters()) return;
  value = trimmed(value);
  if (attribute.is_added) added_ = says_added(value);
  if (attribute.is_liveness) offer_liveness(value);
  if (attribute.is_ratio) offer_ratio(value);
  if (attribute.is_weight) offer_weight(value);
  passage_.offer(attribute, value, [&] { return draft_.spot(offset_, 0); });
}

void LinkAttributes::offer_weight(std::string_view value) {
  if (!draft_.needs_weights()) return;
  const auto amount = amount_in(trimmed(value));
  if (!amount) unreadable_weight_ = trimmed(value);
  is_infinite_ |= !amount && draft_.options().max_weight && says_infinite(trimmed(value));
  total_ += amount.value_or(0);
  ++weights_;
}

void LinkAttributes::offer_liveness(std::string_view value) {
  const auto amount = amount_in(trimmed(value));
  if (!amount) unreadable_liveness_ = trimmed(value);
  live_ = live_.value_or(false) || amount != 0;
}

void LinkAttributes::offer_ratio(std::string_view value) {
  const auto amount = amount_in(trimmed(value));
  if (amount) ratio_ = ratio_.value_or(0) + (*amount - ratio_.value_or(0)) / static_cast<double>(++ratios_);
}

LinkState LinkAttributes::state() const { return state_without_ratio().with_ratio(ratio_); }

LinkState LinkAttributes::state_without_ratio() const {
  if (const Fate fate = passage_.fate(); fate != Fate::kept) return fate;
  if (is_infinite_) return Fate::unreachable;
  const Text& text = draft_.text();
  if (unreadable_liveness_)
    text.fail_at(offset_, "this link's delivery ratio or state is " + quote(*unreadable_liveness_) +
                              ", which is not a finite number");
  // A ratio of 0 still counts towards the mean of repeated links, if that is what the bounds look at.
  if (live_ == false && !(weights_ > 0 && is_liveness_name(weight_name(draft_.options())))) return Fate::dead;
  passage_.admit();
  if (!draft_.needs_weights()) return 1;
  const auto name = [&] { return quote(weight_name(draft_.options())); };
  if (weights_ == 0)
    text.fail_at(offset_, "this link has no " + name() + " to compare with " + draft_.bound());
  if (unreadable_weight_)
    text.fail_at(offset_,
                 fmt::format("{} is {}, which is not a finite number", name(), quote(*unreadable_weight_)));
  return total_ / static_cast<double>(weights_);
}

}  // namespace iabc::reading
