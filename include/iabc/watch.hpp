/// @file
/// What a running fleet's results come to, period by period. docs/watching.md has the rules.
#pragma once

#include <deque>

#include "iabc/check.hpp"

namespace iabc {

struct WatchedPeriod {
  std::uint64_t period = 0;
  std::uint64_t start_us = 0;
  /// The nodes whose result came.
  std::size_t reported = 0;
  /// Of their values: the ends in the first coordinate, and the greatest spread in any. Nothing if none has
  /// one.
  std::optional<double> low{};
  std::optional<double> high{};
  std::optional<double> spread{};
  std::optional<double> spread_without_suspects{};
  /// They all have values, within epsilon. Nothing if there are fewer than two, or there is no epsilon.
  std::optional<bool> agreed{};
  /// No result came from these; and no node that reported heard the `dead` among them.
  std::vector<NodeId> missing{};
  std::vector<NodeId> dead{};
  std::vector<NodeId> unsettled{};
  std::vector<NodeId> unconfirmed{};
  /// More than f of its receivers say that it sent a value out of range, or ended far from where they
  /// settled.
  std::vector<NodeId> suspects{};
  /// The links between nodes that live on which nothing came.
  std::size_t silent_links = 0;
  /// Whether the network tolerates f without those links and the dead. Nothing if the model is not known.
  std::optional<Verdict> verdict{};
};

/// Why a line may be left out.
inline constexpr std::array ignored_line_names{"garbled", "repeated", "stranger", "late"};

struct FleetView {
  /// With the links that count, and the nodes in the order of their ids.
  Network network;
  std::uint64_t deployment = 0;
  std::uint32_t faults = 0;
  std::optional<Model> model{};
  std::optional<double> epsilon{};
  std::uint64_t every_us = 0;
  /// The newest period that more than f nodes reported, so that no liars can choose it.
  std::optional<WatchedPeriod> latest{};
  /// Up to 1,440 such periods, in order, without their lists of nodes.
  std::deque<WatchedPeriod> history{};
  /// By receiver and then by sender, as each last reported; NaN where it has not.
  std::vector<double> delivery{};
  std::array<std::uint64_t, ignored_line_names.size()> ignored{};
};

/// Takes the nodes' JSON lines in any order, in bounded memory. Each call returns the periods that it closed.
class Watcher {
 public:
  /// The folder is one that `deploy` wrote, and need not have the keys. Throws InputError.
  explicit Watcher(const std::string& folder, std::optional<Model> model = {});
  Watcher(Watcher&&) noexcept;
  Watcher& operator=(Watcher&&) noexcept;
  ~Watcher();

  /// Any bytes. What stands before the first brace, such as a topic, is passed over.
  std::vector<WatchedPeriod> add(std::string_view line);
  /// The same for many lines, which all cores parse. `on_ignored` gets the places of a line and of its
  /// reason.
  std::vector<WatchedPeriod> add_all(std::span<const std::string> lines,
                                     const std::function<void(std::size_t, std::size_t)>& on_ignored = {});
  /// For when no line is waiting: closes the periods that have had none for half a period, or 1 to 10 s.
  std::vector<WatchedPeriod> close_quiet();
  std::vector<WatchedPeriod> finish();

  const FleetView& view() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// In Prometheus's text format.
std::string watch_metrics(const FleetView& view);

/// A whole HTML file, which reloads itself. It lays the network out once.
class WatchPage {
 public:
  explicit WatchPage(const Network& network);
  std::string html(const FleetView& view) const;

 private:
  struct Layout;
  std::shared_ptr<const Layout> layout_;
};

struct WatchOptions {
  std::optional<Model> model{};
  /// These are replaced whole as periods close, at most twice a second.
  std::string metrics_path{};
  std::string page_path{};
  std::function<void(const FleetView&, const WatchedPeriod&)> on_period{};
  /// For lines that are left out, ever more rarely, and for files that cannot be written.
  std::function<void(const std::string&)> on_note{};
  const std::atomic<bool>* cancel = nullptr;
};

/// Reads the files to their ends, with "-" for standard input. Throws InputError if one cannot be opened.
void watch(const std::string& folder, const std::vector<std::string>& files, const WatchOptions& options);

namespace present {
std::string text(const FleetView& view, const WatchedPeriod& period);
std::string json(const FleetView& view, const WatchedPeriod& period);
}  // namespace present

}  // namespace iabc
