#include "check/methods/branching_style.hpp"

namespace iabc::solver {
namespace {

// All tuned on the networks of bench/field.py, whose rings are the same under every seed. Its OTHER_RINGS
// took no part in these numbers, and test the last two.
/// Grows a side from its members, who pay for each sender that stays out.
constexpr BranchingStyle outwards{0.62F, 1.25F, 1.5F, -0.55F, 1.35F};
/// Where neighbours hear nearly the same nodes, growing tries each order of them at a border before it comes
/// to the next. Members that are far apart find all borders first, and the bound adds up what those cost.
constexpr BranchingStyle far_apart{0.3F, 1.35F, -2.8F, -0.8F, 2.5F};
/// Along one-way links the sides take turns, so each new member is best placed beside the other side.
constexpr BranchingStyle in_turns{0.5F, 1.2F, -2.5F, 1.8F, 2};

/// Whether a node typically has a sender that hears its other senders, far beyond what chance would give.
bool has_near_twins(const Graph& graph) {
  const NodeId step = graph.size() / 16 + 1;
  std::int64_t links = 0;
  std::int64_t unshared = 0;
  for (NodeId node = 0; node < graph.size(); node += step) {
    const auto senders = graph.senders(node);
    std::int64_t fewest = std::ssize(senders);
    for (const NodeId twin : senders)
      fewest = std::min(fewest, std::ranges::count_if(senders, [&](NodeId sender) {
                          return sender != twin && graph.sender_mask(twin)[sender] == 0;
                        }));
    links += std::ssize(senders);
    unshared += fewest;
  }
  const double density = static_cast<double>(graph.network().link_count()) / (graph.size() * graph.size());
  return static_cast<double>(unshared) < 0.1 * (1 - density) * static_cast<double>(links);
}

/// The share of the links whose reverse is one too.
double share_returned(const Graph& graph) {
  std::size_t returned = 0;
  for (NodeId node = 0; node < graph.size(); ++node)
    returned += std::ranges::count_if(graph.senders(node),
                                      [&](NodeId sender) { return graph.receiver_mask(node)[sender] != 0; });
  return static_cast<double>(returned) / static_cast<double>(graph.network().link_count());
}

}  // namespace

BranchingStyle style_for(const Graph& graph, const Question& question) {
  const bool pays_nodes = question.relief == Relief::removal || question.relief == Relief::exemption;
  const bool spends_nodes = pays_nodes || (question.relief == Relief::links && question.lost > 0);
  if (!spends_nodes || !graph.is_dense() || !has_near_twins(graph)) return outwards;
  const double returned = share_returned(graph);
  if (returned >= 0.5) return pays_nodes ? far_apart : outwards;
  BranchingStyle style = pays_nodes ? in_turns : outwards;
  // Unless nodes are removed, a side need not go around if links lead back, or if many nodes are exempt.
  style.takes_strides =
      question.relief == Relief::removal || (returned < 0.1 && question.budget <= question.threshold);
  return style;
}

}  // namespace iabc::solver
