#include "simulate/rounds/pairs/levels.hpp"

namespace iabc::pairs {

void Levels::Heaviest::reset(const Side& side, std::uint32_t count) {
  masses_.assign(side.lines(), 0);
  top_.assign(count, 0);
  total_ = 0;
  most_ = std::uint64_t{count} * side.sender_mass;
}

void Levels::Heaviest::add(std::uint32_t line, std::uint32_t mass) {
  if (line == 0 || total_ == most_) return;
  const std::uint32_t before = masses_[line];
  const std::uint32_t after = masses_[line] += mass;
  if (after <= top_.back()) return;
  // The line gives up its old place if it had one, and otherwise the lightest drops out.
  std::size_t place = top_.size() - 1;
  while (top_[place] < before) --place;
  total_ += after - top_[place];
  for (; place > 0 && top_[place - 1] < after; --place) top_[place] = top_[place - 1];
  top_[place] = after;
}

void Levels::take_up(const Coupling& coupling) {
  coupling_ = &coupling;
  moves_.assign(coupling.moves().begin(), coupling.moves().end());
  std::ranges::sort(moves_, {}, &Move::cost);
}

double Levels::bound(Strikes strikes) {
  const Coupling& pair = *coupling_;
  rows_.reset(pair.upper(), strikes.upper);
  columns_.reset(pair.lower(), strikes.lower);
  const double most = pair.all_mass() - std::max(pair.upper().own_mass, pair.lower().own_mass);
  double mass = 0;
  double gain = 0;
  for (std::size_t index = 0; index < moves_.size(); ++index) {
    const Move& move = moves_[index];
    mass += move.mass;
    rows_.add(move.row, move.mass);
    columns_.add(move.column, move.mass);
    const double next = index + 1 < moves_.size() ? moves_[index + 1].cost : pair.top();
    gain += (next - move.cost) * std::clamp(mass - rows_.total() - columns_.total(), 0.0, most);
  }
  return pair.top() - gain / pair.all_mass();
}

}  // namespace iabc::pairs
