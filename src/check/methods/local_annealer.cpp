#include "check/methods/local_annealer.hpp"

#include <bit>
#include <cmath>
#include <utility>

#include "check/methods/ball.hpp"
#include "check/methods/breaches.hpp"

namespace iabc::solver {
namespace {

constexpr double hottest_sweep = 0.6;
constexpr double coldest_sweep = 0.15;
/// The centre costs nothing, and would swallow the sides.
constexpr double centre_cost = 0.6;

}  // namespace

LocalAnnealer::Heard LocalAnnealer::share_of(Roles roles) {
  return {(roles & role::helper(0)) == 0 ? 1 : 0, (roles & role::helper(1)) == 0 ? 1 : 0,
          roles == role::removed ? 1 : 0};
}

inline int LocalAnnealer::energy(Roles roles, const Heard& heard) const {
  const int outside = roles == role::left ? heard[0] : (roles == role::right ? heard[1] : 0);
  return std::max(outside - question_.threshold, 0) +
         (roles == role::removed ? 0 : std::max(heard[2] - question_.budget, 0));
}

int LocalAnnealer::change_in_energy(NodeId node, Roles to) const {
  const Heard before = share_of(roles_[node]);
  const Heard after = share_of(to);
  int change = energy(to, heard_[node]) - energy(roles_[node], heard_[node]) +
               change_in_breaches(graph_, roles_, node, to);
  for (const NodeId receiver : graph_.receivers(node)) {
    Heard heard = heard_[receiver];
    change -= energy(roles_[receiver], heard);
    for (std::size_t kind = 0; kind < heard.size(); ++kind) heard[kind] += after[kind] - before[kind];
    change += energy(roles_[receiver], heard);
  }
  return change;
}

void LocalAnnealer::move(NodeId node, Roles to) {
  energy_ += change_in_energy(node, to);
  const Roles from = std::exchange(roles_[node], to);
  for (const int side : sides)
    sizes_[side] += static_cast<int>(to == role::member(side)) - static_cast<int>(from == role::member(side));
  const Heard before = share_of(from);
  const Heard after = share_of(to);
  for (const NodeId receiver : graph_.receivers(node)) {
    for (std::size_t kind = 0; kind < before.size(); ++kind)
      heard_[receiver][kind] += after[kind] - before[kind];
  }
  work_ += 4 * graph_.receivers(node).size();
}

// Every other run starts from halves, and the rest from a ball. Each length of run gets about the same time.
void LocalAnnealer::restart(const Deadline& deadline) {
  const NodeId size = graph_.size();
  roles_.assign(size, role::right);
  heard_.resize(size);
  for (NodeId node = 0; node < size; ++node) heard_[node] = {graph_.degree(node), 0, 0};
  sizes_ = {0, static_cast<int>(size)};
  energy_ = 0;
  work_ += size;
  const double wanted = ++restarts_ % 2 == 1 ? size / 2.0 : std::pow(size / 2.0, 0.3 + 0.7 * random_.unit());
  const auto seed = static_cast<NodeId>(random_.below(size));
  for (const NodeId node : grow_ball(graph_, seed, std::max<std::size_t>(static_cast<std::size_t>(wanted), 1),
                                     random_, work_, deadline))
    move(node, role::left);
  least_size_ = std::max(1, static_cast<int>(sizes_[0] * (0.4 + 0.4 * random_.unit())));
  sweeps_ = 20U << std::min(std::countr_zero((restarts_ + 1) / 2), 12);
  sweeps_done_ = 0;
}

void LocalAnnealer::sweep(double temperature) {
  constexpr std::array choices{role::left,  role::right,   role::removed, role::left,
                               role::right, role::removed, role::centre};
  work_ += graph_.size();
  for (NodeId node = 0; node < graph_.size() && energy_ > 0; ++node) {
    const Roles from = roles_[node];
    const int side = from == role::left ? 0 : 1;
    // Deep inside a side there is nothing to gain.
    if ((from & role::either_side) != 0 &&
        (sizes_[side] <= least_size_ || heard_[node][side] + heard_[node][2] == 0))
      continue;
    const Roles to = choices[random_.below(choices.size())];
    if (to == from || (to == role::removed && graph_.trust().has(node))) continue;
    work_ += 2 * graph_.receivers(node).size() + 8;
    const double climb = change_in_energy(node, to) + (to == role::centre ? centre_cost : 0);
    if (climb <= 0 || random_.chance(std::exp(-climb / temperature))) move(node, to);
  }
}

bool LocalAnnealer::run(std::uint64_t effort, const Deadline& deadline) {
  for (const std::uint64_t last_work = work_ + effort; work_ < last_work && !deadline.passed();) {
    if (sweeps_done_ == sweeps_) restart(deadline);
    sweep(hottest_sweep + (coldest_sweep - hottest_sweep) * ++sweeps_done_ / sweeps_);
    if (energy_ == 0) return true;
  }
  return false;
}

}  // namespace iabc::solver
