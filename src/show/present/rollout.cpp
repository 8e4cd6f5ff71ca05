#include "show/present/rollout.hpp"

#include <fmt/format.h>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "show/present/phrases.hpp"

namespace iabc::present {
namespace {

std::string listed_names(const char* label, const std::vector<std::string>& names) {
  return names.empty()
             ? ""
             : paragraph(fmt::format("{}: {}", label, printable(fmt::format("{}", fmt::join(names, ", ")))));
}

std::vector<std::string> spelled_out(const Network& network, const std::vector<NodeId>& nodes) {
  std::vector<std::string> names;
  names.reserve(nodes.size());
  for (const NodeId node : nodes) names.push_back(network.name(node));
  return names;
}

std::string meanwhile_text(const Deployment& done, const Rollout& rollout) {
  const std::string faults = faults_phrase(threat_of(done.advice.check));
  if (rollout.verdict != Verdict::holds)
    return paragraph(fmt::format(
        "Until they all have it, only the range is guaranteed{}: the links that both networks have {} {}. To "
        "keep "
        "the guarantee, add the new links in one update and remove the old ones in the next.",
        done.schedule.levels > 0 ? ", and a node may be confirmed wrongly" : "",
        rollout.verdict == Verdict::fails ? "do not tolerate" : "are not proved to tolerate", faults));
  return paragraph(fmt::format(
      "Meanwhile, the links that both networks have tolerate {}.{} The count of rounds, and any estimate, "
      "are for afterwards.",
      faults,
      rollout.added.empty() && rollout.removed.empty() &&
              (rollout.revoked.empty() || has_faulty_nodes(done.checked_model))
          ? ""
          : " That guarantee is for the nodes that stay, while the others are switched off."));
}

}  // namespace

std::string rollout_text(const Network& network, const Deployment& done, const Rollout& rollout) {
  const std::size_t count = rollout.changed.size();
  if (count == 0) return "\nNo device needs a new file.\n" + listed_names("Switch off", rollout.removed);
  std::string lines = fmt::format("\n{} a new file, in any order, by {}.\n",
                                  count == network.node_count()
                                      ? fmt::format("All {} need", counted(count, "device"))
                                      : counted(count, "device") + (count == 1 ? " needs" : " need"),
                                  iso_time(rollout.overlap_ends_us));
  if (count < network.node_count()) lines += listed_names("Changed", spelled_out(network, rollout.changed));
  lines += listed_names("New", spelled_out(network, rollout.added)) +
           listed_names("Switch off", rollout.removed) + listed_names("Revoked", rollout.revoked);
  if (!rollout.revoked.empty())
    lines += paragraph(
        "A revoked device is shut out by each neighbour that has its new file. For the others it is a faulty "
        "node.");
  if (rollout.rotates_keys)
    lines += paragraph(
        "Every link has a new key. The old ones count until then, and nodes send under both. This needs "
        "nodes of iabc 0.3 or later.");
  return lines + meanwhile_text(done, rollout);
}

Json rollout_json(const Network& network, const Rollout& rollout) {
  return {{"changed", names_json(network, rollout.changed)},
          {"added_nodes", names_json(network, rollout.added)},
          {"removed", rollout.removed},
          {"revoked", rollout.revoked},
          {"rotate_keys", rollout.rotates_keys},
          {"overlap_ends_us", rollout.overlap_ends_us},
          {"rollout_verdict", verdict_json(rollout.verdict)}};
}

}  // namespace iabc::present
