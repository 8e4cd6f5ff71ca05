#include "iabc/cluster.hpp"

#include <fmt/format.h>

#include <cmath>
#include <deque>
#include <filesystem>
#include <utility>

#include "core/support/temporary_folder.hpp"
#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "deploy/cluster/cluster_plan.hpp"
#include "deploy/cluster/node_process.hpp"
#include "deploy/cluster/relay.hpp"
#include "deploy/cluster/transcriber.hpp"
#include "deploy/plan/deployment.hpp"
#include "deploy/runtime/node_log.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "simulate/runs/run.hpp"

namespace iabc::cluster {
namespace {

using runtime::NodeEvent;

/// Follows the nodes' logs. They give the adversary its view of all states, and the referee the true
/// course of the run.
class Cluster {
 public:
  Cluster(const Network& network, const ClusterPlan& plan, const ClusterOptions& options)
      : run_(plan.run),
        options_(options),
        schedule_(plan.schedule),
        slot_ms_(plan.slot_ms),
        quiet_run_(for_the_adversary(run_)),
        stage_(network, run_),
        adversary_(stage_, quiet_run_),
        roster_(adversary_.roster()),
        network_(roster_.live_part(stage_.network, 0)),
        states_(adversary_.states().begin(), adversary_.states().end()),
        latest_(states_),
        referee_(run_, roster_, adversary_.referee().result().rule, states_,
                 adversary_.referee().result().faulty_nodes),
        transcriber_(network_, roster_, run_),
        relay_(io_, network_, roster_, plan.weather, plan.rates, run_, schedule_, slot_ms_),
        members_(network.node_count()) {}

  ClusterResult run() && {
    if (referee_.wants_another_round()) {
      launch();
      tick();
      io_.run();
    }
    std::ranges::sort(checks_, {}, [](const auto& check) { return check.first; });
    return {std::move(referee_).finish(std::move(states_)), packets_, slot_ms_, schedule_.check_slots,
            std::move(checks_)};
  }

 private:
  struct Member {
    std::unique_ptr<NodeProcess> process;
    /// The rounds that it has logged and the referee has not seen.
    std::deque<NodeEvent> played;
    /// It will log no round up to this one.
    std::uint32_t past_round = 0;
    bool started = false;
    bool killed = false;
    bool exited = false;
  };

  /// It goes by the nodes' present states, and leaves delays to the relay.
  static RunOptions for_the_adversary(RunOptions options) {
    options.on_round = nullptr;
    if (!options.adversary) options.lag = options.memory = 0;
    return options;
  }

  std::span<double> row_of(std::span<double> table, std::size_t row) const {
    return table.subspan(row * run_.width(), run_.width());
  }

  void launch() {
    runtime::DeploymentPlan plan{
        run_.faults, rule_for_real_nodes(referee_.result().rule), {}, options_.keyed, {}};
    const std::uint64_t time_to_start_us = 500'000 + 25'000 * members_.size();
    plan.timetable = timetable_ = {now_us() + time_to_start_us, static_cast<std::uint64_t>(slot_ms_ * 1000),
                                   schedule_.rounds, schedule_.check_slots};
    plan.allowances = {schedule_.memory, schedule_.miss, schedule_.lose, schedule_.levels};
    plan.epsilon = run_.epsilon;
    plan.dimensions = run_.width();
    for (NodeId node = 0; node < members_.size(); ++node) plan.addresses.push_back({relay_.entrance(node)});
    configurations_ = runtime::configure(network_, plan);
    for (runtime::Configuration& configuration : configurations_)
      configuration.listen.port = 0;  // Any; its log says which.
    const std::string folder =
        folder_.emplace((std::filesystem::temp_directory_path() / "iabc-cluster-").string()).path() +
        "/nodes";
    const std::vector<std::string> files = runtime::file_names(configurations_);
    runtime::write_folder(folder, files, [this](std::size_t node) { return to_json(configurations_[node]); });
    for (NodeId node = 0; node < members_.size(); ++node) {
      const std::vector<std::string> command{
          options_.program,
          "node",
          folder + "/" + files[node],
          fmt::format("{}={}", option::input.flag(), fmt::join(row_of(states_, node), ",")),
          option::log.flag() + "=-",
          option::quiet.flag(),
          option::no_status.flag()};
      members_[node].process = std::make_unique<NodeProcess>(
          io_, command,
          [this, node](std::string_view line) {
            on_event(node, runtime::parse_event(configurations_[node], line));
          },
          [this, node] { on_exit(node); });
    }
  }

  void on_event(NodeId node, NodeEvent event) {
    Member& member = members_[node];
    if (event.kind == NodeEvent::Kind::round && roster_.is_dead(node, event.round)) return;
    if (event.kind == NodeEvent::Kind::start) {
      member.started = true;
      member.past_round = event.round - 1;
      relay_.set_port(node, event.port);
      if (std::ranges::all_of(members_, &Member::started)) folder_.reset();
    } else if (event.kind == NodeEvent::Kind::round) {
      member.past_round = event.round;
      std::ranges::copy(event.value, row_of(latest_, node).begin());
      if (!stopping_) member.played.push_back(std::move(event));
    } else {
      for (std::size_t kind = 0; kind < packets_.size(); ++kind) packets_[kind] += event.packets[kind];
      if (schedule_.check_slots > 0 && !event.interrupted && !roster_.is_dead(node, schedule_.slots()) &&
          !std::ranges::binary_search(referee_.result().faulty_nodes, node))
        checks_.emplace_back(node, std::move(event.result));
    }
    if (roster_.is_dead(node, member.past_round + 1) && !std::exchange(member.killed, true))
      member.process->stop();
    catch_up();
  }

  void on_exit(NodeId node) {
    members_[node].exited = true;
    if (!members_[node].started && !stopping_)
      throw InputError("node " + quote(network_.name(node)) + " did not start");
    catch_up();
    if (std::ranges::all_of(members_, &Member::exited)) io_.stop();
  }

  bool everyone_is_past(std::uint64_t round) const {
    return std::ranges::all_of(members_, [&](const Member& member) {
      return member.exited || member.killed || (member.started && member.past_round >= round);
    });
  }

  void catch_up() {
    const auto has_news = [](const Member& member) { return !member.played.empty(); };
    while (referee_.wants_another_round() && everyone_is_past(referee_.result().rounds + 1) &&
           std::ranges::any_of(members_, has_news))
      judge_round();
    if (!referee_.wants_another_round()) return stop();
    if (everyone_is_past(released_round_)) release_next_round();
  }

  void judge_round() {
    const std::uint64_t round = referee_.result().rounds + 1;
    transcriber_.begin_round(states_);
    for (NodeId node = 0; node < members_.size(); ++node) {
      std::deque<NodeEvent>& played = members_[node].played;
      const bool present = !played.empty() && played.front().round == round;
      transcriber_.add(node, present ? &played.front() : nullptr);
      if (!present) continue;
      std::ranges::copy(played.front().value, row_of(states_, node).begin());
      played.pop_front();
    }
    referee_.observe(states_, transcriber_.faults(), stage_.receivers, transcriber_.lies_in_use());
    if (options_.on_progress)
      options_.on_progress(fmt::format("round {}: the spread is {:.3g}", round, referee_.range().width()));
  }

  void release_next_round() {
    if (released_round_ == timetable_.rounds) return;
    ++released_round_;
    std::vector<Fault> faults = adversary_.plan_faults(released_round_, latest_);
    std::erase_if(faults, [](const Fault& fault) { return fault.kind == Fault::Kind::late; });
    transcriber_.expect(released_round_, faults);
    relay_.release_round(released_round_, faults);
  }

  /// One slow node must not hold up the others, so halfway through a slot the adversary goes by what it
  /// knows.
  void tick() {
    const std::uint64_t now = now_us();
    while (released_round_ < timetable_.rounds &&
           now > timetable_.end_of(released_round_) + timetable_.slot_us / 2)
      release_next_round();
    catch_up();
    if (now > give_up_us_ || now > timetable_.end_of(timetable_.slots()) + 10'000'000) return io_.stop();
    timer_.expires_after(std::chrono::microseconds(std::min<std::uint64_t>(timetable_.slot_us / 4, 50'000)));
    timer_.async_wait([this](const asio::error_code&) { tick(); });
  }

  void stop() {
    const bool is_cancelled = run_.cancel != nullptr && *run_.cancel;
    if ((schedule_.check_slots > 0 && !is_cancelled) || std::exchange(stopping_, true)) return;
    give_up_us_ = now_us() + 800'000;
    // A node that has played its last round is about to report and leave by itself.
    for (const Member& member : members_) {
      if (member.past_round < timetable_.slots()) member.process->stop();
    }
  }

  const RunOptions& run_;
  const ClusterOptions& options_;
  protocol::Schedule schedule_;
  double slot_ms_;
  RunOptions quiet_run_;
  simulation::Stage stage_;
  simulation::Run adversary_;
  const simulation::Roster& roster_;
  /// What the nodes are told of. A leader hears no one, and so keeps its input.
  Network network_;
  /// After the last round that the referee has seen, and as each node last reported.
  std::vector<double> states_;
  std::vector<double> latest_;
  simulation::Referee referee_;
  Transcriber transcriber_;
  asio::io_context io_{1};
  asio::steady_timer timer_{io_};
  Relay relay_;
  runtime::Timetable timetable_;
  std::vector<runtime::Configuration> configurations_;
  std::optional<TemporaryFolder> folder_;
  std::vector<Member> members_;
  PacketCounts packets_{};
  decltype(ClusterResult::checks) checks_;
  std::uint32_t released_round_ = 0;
  bool stopping_ = false;
  std::uint64_t give_up_us_ = ~std::uint64_t{0};
};

}  // namespace

}  // namespace iabc::cluster

namespace iabc {

ClusterResult run_cluster(const Network& network, const RunOptions& run, const ClusterOptions& options) {
  const cluster::ClusterPlan plan(network, run, options);
  try {
    return cluster::Cluster(network, plan, options).run();
  } catch (const asio::system_error& error) {
    throw InputError(std::string("cannot set up the cluster: ") + error.what());
  }
}

}  // namespace iabc
