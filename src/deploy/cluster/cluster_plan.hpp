// What a cluster's nodes and relay are to do, from the options of a run.
#pragma once

#include "iabc/cluster.hpp"
#include "simulate/post/loss_rates.hpp"

namespace iabc::cluster {

struct ClusterPlan {
  /// Throws InputError.
  ClusterPlan(const Network& network, const RunOptions& given, const ClusterOptions& options);

  /// With its rounds fixed if there are check slots, and with no loss, which is the relay's.
  RunOptions run;
  Weather weather;
  simulation::LossRates rates;
  protocol::Schedule schedule;
  double slot_ms = 0;
};

}  // namespace iabc::cluster
