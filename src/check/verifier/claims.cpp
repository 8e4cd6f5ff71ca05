#include "check/verifier/claims.hpp"

#include <algorithm>

#include "core/threat/phrases.hpp"

namespace iabc {
namespace {

/// In the order of `Claim::Kind`.
constexpr std::array claimed_models{Model::link, Model::link_local, Model::node, Model::malicious,
                                    Model::node_local};

}  // namespace

certificate::Claim claim_of(const Inquiry& inquiry, std::optional<Rule> rule) {
  using certificate::Claim;
  const auto model = std::ranges::find(claimed_models, inquiry.model);
  if (model == claimed_models.end())
    throw std::logic_error("the checker of certificates does not know this model");
  return {inquiry.is_about_faults() ? static_cast<Claim::Kind>(model - claimed_models.begin())
                                    : Claim::robustness,
          inquiry.faults,
          inquiry.r,
          inquiry.s,
          inquiry.lose,
          inquiry.miss,
          inquiry.lag,
          rule == Rule::trimmed,
          {inquiry.trusted.begin(), inquiry.trusted.end()},
          {inquiry.leaders.begin(), inquiry.leaders.end()}};
}

Inquiry inquiry_of(const certificate::Claim& claim) {
  const auto count = [](std::int64_t number) { return static_cast<std::uint32_t>(number); };
  const bool is_about_faults = claim.kind != certificate::Claim::robustness;
  return {is_about_faults ? Inquiry::Kind::check : Inquiry::Kind::robustness_level,
          is_about_faults ? claimed_models.at(claim.kind) : Model::link,
          count(claim.faults),
          count(claim.r),
          count(claim.s),
          count(claim.lose),
          {claim.leaders.begin(), claim.leaders.end()},
          count(claim.miss),
          count(claim.lag),
          {claim.trusted.begin(), claim.trusted.end()}};
}

certificate::Windows links_of_windows(std::span<const Network> windows) {
  certificate::Windows all;
  for (const Network& window : windows) {
    all.emplace_back().reserve(window.link_count());
    for (NodeId node = 0; node < window.node_count(); ++node) {
      for (const NodeId sender : window.senders(node)) all.back().emplace_back(sender, node);
    }
  }
  return all;
}

std::string property_phrase(const Inquiry& inquiry, bool has_it) {
  if (inquiry.is_about_faults())
    return (has_it ? "tolerates " : "does not tolerate ") + faults_phrase(threat_of(inquiry));
  return (has_it ? "is " : "is not ") + robust_phrase(inquiry.r, inquiry.s, inquiry.leaders.size()) +
         losses_phrase(inquiry.lose);
}

}  // namespace iabc
