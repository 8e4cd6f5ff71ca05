// Chooses the memory, the rounds and the check slots for links that lose, and predicts what they give.
#pragma once

#include "core/support/workers.hpp"
#include "deploy/plan/rehearsal.hpp"
#include "deploy/plan/waiting_times.hpp"
#include "iabc/deploy.hpp"

namespace iabc::planning {

inline constexpr double default_availability = 0.99;

/// Its functions throw OutOfTime if no rehearsal ends before the search's limit, or one never would.
class Forecaster {
 public:
  /// Keeps a reference to the network. `slowest` is as for `hostile_scenario`. Throws InputError.
  Forecaster(const Network& network, const RoundsQuestion& question, const simulation::LossRates& rates,
             RunOptions slowest, const SearchOptions& search);

  /// So long that 24 in 25 links have a value in a round. Still older values slow the nodes down.
  std::uint32_t memory() const;
  // Each of these two has half of the failures that the availability allows. They heed the schedule's other
  // fields, which must stay the same from call to call.
  std::uint32_t rounds(const protocol::Schedule& schedule, double availability);
  /// Throws InputError if some links deliver too little.
  std::uint32_t check_slots(const protocol::Schedule& schedule, double availability);
  Forecast forecast(const protocol::Schedule& schedule);

 private:
  /// Some numbers from one rehearsal, and the slots that it took.
  struct Outcome {
    double first = 0;
    double second = 0;
    std::uint64_t slots = 0;
  };
  using Trial = std::function<Outcome(std::size_t index)>;
  struct Timing {
    Scenario scenario;
    WaitingTimes first;
    WaitingTimes second;
  };
  using Play = std::function<Outcome(const Scenario& scenario, std::uint64_t seed)>;

  std::vector<Outcome> sample(std::size_t most, double work, const Trial& trial);
  Timing time_slowest(const RoundsQuestion& question, const Play& play);
  const Timing& agreeing(const protocol::Schedule& schedule);
  const Timing& confirming(const protocol::Schedule& schedule);
  double share_heard(const protocol::Schedule& schedule) const;
  Outcome play_through(const Scenario& scenario, const protocol::Schedule& schedule,
                       std::uint64_t seed) const;

  Setting setting_;
  RoundsQuestion question_;
  RunOptions slowest_;
  std::uint64_t seed_;
  Deadline deadline_;
  Workers workers_;
  std::optional<Timing> agreeing_;
  std::optional<Timing> confirming_;
};

}  // namespace iabc::planning
