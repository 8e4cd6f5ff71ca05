#include "files/read/draft/link_sieve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "iabc/options.hpp"

namespace iabc::reading {

std::string weight_name(const ReadOptions& options) {
  return options.weight.empty() ? "weight" : options.weight;
}

LinkSieve::LinkSieve(const ReadOptions& options)
    : options_(options), conditions_(conditions_in(options)), shown_(conditions_.size()) {
  for (std::size_t index = 0; index < conditions_.size(); ++index)
    met_by_blank_ |= (conditions_[index].admits("") ? 1U : 0U) << index;
}

Attribute& LinkSieve::attribute(std::string_view name, std::size_t number, std::optional<Topic> topic) {
  const NodeId place = names_.add(name);
  if (place == attributes_.size()) {
    if (!topic) topic = topic_of(name);
    Attribute& fresh =
        attributes_.emplace_back(Attribute{.name = std::string(name), .tally = ValueTally(*topic)});
    fresh.is_weight =
        (options_.min_weight || options_.max_weight) && lower_case(name) == lower_case(weight_name(options_));
    fresh.is_liveness = is_liveness_name(name);
    fresh.is_ratio = fresh.is_liveness && is_ratio_name(name);
    fresh.is_added = name == "added";
    fresh.is_cost = topic == Topic::cost || (fresh.is_weight && options_.max_weight);
    if (fresh.is_weight || fresh.is_liveness || fresh.is_added) fresh.tally.close();
  }
  Attribute& known = attributes_[place];
  for (std::size_t index = 0; index < conditions_.size(); ++index) {
    if (!conditions_[index].is_about(name, number)) continue;
    // The user has said what its values mean.
    known.conditions |= 1U << index;
    known.is_liveness = false;
    known.tally.close();
  }
  return known;
}

void LinkSieve::Passage::judge(const Attribute& attribute, std::string_view value) {
  constexpr std::size_t most_shown = 8;
  for (std::size_t index = 0; index < sieve_.conditions_.size(); ++index) {
    if ((attribute.conditions >> index & 1U) == 0) continue;
    seen_ |= 1U << index;
    met_ |= (sieve_.conditions_[index].admits(value) ? 1U : 0U) << index;
    std::vector<std::string>& shown = sieve_.shown_[index];
    if (shown.size() < most_shown && std::ranges::count(shown, value) == 0) shown.emplace_back(value);
  }
  sieve_.ever_met_ |= met_;
}

Fate LinkSieve::Passage::fate() const {
  const auto all = static_cast<std::uint32_t>((std::uint64_t{1} << sieve_.conditions_.size()) - 1);
  const std::uint32_t excused = ~seen_ & (is_row_ ? all : sieve_.met_by_blank_);
  if (!is_row_) sieve_.ever_met_ |= excused;
  return (met_ | excused) == all ? fate_ : Fate::unwanted;
}

void LinkSieve::Passage::admit() const {
  sieve_.free_links_ += is_row_ ? 0 : 1;
  for (const auto& [tally, number] : std::span(values_).first(waiting_)) tally->count(number);
}

void LinkSieve::require_conditions_met(const Text& text) const {
  for (std::size_t index = 0; index < conditions_.size(); ++index) {
    const std::string column = quote(conditions_[index].column);
    if (shown_[index].empty()) {
      std::vector<std::string> names(attributes_.size());
      std::ranges::transform(attributes_, names.begin(), &Attribute::name);
      text.fail(0, fmt::format("{} names {}, and the links have {}", option::where(), column,
                               names.empty() ? "no columns or attributes" : "only " + quoted_list(names)));
    }
    if ((ever_met_ >> index & 1U) == 0)
      text.fail(0, fmt::format("{} leaves nothing, since the values of {} are such as {}", option::where(),
                               column, quoted_list(shown_[index])));
  }
}

std::optional<Doubt> LinkSieve::doubt() const {
  for (const Attribute& each : attributes_) {
    if (auto found = each.tally.doubt(each.name, free_links_)) return found;
  }
  return std::nullopt;
}

}  // namespace iabc::reading
