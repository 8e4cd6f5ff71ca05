#include "simulate/post/loss_rates.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/network/refusal.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

void require_share(double share) {
  if (share >= 0 && share < 1) return;
  const bool is_count = share >= 1 && share <= max_nodes && share == std::floor(share);
  throw InputError(fmt::format(
      "{} takes the share of messages that are lost, from 0 to below 1, such as 0.2{}", option::loss(),
      is_count ? fmt::format("; for {} that may die, use {}",
                             counted(static_cast<std::size_t>(share), "node"), option::lose(share))
               : ""));
}

/// Parallel links get their mean.
std::vector<DeliveryRatio> one_for_each_link(std::vector<DeliveryRatio> ratios) {
  std::ranges::stable_sort(ratios, {}, &DeliveryRatio::link);
  std::vector<DeliveryRatio> means;
  double count = 0;
  for (const DeliveryRatio& each : ratios) {
    if (means.empty() || means.back().link != each.link) {
      means.push_back(each);
      count = 0;
    }
    means.back().ratio += (each.ratio - means.back().ratio) / ++count;
  }
  return means;
}

}  // namespace

Loss parse_loss(std::string_view word) {
  if (word == "measured") return Loss::measured();
  const std::optional<double> share = parse_number(word);
  if (!share)
    throw InputError(
        fmt::format("{} takes a share such as 0.2, or 'measured', not {}", option::loss(), quote(word)));
  if (*share != 1) require_share(*share);  // A cluster may lose everything.
  return *share;
}

namespace simulation {

LossRates::LossRates(const Network& network, Loss loss, std::optional<double> burst)
    : loss_(loss), burst_(burst) {
  require_share(loss_.share);
  if (burst_) option::burst.require_fit(*burst_);
  if (burst_ && !loss_.happens()) throw InputError(option::burst() + " needs " + option::loss() + " above 0");
  // Between two bursts, a link is up for at least a round.
  if (const double least = loss_.share / (1 - loss_.share); burst_ && *burst_ * (1 + 1e-9) < least)
    throw InputError(fmt::format(
        "a link that loses {:g} of its messages is down for at least {:.3g} rounds on average; raise {}",
        loss_.share, least, option::burst()));
  if (!loss_.is_measured) return;
  if (network.origin().delivery_ratios) ratios_ = one_for_each_link(network.origin().delivery_ratios());
  if (ratios_.empty())
    refuse(network,
           fmt::format("{} needs each link's delivery ratio: a column or attribute called pdr, prr or "
                       "delivery, or the one that {} and {} go by",
                       option::loss("measured"), option::weight(), option::min_weight()));
  const auto given = static_cast<std::ptrdiff_t>(ratios_.size());
  for (std::ptrdiff_t index = 0; network.direction() == Direction::undirected && index < given; ++index) {
    const DeliveryRatio back{{ratios_[index].link.to, ratios_[index].link.from}, ratios_[index].ratio};
    if (!std::ranges::binary_search(ratios_.begin(), ratios_.begin() + given, back.link, {},
                                    &DeliveryRatio::link))
      ratios_.push_back(back);
  }
  std::ranges::sort(ratios_, {}, &DeliveryRatio::link);
}

LossRates::Chances LossRates::of(Link link, const Network& network) const {
  double share = loss_.share;
  if (loss_.is_measured) {
    const auto found = std::ranges::lower_bound(ratios_, link, {}, &DeliveryRatio::link);
    if (found == ratios_.end() || found->link != link)
      refuse(network, fmt::format("the link from {} to {} has no delivery ratio, which {} needs",
                                  quote(network.name(link.from)), quote(network.name(link.to)),
                                  option::loss("measured")));
    if (!(found->ratio >= 0 && found->ratio <= 1))
      refuse(network,
             fmt::format(
                 "the link from {} to {} has {:g} for its delivery ratio, and {} needs a share from 0 to 1",
                 quote(network.name(link.from)), quote(network.name(link.to)), found->ratio,
                 option::loss("measured")));
    share = 1 - found->ratio;
  }
  if (!burst_ || share >= 1) return {share, share, share};
  // A link that loses too much for such short bursts gets the shortest that it can have.
  const double to_recover = std::min(1 / *burst_, share > 0 ? (1 - share) / share : 1);
  return {share, to_recover * share / (1 - share), 1 - to_recover};
}

std::vector<LossyLink> lossy_links(const Network& network, const LossRates& rates) {
  std::vector<LossyLink> links;
  links.reserve(network.link_count());
  for (NodeId node = 0; node < network.node_count(); ++node) {
    for (const NodeId sender : network.senders(node)) links.emplace_back(rates.of({sender, node}, network));
  }
  return links;
}

}  // namespace simulation
}  // namespace iabc
