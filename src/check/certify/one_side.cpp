#include "check/certify/one_side.hpp"

#include "check/methods/dead_nodes.hpp"
#include "check/methods/search.hpp"

namespace iabc::solver {
namespace {

bool is_refuted_by_peeling(const Graph& graph, const Question& question, std::span<const NodeId> avoided,
                           Scribe& scribe) {
  Assignment assignment(graph, question, &scribe);
  if (!assignment.keep_one_side(avoided)) return true;
  scribe.write(Scribe::Step::no_room);
  return assignment.possible(0) == 0;
}

bool refute_one_side(const Graph& graph, const Question& question, std::span<const NodeId> avoided,
                     Scribe& scribe, Audit& audit, const Deadline& deadline) {
  constexpr std::uint64_t effort_between_looks = 4'000'000;
  // On millions of nodes each of the first steps takes tenths of a second. A small proof is always begun.
  const auto is_too_late = [&] { return graph.size() > 100'000 && deadline.passed(); };
  if (is_too_late()) return false;
  // Peeling is mostly enough, and needs a small part of a search's memory.
  if (Scribe draft; is_refuted_by_peeling(graph, question, avoided, draft)) {
    audit.take(scribe.take());
    audit.take(draft.take());
    return true;
  }
  if (is_too_late()) return false;
  const Symmetry none;
  Search search(graph, question, none, &scribe);
  if (is_too_late()) return false;
  search.seek_one_side(avoided);
  for (Subproblem path;;) {
    const Search::Outcome outcome = search.run(path, 1, effort_between_looks, deadline);
    if (outcome == Search::Outcome::solved)
      throw std::logic_error("a side avoids nodes that were proved to reach all");
    audit.take(scribe.take());
    if (outcome == Search::Outcome::closed) return true;
    if (deadline.passed()) return false;
  }
}

/// If any node reaches all the others, so does the last from which a sweep has to start anew.
NodeId last_start(const Graph& graph, bool by_trust) {
  std::vector<bool> is_reached(graph.size());
  NodeId start = 0;
  for (NodeId node = 0; node < graph.size(); ++node) {
    if (is_reached[node]) continue;
    is_reached[start = node] = true;
    for (std::vector<NodeId> waiting{node}; !waiting.empty();) {
      const NodeId sender = waiting.back();
      waiting.pop_back();
      if (by_trust && !graph.trust().has(sender)) continue;
      for (const NodeId receiver : graph.receivers(sender)) {
        if (!is_reached[receiver]) waiting.push_back(receiver);
        is_reached[receiver] = true;
      }
    }
  }
  return start;
}

}  // namespace

// Like the core itself, it takes no account of trust, and counts removed senders against the threshold.
bool prove_from_core(const Graph& graph, const Question& question, std::span<const NodeId> core, Audit& audit,
                     const Deadline& deadline) {
  Scribe scribe;
  scribe.write(Scribe::Step::clique, {1, core.size()});
  scribe.write_list(core);
  std::optional<Graph> untrusting;
  if (!graph.trust().empty()) untrusting.emplace(graph.network());
  return refute_one_side(untrusting ? *untrusting : graph,
                         with_dead_as_removed(question.without_local_budget(), {}), core, scribe, audit,
                         deadline);
}

bool prove_from_source(const Graph& graph, const Question& question, bool by_trust, Audit& audit,
                       const Deadline& deadline) {
  const NodeId source = last_start(graph, by_trust);
  Scribe scribe;
  scribe.write(Scribe::Step::clique, {0, 1, source});
  return refute_one_side(graph, question, {&source, 1}, scribe, audit, deadline);
}

bool certify_leaders(const Network& network, const std::vector<NodeId>& leaders, std::uint32_t r,
                     const SearchOptions& options) {
  const Deadline deadline(options.time_limit_seconds, options.cancel);
  Audit audit({{&network, 1}, {.kind = Inquiry::Kind::robustness_level, .r = r, .leaders = leaders}},
              options.certificate, deadline);
  Scribe scribe;
  if (r > 0 && !refute_one_side(Graph(network), robustness_question(r, 1), leaders, scribe, audit,
                                deadline.with_grace()))
    return false;
  return audit.finish_and_save();
}

}  // namespace iabc::solver
