// Collects what a reader finds, and applies the rules that all formats share: direction, weights,
// labels, self-loops and repeats.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "core/network/name_table.hpp"
#include "files/read/draft/link_sieve.hpp"
#include "files/read/draft/node_names.hpp"
#include "files/read/draft/position_fields.hpp"
#include "files/read/draft/ratios.hpp"
#include "files/read/draft/repeats.hpp"
#include "files/read/draft/timed_rows.hpp"
#include "files/read/draft/weights.hpp"
#include "files/text/text.hpp"
#include "iabc/options.hpp"
#include "iabc/read.hpp"

namespace iabc::reading {

/// A file may announce this many more nodes than it has bytes. Past that, a tiny file would take gigabytes.
inline constexpr std::size_t most_unlisted_nodes = 5'000'000;
/// Why a file of this size cannot announce so many nodes; empty if it can.
std::string node_count_objection(std::uint64_t count, std::size_t file_bytes);

inline std::string no_reverse_note() {
  return "no link has its reverse; if links run both ways, add " + option::undirected();
}

/// What the file says about a link's direction.
enum class Way { unstated, one_way, two_way };

class Draft {
 public:
  Draft(std::shared_ptr<const Text> text, ReadOptions options, std::shared_ptr<TimedRows> timed = nullptr,
        std::string format = "")
      : text_(std::move(text)),
        file_(text_->name),
        options_(std::move(options)),
        timed_(std::move(timed)),
        format_(std::move(format)) {}

  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  /// Nothing read yet, of the same text and with the same options.
  Draft fresh() const;
  const Text& text() const { return *text_; }
  Spot spot(std::size_t offset, std::size_t line) const { return {text_, offset, line}; }
  /// For a text inside the file, such as a sheet.
  void switch_to(std::shared_ptr<const Text> text) { text_ = std::move(text); }
  const ReadOptions& options() const { return options_; }
  /// For a reading that shows what another option would give.
  ReadOptions& options() { return options_; }
  /// Naming the format takes its plain reading, where the content alone would raise a question.
  bool may_ask() const { return options_.format.empty(); }
  /// Null unless snapshots are read. Links then go there, for the period that the reader has set, and the
  /// draft's own network has only the first ones.
  TimedRows* timed() const { return timed_.get(); }
  /// The first name given stands, so a workbook stays "xlsx" whatever its sheet holds.
  void name_format(std::string_view format);
  const std::string& inner_format() const { return inner_format_; }
  bool has_format() const { return !format_.empty(); }

  std::size_t node_count() const { return ids_.size(); }
  NodeId node(std::string_view id) { return ids_.add(options_.phases ? without_phases(id) : id); }
  std::optional<NodeId> find(std::string_view id) const { return ids_.find(id); }
  std::string_view id(NodeId node) const { return ids_[node]; }
  /// For formats that list their nodes: each once, and every link between two of them.
  NodeId declare_node(std::size_t offset, std::optional<std::string_view> id);
  NodeId declared_node(std::size_t offset, std::optional<std::string_view> id) const;
  /// The file lists its nodes, so even a name such as NaN is meant.
  void trust_names() { trusts_names_ = true; }
  /// The nodes are a grid's buses, whose names may end in their phases.
  void expect_phases() { expects_phases_ = true; }
  /// Adds this many nodes, named by number. A count past the limits is refused before any memory is taken.
  void number_nodes(std::uint64_t count, std::size_t line, std::uint32_t first = 1);
  /// For a file that counts its nodes and lists only those with links. `claim` says where it counts them.
  void honour_node_count(std::uint64_t count, std::size_t line, const std::string& claim);
  void label(NodeId node, std::string_view label);
  void place(NodeId node, const PositionFields& fields);

  /// Whether links are filtered, so that each needs a weight.
  bool needs_weights() const { return options_.min_weight || options_.max_weight; }
  /// A mention of the option that does so.
  std::string bound() const { return options_.min_weight ? option::min_weight() : option::max_weight(); }
  /// Fails if they are filtered. `subject` is such as "a pattern".
  void refuse_bounds(std::string_view subject, std::size_t line = 0) const;
  /// It goes by the options as they are when it is first asked for.
  LinkSieve& sieve() { return sieve_ ? *sieve_ : sieve_.emplace(options_); }
  /// For a reader that has looked at links which turn out not to be the network's.
  void forget_attributes() { sieve_.reset(); }
  /// A link that is not kept is counted, and its nodes stay.
  void link(NodeId from, NodeId to, Way way, const LinkState& state = 1);
  void leave_out(Fate fate) { ++left_out_.at(static_cast<std::size_t>(fate)); }
  bool has_left_out_links() const { return left_out_ != decltype(left_out_){}; }
  /// Whether every two nodes have a link, one way or the other.
  bool links_every_pair() const;
  void mark_added(Link link) { added_.push_back(link); }
  /// For an entry of a matrix, which with --parallel counts links.
  void link_by_entry(NodeId from, NodeId to, Way way, double entry);
  void set_listing(Listing listing) { listing_ = std::max(listing_, listing); }
  bool entries_count_links() const {
    return options_.parallel && !needs_weights() && listing_ != Listing::without_repeats;
  }
  /// The weights are delivery ratios, whatever they are called.
  void weigh_by_liveness() { weighs_by_liveness_ = true; }
  /// The direction of the file as a whole, which counts even if it has no links.
  void declare(Way way) { declared_ = way; }
  /// The file is of a `kind` whose rows normally receive, which matters unless it is symmetric.
  void doubt_direction(std::string kind) { receiving_kind_ = std::move(kind); }

  /// Links from different times are read as one network.
  void merge_times() { merges_times_ = true; }
  /// Stated in every answer.
  void assume(const std::string& assumption);
  /// Said once, at reading.
  void note(const std::string& note);
  /// Both, for an assumption that the user may not expect.
  void warn(const std::string& assumption);

  /// The first thing that the reader has left open, once it has seen the whole file.
  std::optional<Doubt> doubt() const;
  /// Lets go of the text before the links are indexed, which needs the room.
  LoadedNetwork finish() &&;
  /// As `finish`, but it raises no question.
  Network preview() &&;

 private:
  void keep(Link link, bool two_way);
  void account_for_links_left_out();
  void filter_by_weight();
  void settle_positions();
  void refuse_missing_name();
  void link_by_radius();
  void apply_labels();
  void warn_of_similar_names();
  void state_direction(bool all_two_way);
  void settle_repeats(bool undirected);
  Network index();
  std::vector<Link> added_links_in(const Network& network);
  void settle_direction(const Network& network);

  std::shared_ptr<const Text> text_;
  std::string file_;
  ReadOptions options_;
  std::shared_ptr<TimedRows> timed_;
  std::string format_;
  /// The last name given, such as that of a sheet's shape.
  std::string inner_format_;
  std::optional<LinkSieve> sieve_;
  NameTable ids_;
  bool trusts_names_ = false;
  bool expects_phases_ = false;
  /// Every position was given as a latitude and a longitude, even if they are not on the globe.
  bool has_only_degrees_ = true;
  std::vector<std::string> labels_;
  Placement placement_;
  std::vector<Link> one_way_;
  std::vector<Link> two_way_;
  std::vector<Link> added_;
  std::vector<WeightedLink> weighted_;
  Ratios ratios_{timed_ != nullptr};
  Way declared_ = Way::unstated;
  Listing listing_ = Listing::as_declared;
  bool any_unstated_ = false;
  bool merges_times_ = false;
  bool weighs_by_liveness_ = false;
  std::string receiving_kind_;
  std::size_t self_loops_ = 0;
  /// By fate.
  std::array<std::size_t, 5> left_out_{};
  std::vector<std::string> assumptions_;
  std::vector<std::string> notes_;
};

}  // namespace iabc::reading
