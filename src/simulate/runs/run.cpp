#include "simulate/runs/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/watch.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "simulate/adversaries/faulty_nodes.hpp"
#include "simulate/adversaries/misses.hpp"
#include "simulate/adversaries/vector_attack.hpp"
#include "simulate/rules/tiles.hpp"

namespace iabc {
namespace simulation {
namespace {

const Network& validated(const Network& network, const RunOptions& options) {
  const std::size_t size = network.node_count();
  const auto in_network = [&](const std::vector<NodeId>& nodes) {
    return std::ranges::all_of(nodes, [&](NodeId node) { return node < size; });
  };
  if (size == 0) throw InputError("the network has no nodes");
  if (!(options.epsilon > 0)) throw InputError("epsilon must be above 0");
  if (options.dimensions > max_state_values / size)
    throw InputError("the states are more than the limit of " + counted(max_state_values, "value"));
  if (!options.inputs.empty() && options.inputs.size() != size * options.width())
    throw InputError(options.dimensions == 0
                         ? "every node needs one input"
                         : "every node needs an input of " + counted(options.dimensions, "coordinate"));
  if (!std::ranges::all_of(options.inputs, protocol::is_finite<double>))
    throw InputError("inputs must be finite");
  if (!in_network(options.faulty_nodes)) throw InputError("a faulty node is not in the network");
  if (!in_network(options.trusted)) throw InputError("a trusted node is not in the network");
  if (Trust(options.trusted).has_any(options.faulty_nodes))
    throw InputError("a trusted node cannot be faulty");
  if (!options.faulty_nodes.empty() && !has_faulty_nodes(options.model)) {
    throw InputError(fmt::format("the {} model has no faulty nodes; choose one that has with {}",
                                 to_string(options.model), option::model()));
  }
  validate_rule(network, rule_of(network, options), options.width(), options.tuning, bool(options.network_at),
                attack_of(options).reads_weights);
  if (options.strength && attack_of(options).craft == nullptr)
    throw InputError(
        fmt::format("the {} adversary has no use for {}", adversary_name(options), option::strength()));
  if (options.strength && !std::isfinite(*options.strength))
    throw InputError(option::strength() + " must be finite");
  if (attack_of(options).needs_split()) {
    const auto& split = options.split;
    if (!split || split->left.empty() || split->right.empty() || !in_network(split->left) ||
        !in_network(split->right) || !in_network(split->faulty_nodes)) {
      throw InputError("the split adversary needs two groups of the network's nodes");
    }
  }
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): for a member's initialiser
  return network;
}

void require_ages(const Network& network, std::span<const Fault> faults, std::uint64_t window) {
  for (const Fault& fault : faults) {
    const bool is_late = fault.kind == Fault::Kind::late;
    if (fault.age <= window && (fault.age > 0 || !is_late)) continue;
    if (std::max(fault.link.from, fault.link.to) >= network.node_count())
      throw InputError("a fault names no node");
    refuse_fault(network, fault,
                 fault.age == 0 ? "is late by no round"
                                : fmt::format("is late by {}, which needs {}", counted(fault.age, "round"),
                                              option::lag(fault.age)));
  }
}

std::vector<double> starting_states(const Network& network, const RunOptions& options) {
  if (!options.inputs.empty()) return options.inputs;
  std::vector<double> states(network.node_count() * options.width(), 0.5);
  if (attack_of(options).needs_split()) {
    for (const NodeId node : options.split->left)
      std::fill_n(&states[node * options.width()], options.width(), 0);
    for (const NodeId node : options.split->right)
      std::fill_n(&states[node * options.width()], options.width(), 1);
  } else {
    Random random(options.seed);
    for (double& state : states) state = random.unit();
  }
  return states;
}

}  // namespace

Stage::Stage(const Network& network, const RunOptions& options)
    : Stage(validated(network, options), options.model) {
  loss_rates = LossRates(network, options.loss, options.burst);
}

Stage::Stage(const Network& network, Model model)
    : network(links_that_count(network, model)), layout(this->network) {
  if (has_faulty_nodes(model)) receivers = this->network.reversed();
}

Rule rule_of(const Network& network, const RunOptions& options) {
  if (options.tuning.has_function()) return Rule::function;
  return options.rule ? *options.rule : default_rule_under(network, threat_of(options));
}

Run::Run(const Stage& stage, const RunOptions& options)
    : options_(options),
      seed_(options.seed),
      states_(starting_states(stage.network, options)),
      next_(states_.size()),
      roster_(stage.network, options),
      trust_(options.trusted),
      referee_(options, roster_, rule_of(stage.network, options), states_,
               faulty_nodes_of(stage.receivers ? &*stage.receivers : nullptr, roster_, options)),
      inputs_(referee_.box()),
      workers_(options.threads),
      network_at_(options.network_at),
      tuning_(options.tuning),
      after_(options.after),
      adversary_(options.adversary) {
  set_stage(stage);
  if (network_at_ && options.memory > 0) window_.emplace(options.memory);
  if (Post::is_needed(options)) {
    const AttackEntry& attack = attack_of(options);
    const Lateness chosen = attack.times_by_chance() ? Lateness::by_chance : Lateness::by_side;
    post_.emplace(options, stage.loss_rates, attack.make != nullptr ? chosen : Lateness::never, states_);
  }
  if (!trust_.empty() && !network_at_) call_roll(1);
  const bool has_faults =
      options.actual_faults.value_or(options.faults) > 0 || !referee_.result().faulty_nodes.empty();
  if (attack_of(options).make == nullptr || !has_faults) return;
  if (attack_of(options).wants_leverage && pools_links(options.model))
    leverage_.resize(stage.network.node_count());
  attacks_afresh_ = network_at_ || options.width() > 1 || !roster_.is_full();
  if (!attacks_afresh_) adversary_ = attack_of(options).make(scene(seed_), options);
}

void Run::set_stage(const Stage& stage) {
  stage_ = &stage;
  engine_.emplace(stage.network, stage.layout, rule_to_attack(), options_.faults, workers_, &stop_);
  plain_.emplace(RuleInUse(stage.network, rule(), options_.faults, tuning_), options_.width(), &stop_);
  plain_->heed(trust_);
}

void Run::move_network(std::uint64_t round, std::span<const double> states) {
  const Network& network = moved_network_.emplace(network_at_(round, states));
  if (network.node_count() * options_.width() != states.size())
    throw InputError(fmt::format("the network of round {} has {}, and the run has {}", round,
                                 counted(network.node_count(), "node"), states.size() / options_.width()));
  set_stage(moved_stage_.emplace(window_ ? window_network_.emplace(window_->advance(network)) : network,
                                 options_.model));
}

void Run::call_roll(std::uint64_t round) {
  has_called_roll_ = true;
  if (!roster_.is_full() || window_) live_ = roster_.live_part(sending_network(), round);
  if (!trust_.empty()) exposed_ = trust_.links_of(live_network(), false);
  if (stage_->receivers && live_) live_receivers_ = live_->reversed();
  trusting_nodes_.clear();
  for (NodeId node = 0; !trust_.empty() && rule().trims() && node < stage_->network.node_count(); ++node) {
    if (trust_.has_any(stage_->network.senders(node))) trusting_nodes_.push_back(node);
  }
  post_ ? post_->use_links(stage_->network, stage_->layout, live_network())
        : plain_->silence(roster_.dead_in(round));
}

// The kernels know of neither leaders nor silence.
void Run::heed_roster(std::uint64_t round, std::span<const double> states) {
  const std::size_t width = options_.width();
  for (NodeId node = 0; node < stage_->network.node_count(); ++node) {
    if (roster_.is_still(node, round)) {
      std::copy_n(&states[node * width], width, &next_[node * width]);
      if (!leverage_.empty()) leverage_[node] = 0;
    } else if (!post_ && live_network().in_degree(node) < stage_->network.in_degree(node)) {
      plain_->update(node, 0, width, states.data(), {}, next_.data());
    }
  }
}

Range Run::full_range(std::span<const double> states) const {
  const bool is_known = states.data() == states_.data() && referee_.left_out().empty();
  return is_known ? referee_.range() : range_of(states);
}

Scene Run::scene(std::uint64_t seed) {
  const std::optional<Network>& receivers = live_ ? live_receivers_ : stage_->receivers;
  return {exposed_ ? *exposed_ : live_network(),
          receivers ? &*receivers : nullptr,
          options_.model,
          rule_to_attack(),
          options_.faults,
          options_.actual_faults.value_or(options_.faults),
          referee_.left_out(),
          inputs_[0],
          seed,
          leverage_,
          live_ || exposed_ ? &stage_->network : nullptr,
          &stop_,
          options_.miss,
          options_.lag,
          &plain_.value()};
}

void Run::ask_adversary(std::uint64_t round, std::span<const double> states) {
  const RoundView view{live_network(),
                       round,
                       seed_,
                       states,
                       next_,
                       options_.width(),
                       [this] { Watch(&stop_).look(); },
                       referee_.result().faulty_nodes};
  faults_.clear();
  if (adversary_) adversary_(view, faults_);
  if (attacks_afresh_) {
    const Scene now = scene(Random(~seed_, round).bits());
    view.width > 1 && attack_of(options_).craft == nullptr
        ? attack_vectors(now, options_, inputs_, *engine_, view, faults_)
        : attack_of(options_).make(now, options_)(view, faults_);
  }
  if (options_.miss > 0 && attack_of(options_).make != nullptr) choose_misses(view);
  if (options_.adversary) require_ages(stage_->network, faults_, options_.window());
}

void Run::choose_misses(const RoundView& view) {
  plain_->order(faults_);
  const std::size_t coordinate = widest_coordinate(referee_.box());
  const auto is_high = [&](NodeId node) {
    return Target{view.states[node * view.width + coordinate], referee_.range(), {}}.is_high();
  };
  add_misses(scene(seed_), view, attack_of(options_).times_by_chance(), coordinate, is_high, faults_);
}

void Run::advance_undisturbed(std::span<const double> states) {
  const std::size_t width = options_.width();
  const auto redo = [&](NodeId node) { plain_->update(node, 0, width, states.data(), {}, next_.data()); };
  if (post_) {
    post_->begin_round(states, widest_coordinate(referee_.box()), referee_.range());
    plain_->hear(&post_->deliveries());
  }
  const bool fills_lanes = width == 1 && plain_->rule().has_kernel();
  if (tuning_.has_function()) {
    // The caller's rule may keep state, so it is asked beforehand only if the caller's adversary will see
    // that.
    std::vector<Fault> none;
    std::ranges::copy(states, next_.begin());
    if (adversary_name(options_) == "function") apply_own_rule(none, states);
  } else if (post_ && !fills_lanes) {
    for (NodeId node = 0; node < stage_->network.node_count(); ++node) redo(node);
  } else if (post_) {
    engine_->advance(states, post_->range(), next_, leverage_, &post_->deliveries());
    redo(stage_->layout.nodes.back());  // The lanes that repeat it get no messages.
  } else if (!fills_lanes) {
    advance_vectors<double>(plain_->rule(), states, next_, workers_, &stop_);
  } else {
    engine_->advance(states, full_range(states), next_, leverage_);
  }
  std::ranges::for_each(trusting_nodes_, redo);
}

std::vector<Fault>& Run::plan_faults(std::uint64_t round, std::span<const double> states) {
  if (network_at_) move_network(round, states);
  if (!has_called_roll_ || network_at_ || (round > 1 && roster_.has_death_in(round))) call_roll(round);
  plain_->set_round(round);
  advance_undisturbed(states);
  if (!roster_.is_full() && !tuning_.has_function()) heed_roster(round, states);
  ask_adversary(round, states);
  if (!roster_.is_full())
    std::erase_if(faults_,
                  [&](const Fault& fault) { return !roster_.carries(fault.link, round, fault.age); });
  return faults_;
}

void Run::require_finite(std::span<const double> states, const char* function) const {
  const auto wrong = std::ranges::find_if_not(states, protocol::is_finite<double>);
  if (wrong == states.end()) return;
  const auto node = static_cast<NodeId>((wrong - states.begin()) / options_.width());
  throw InputError(fmt::format("in round {}, {} gave node {} the value {}; states must be finite",
                               referee_.result().rounds + 1, function, quote(stage_->network.name(node)),
                               *wrong));
}

void Run::apply_own_rule(std::vector<Fault>& faults, std::span<const double> states) {
  plain_->apply_to_all(faults, states.data(), next_.data(),
                       [this](NodeId node) { return roster_.is_still(node, referee_.result().rounds + 1); });
  require_finite(next_, "your rule");
}

void Run::apply_faults() {
  std::vector<Fault>* in_use = &faults_;
  try {
    if (post_) {
      plain_->order(faults_);
      in_use = &post_->take(faults_);
      // The dead and the leaders may remember lies too, and stay as they are.
      std::erase_if(*in_use, [&](const Fault& lie) {
        return roster_.is_still(lie.link.to, referee_.result().rounds + 1);
      });
    }
    if (!tuning_.has_function()) plain_->apply(*in_use, states_.data(), next_.data());
  } catch (const InputError& error) {
    if (!network_at_) throw;
    throw InputError(fmt::format("in round {}, {}", referee_.result().rounds + 1, error.parts().cause));
  }
  if (tuning_.has_function()) apply_own_rule(*in_use, states_);
  faults_in_use_ = *in_use;
}

void Run::end_round() {
  states_.swap(next_);
  std::span<const double> ruled;
  if (after_) {
    ruled = next_ = states_;
    after_(referee_.result().rounds + 1, states_);
    require_finite(states_, "the function after the round");
  }
  if (!post_) return referee_.observe(states_, faults_, stage_->receivers, {}, ruled);
  const bool lists_timing = options_.lists_timing && options_.on_round;
  if (lists_timing) {
    post_->list_timing(faults_);
    plain_->order(faults_);
  }
  referee_.add(lists_timing ? TimingTally() : post_->tally());
  referee_.observe(states_, faults_, stage_->receivers, faults_in_use_, ruled);
}

bool Run::play_round() {
  stop_.heed(options_.cancel);
  try {
    plan_faults(referee_.result().rounds + 1, states_);
    apply_faults();
  } catch (const OutOfTime&) {
    return false;
  }
  end_round();
  return true;
}

std::span<const Fault> Run::foresee_faults() {
  if (!is_blind()) return {};
  ask_adversary(referee_.result().rounds + 1, states_);
  plain_->order(faults_);
  return faults_;
}

void Run::complete_round() {
  const Range range = full_range(states_);
  const bool is_unsure = engine_->may_overflow(range);
  if (is_unsure) engine_->advance(states_, range, next_, leverage_);
  if (!is_blind()) ask_adversary(referee_.result().rounds + 1, states_);
  const auto has_overflowed = [&](const Fault& fault) { return !std::isfinite(next_[fault.link.to]); };
  if (is_unsure || !is_blind() || std::ranges::any_of(faults_, has_overflowed)) apply_faults();
  end_round();
}

RunResult Run::finish() && { return std::move(referee_).finish(std::move(states_)); }

RunResult run_to_end(const Stage& stage, const RunOptions& options) {
  Run run(stage, options);
  while (run.referee().wants_another_round()) run.play_round();
  return std::move(run).finish();
}

}  // namespace simulation

bool has_plain_rule(const RunOptions& options) {
  const RuleOptions& tuning = options.tuning;
  return trimming_of(options.rule.value_or(Rule::trimmed)) != Trimming::other && !tuning.has_function() &&
         !tuning.weights && tuning.node_faults.empty() && !options.after;
}

RunResult simulate(const Network& network, const RunOptions& options) {
  return simulation::run_to_end(simulation::Stage(network, options), options);
}

}  // namespace iabc
