// "A little is enough" (Baruch, Baruch and Goldberg, 2019): a lie that hides in the honest values' scatter.
#include "simulate/adversaries/attack.hpp"

namespace iabc::simulation {

const AttackEntry attacks::alie{.make = crafted_attack,
                                .craft = [](const Surroundings& around, std::size_t column, double strength) {
                                  return around.mean[column] - strength * around.deviation[column];
                                }};

}  // namespace iabc::simulation
