// Inner product manipulation (Xie, Koyejo and Gupta, 2019): a lie that points against the honest mean.
#include "simulate/adversaries/attack.hpp"

namespace iabc::simulation {

const AttackEntry attacks::ipm{.make = crafted_attack,
                               .craft = [](const Surroundings& around, std::size_t column, double strength) {
                                 return -strength * around.mean[column];
                               }};

}  // namespace iabc::simulation
