// Dissensus (He, Karimireddy and Jaggi, 2022): at strength 1, the lies cancel the honest senders' pull.
#include "simulate/adversaries/attack.hpp"

namespace iabc::simulation {

const AttackEntry attacks::dissensus{
    .make = crafted_attack,
    .craft =
        [](const Surroundings& around, std::size_t column, double strength) {
          return around.own[column] -
                 (around.lying_weight > 0 ? strength * around.pull[column] / around.lying_weight : 0);
        },
    .reads_weights = true};

}  // namespace iabc::simulation
