#include "simulate/rounds/efforts.hpp"

#include <unistd.h>

#include <cmath>

namespace iabc::analysis {
namespace {

/// Above this, exact plans take so long that greedy ones go first.
constexpr std::size_t most_nodes_without_greedy = 128;
/// A first guess at the whole cost of a way to strike, and the least that setting one up can cost.
constexpr double usual_strike_seconds = 1.5e-6;
constexpr double least_strike_seconds = 1e-7;
constexpr std::uint64_t most_strikes_of_a_pair = 10'000'000;
/// About 3% of a count.
constexpr double little_gain_log10 = 0.012;

/// For the plans, and as much again for the strikes.
double bytes_allowed() {
  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min(0x1p30, installed / 8);
}

}  // namespace

bool plans_fit(const Network& network, Model model, std::uint32_t miss) {
  constexpr double tables_in_use = 5;
  const auto nodes = static_cast<double>(network.node_count());
  const double branches = nodes * (static_cast<double>(network.link_count()) + (2.0 + miss) * nodes);
  return (broadcasts(model) ? 4 : 1) * branches * sizeof(pairs::Branch) +
             tables_in_use * nodes * nodes * sizeof(float) <=
         bytes_allowed();
}

std::optional<pairs::Effort> Efforts::next(const pairs::Setting& setting, double remaining_seconds) {
  if (!made_exact()) {
    offered_.effort = {made_.has_value() || setting.size() <= most_nodes_without_greedy, 0};
    return offered_.effort;
  }
  const auto step = levelled_off_ ? std::nullopt : more_strikes(setting, remaining_seconds);
  levelled_off_ = !step;
  if (!step) return std::nullopt;
  offered_ = *step;
  return offered_.effort;
}

double Efforts::expected_seconds(double strikes) const {
  const double known = made_.value_or(Step()).strikes;
  const double each = known > 1e5 && proved_ ? made_seconds_ / known : usual_strike_seconds;
  return made_seconds_ + (strikes - known) * each;
}

// An effort that is cut off halfway mostly knows its rate already, and one that stalls does so at once.
std::optional<Efforts::Step> Efforts::more_strikes(const pairs::Setting& setting,
                                                   double remaining_seconds) const {
  const Step made = made_.value_or(Step());
  const double room = std::min(bytes_allowed() / 4 / sizeof(float), remaining_seconds / least_strike_seconds);
  const double wanted_seconds = std::max(5 * made_seconds_, 0.5);
  const bool is_last = 3 * wanted_seconds > remaining_seconds;
  std::optional<Step> chosen;
  const auto first = std::max(2 * static_cast<std::uint64_t>(made.effort.most_strikes), std::uint64_t{256});
  for (std::uint64_t most = first; most < most_strikes_of_a_pair; most *= 2) {
    const pairs::Effort effort{true, static_cast<double>(most)};
    const auto strikes =
        static_cast<double>(pairs::Sweep::size_of(setting, effort, pairs::Shape::symmetric).strike_bounds);
    if (strikes == chosen.value_or(made).strikes) continue;
    const double allowed_seconds = chosen ? (is_last ? remaining_seconds : wanted_seconds)
                                          : (proved_ ? 2 * remaining_seconds : HUGE_VAL);
    if (strikes > room || expected_seconds(strikes) > allowed_seconds) break;
    chosen = {effort, strikes};
  }
  return chosen;
}

void Efforts::record(double seconds, double log10_before, double log10_after) {
  made_ = offered_;
  made_seconds_ = seconds;
  proved_ = std::isfinite(log10_after);
  levelled_off_ =
      offered_.strikes > 0 && seconds > patience_seconds_ && log10_before - log10_after < little_gain_log10;
}

}  // namespace iabc::analysis
