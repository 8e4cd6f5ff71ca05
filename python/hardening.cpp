// Adding links, as Python sees it.
#include "bindings.hpp"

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

}  // namespace

std::optional<std::vector<Candidate>> candidates_in(const Offers& offers) {
  if (!offers) return std::nullopt;
  std::vector<Candidate> candidates;
  for (const auto& [from, to, cost] : *offers) candidates.push_back({{from, to}, cost});
  return candidates;
}

void bind_hardening(py::module_& module) {
  module.def("harden", &answer_harden);
  module.def("least_radius", [](const Network& network, const Keywords& given) {
    return searching(given, [&, threat = threat_in(given)](const SearchOptions& limits) {
      return reply(network, least_radius_under(network, threat, limits));
    });
  });
}

}  // namespace iabc::python
