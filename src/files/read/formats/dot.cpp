// DOT. Graphviz's own parser takes quadratic time on many attributes, and crashes on large subgraphs.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/formats/dot_attributes.hpp"

namespace iabc::reading {
namespace {

/// An edge between two subgraphs is a link for each pair of their nodes, so a small file can ask for very
/// many.
constexpr std::size_t most_implied_links = 50'000'000;

class DotReader {
 public:
  explicit DotReader(Draft& draft) : draft_(draft), tokens_(draft.text()), attributes_(draft) {}

  void read_graph() {
    const bool strict = tokens_.accept("strict");
    if (!tokens_.is("graph") && !tokens_.is("digraph"))
      draft_.text().fail_at(tokens_.offset(), "expected 'graph' or 'digraph'");
    directed_ = tokens_.is("digraph");
    // In a strict graph a repeated edge is the same edge, which matters only if attributes do.
    merges_ = strict && (draft_.needs_weights() || !draft_.options().where.empty() ||
                         draft_.text().content.find("dir") != std::string::npos);
    is_strict_ = strict;
    draft_.trust_names();
    if (strict) draft_.set_listing(Listing::without_repeats);
    tokens_.advance();
    if (tokens_.is_id()) tokens_.advance();
    Subgraph root;
    read_body(root, 0);
    draft_.declare(directed_ ? Way::one_way : Way::two_way);
    for (const auto& [named, edge] : merged_)
      attributes_.add_links({&named.first.from, 1}, {&named.first.to, 1}, edge, directed_);
    if (!whole_word_.empty())
      draft_.warn(quote(whole_word_) + " was read as one name, though without quotes Graphviz cuts it up");
    attributes_.finish(nodes_);
    if (tokens_.is("strict") || tokens_.is("graph") || tokens_.is("digraph"))
      return draft_.warn("only the first of the file's graphs was read");
    if (tokens_.kind() != DotTokens::Kind::end && !tokens_.is(";")) tokens_.fail();
  }

 private:
  struct Subgraph {
    DotNode node_defaults;
    DotEdge edge_defaults;
    /// Stretches of `mentions_`, one for each time that it was opened.
    std::vector<std::pair<std::size_t, std::size_t>> stretches;
    std::map<std::string, std::shared_ptr<Subgraph>> named;
  };
  struct End {
    std::vector<NodeId> nodes;
    /// A subgraph stands for the nodes that it has when the statement ends, and a named one may reopen.
    std::shared_ptr<const Subgraph> subgraph;
  };

  void expect(std::string_view symbol) {
    if (!tokens_.accept(symbol)) tokens_.fail();
  }

  std::string take_id() {
    if (!tokens_.is_id() || tokens_.is("node") || tokens_.is("edge") || tokens_.is("graph") ||
        tokens_.is("digraph") || tokens_.is("subgraph") || tokens_.is("strict"))
      tokens_.fail();
    std::string id = tokens_.spelling();
    if (tokens_.is_in_pieces() && whole_word_.empty()) whole_word_ = id;
    tokens_.advance();
    return id;
  }

  void spend(std::size_t links) {
    implied_links_ += links;
    if (implied_links_ > most_implied_links)
      draft_.text().fail_at(tokens_.offset(),
                            fmt::format("edges between subgraphs make more than the limit of {}",
                                        counted(most_implied_links, "link")));
  }

  void read_body(Subgraph& graph, std::size_t depth) {
    if (depth > max_nesting) draft_.text().fail_nesting_at(tokens_.offset());
    const std::size_t first = mentions_.size();
    expect("{");
    while (!tokens_.accept("}")) {
      read_statement(graph, depth);
      tokens_.accept(";");
    }
    graph.stretches.emplace_back(first, mentions_.size());
  }

  template <class Target>
  void read_attributes(Target& target) {
    while (tokens_.accept("[")) {
      while (!tokens_.accept("]")) {
        const std::string key = take_id();
        expect("=");
        if (!tokens_.is_id()) tokens_.fail();
        attributes_.set(target, key, tokens_);
        take_id();
        if (!tokens_.accept(",")) tokens_.accept(";");
      }
    }
  }

  void read_statement(Subgraph& graph, std::size_t depth) {
    DotNode ignored;
    if (tokens_.is("node") || tokens_.is("edge") || tokens_.is("graph")) {
      const bool of_edges = tokens_.is("edge");
      DotNode& target = tokens_.is("node") ? graph.node_defaults : ignored;
      tokens_.advance();
      if (!tokens_.is("[")) tokens_.fail();
      return of_edges ? read_attributes(graph.edge_defaults) : read_attributes(target);
    }
    const std::size_t offset = tokens_.offset();
    const bool starts_with_subgraph = tokens_.is("subgraph") || tokens_.is("{");
    std::optional<std::string> first_id = starts_with_subgraph ? std::nullopt : std::optional(take_id());
    if (first_id && tokens_.accept("=")) {
      take_id();
      return;
    }
    std::vector<End> ends{read_end(graph, depth, first_id)};
    while (tokens_.accept(directed_ ? "->" : "--")) ends.push_back(read_end(graph, depth, std::nullopt));
    if (ends.size() > 1) return read_edges(graph, ends, offset);
    DotNode stated;
    read_attributes(stated);
    for (const NodeId node : ends[0].nodes) nodes_[node].overlay(stated);
  }

  /// A subgraph, or nodes with commas between them. `id` is the first node, if it has been taken.
  End read_end(Subgraph& graph, std::size_t depth, std::optional<std::string> id) {
    if (!id && (tokens_.is("subgraph") || tokens_.is("{"))) return {{}, read_subgraph(graph, depth)};
    std::vector<NodeId> nodes;
    do {
      nodes.push_back(draft_.node(id ? *std::exchange(id, std::nullopt) : take_id()));
      nodes_.resize(draft_.node_count(), graph.node_defaults);
      if (depth > 0) mentions_.push_back(nodes.back());
      for (int port = 0; port < 2 && tokens_.accept(":"); ++port) take_id();
    } while (tokens_.accept(","));
    return {std::move(nodes), nullptr};
  }

  std::shared_ptr<Subgraph> read_subgraph(Subgraph& parent, std::size_t depth) {
    auto graph = std::make_shared<Subgraph>(Subgraph{parent.node_defaults, parent.edge_defaults, {}, {}});
    if (tokens_.accept("subgraph") && tokens_.is_id())
      graph = parent.named.try_emplace(take_id(), graph).first->second;
    read_body(*graph, depth + 1);
    return graph;
  }

  std::vector<NodeId> nodes_of(End end) {
    if (!end.subgraph) return std::move(end.nodes);
    std::vector<NodeId> members;
    for (const auto& [first, last] : end.subgraph->stretches) {
      spend(1 + last - first);
      members.insert(members.end(), mentions_.begin() + static_cast<std::ptrdiff_t>(first),
                     mentions_.begin() + static_cast<std::ptrdiff_t>(last));
    }
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    return members;
  }

  void read_edges(const Subgraph& graph, std::span<End> ends, std::size_t offset) {
    DotEdge stated;
    read_attributes(stated);
    DotEdge edge = graph.edge_defaults;
    edge.overlay(stated);
    edge.offset = offset;
    std::vector<NodeId> heads = nodes_of(std::move(ends[0]));
    for (End& end : ends.subspan(1)) {
      const std::vector<NodeId> tails = std::exchange(heads, nodes_of(std::move(end)));
      const std::size_t pairs = tails.size() * heads.size();
      const NodeId key = is_strict_ ? 0 : DotAttributes::key_of(stated);
      const bool merges = merges_ || key != 0;
      if (pairs > 1) spend(pairs * (merges || draft_.needs_weights() ? 10 : 1));
      if (!merges) attributes_.add_links(tails, heads, edge, directed_);
      for (std::size_t pair = 0; merges && pair < pairs; ++pair) {
        const Link link{tails[pair / heads.size()], heads[pair % heads.size()]};
        const auto reverse = directed_ ? merged_.end() : merged_.find({{link.to, link.from}, key});
        (reverse != merged_.end() ? reverse : merged_.try_emplace({link, key}, edge).first)
            ->second.overlay(stated);
      }
    }
  }

  Draft& draft_;
  DotTokens tokens_;
  DotAttributes attributes_;
  bool directed_ = false;
  bool is_strict_ = false;
  bool merges_ = false;
  std::vector<DotNode> nodes_;
  /// Each node that was named inside a subgraph, in order.
  std::vector<NodeId> mentions_;
  /// By their ends and their key.
  std::map<std::pair<Link, NodeId>, DotEdge> merged_;
  /// The first name that Graphviz would read as several.
  std::string whole_word_;
  std::size_t implied_links_ = 0;
};

bool is_dot(std::string_view content) {
  const std::string head = lower_case(significant_part(content).substr(0, 4096));
  const auto starts_with_word = [&](std::string_view word) {
    return head.starts_with(word) && head.size() > word.size() &&
           std::string_view(" \t\n{[\"/").find(head[word.size()]) != std::string_view::npos;
  };
  const std::size_t brace = head.find('{');
  const bool has_block =
      brace != std::string::npos && !head.substr(brace).starts_with("{'") && !head.starts_with("graph =");
  return has_block &&
         (starts_with_word("graph") || starts_with_word("digraph") || starts_with_word("strict"));
}

void read_dot(Draft& draft) { DotReader(draft).read_graph(); }

}  // namespace

const Format format::dot{.name = "dot", .kind = Format::Kind::syntax, .recognises = is_dot, .read = read_dot};

}  // namespace iabc::reading
