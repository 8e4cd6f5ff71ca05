#include "iabc/threat.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "core/network/refusal.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/options.hpp"

namespace iabc {

std::string_view to_string(Model model) { return traits_of(model).name; }

Model parse_model(std::string_view name) { return static_cast<Model>(choose("model", name, model_names())); }

std::vector<std::string_view> model_names() {
  std::vector<std::string_view> names;
  while (!to_string(static_cast<Model>(names.size())).empty())
    names.push_back(to_string(static_cast<Model>(names.size())));
  return names;
}

// The one place that allows or refuses a combination.
Threat::Threat(Parts parts) : parts_(std::move(parts)) {
  if (to_string(model()).empty()) throw InputError("there is no such model");
  std::ranges::sort(parts_.trusted);
  parts_.trusted.erase(std::unique(parts_.trusted.begin(), parts_.trusted.end()), parts_.trusted.end());
  if (lose() > 0 && !leaders().empty())
    throw InputError(fmt::format("{} and {} cannot be combined; to see a death in a run, use {}",
                                 option::lose(), option::leaders(), option::kill()));
}

Threat Threat::with_faults(std::uint32_t faults) const {
  Parts changed = parts_;
  changed.faults = faults;
  return Threat(std::move(changed));
}

Threat Threat::trusting(std::vector<NodeId> nodes) const {
  Parts changed = parts_;
  changed.trusted = std::move(nodes);
  return Threat(std::move(changed));
}

Threat Threat::losing(std::uint32_t nodes) const {
  Parts changed = parts_;
  changed.lose = nodes;
  return Threat(std::move(changed));
}

void Threat::require_fit(const Network& network) const {
  if (lose() > 0 && network.node_count() < std::uint64_t{lose()} + 2)
    refuse(network,
           fmt::format("losing {} of {} leaves fewer than two to agree; lower {}", grouped_digits(lose()),
                       counted(network.node_count(), "node"), option::lose()));
  if (!leaders().empty()) checked_leaders(network, leaders());
  if (!trusted().empty() && trusted().back() >= network.node_count())
    refuse(network, "a trusted node is not a node of the network");
}

}  // namespace iabc
