// Adding links or trust, as Python sees it.
#include "bindings.hpp"
#include "iabc/trust.hpp"

namespace iabc::python {
namespace {

std::pair<Reply, Figure> answer_harden(const Network& network, const Offers& offers, const Keywords& given) {
  const Threat threat = threat_in(given);
  HardenOptions options = filled<option::LinkLimits, option::Quickening>(given, under<HardenOptions>(threat));
  options.candidates = candidates_in(offers);
  options.until_stalled = !has(given, option::time_limit);
  std::optional<std::uint32_t> r;
  std::uint32_t s = 1;
  take(given, option::r, r);
  take(given, option::s, s);
  return searching(given, [&](const SearchOptions& limits) {
    options.search = limits;
    const HardenResult result =
        r ? harden_robustness(network, *r, s, options) : harden(network, threat.faults(), options);
    return std::pair(reply(network, result), Figure{[result](const Network& drawn, const auto&, auto) {
                       return draw_repair(drawn, result);
                     }});
  });
}

using NodeOffers = std::vector<std::pair<NodeId, double>>;

/// With snapshots, the network has their nodes.
std::pair<Reply, Figure> answer_trust(const Network& network, const std::optional<Snapshots>& snapshots,
                                      const std::optional<NodeOffers>& offers, const Keywords& given) {
  const Threat threat = threat_in(given);
  const Repetition repetition = filled<option::Repeating>(given, Repetition());
  TrustOptions options{.until_stalled = !has(given, option::time_limit)};
  if (offers) {
    std::vector<NodeCandidate>& candidates = options.candidates.emplace();
    for (const auto& [node, cost] : *offers) candidates.push_back({node, cost});
  }
  return searching(given, [&](const SearchOptions& limits) {
    options.search = limits;
    const TrustResult result = snapshots ? harden_trust(*snapshots, threat, repetition, options)
                                         : harden_trust(network, threat, options);
    return std::pair(reply(network, result),
                     Figure{[snapshots, result](const Network& drawn, const auto&, auto) {
                       return draw_trust(snapshots ? snapshots->merged() : drawn, result);
                     }});
  });
}

NodeOffers read_node_offers(const std::string& path, const Network& network) {
  NodeOffers offers;
  for (const auto& [node, cost] : read_node_candidates(path, network)) offers.emplace_back(node, cost);
  return offers;
}

}  // namespace

std::optional<std::vector<Candidate>> candidates_in(const Offers& offers) {
  if (!offers) return std::nullopt;
  std::vector<Candidate> candidates;
  for (const auto& [from, to, cost] : *offers) candidates.push_back({{from, to}, cost});
  return candidates;
}

void bind_hardening(py::module_& module) {
  module.def("harden", &answer_harden);
  module.def("harden_trust", &answer_trust);
  module.def("read_node_candidates", &read_node_offers);
  module.def("least_radius", [](const Network& network, const Keywords& given) {
    return searching(given, [&, threat = threat_in(given)](const SearchOptions& limits) {
      return reply(network, least_radius_under(network, threat, limits));
    });
  });
}

}  // namespace iabc::python
