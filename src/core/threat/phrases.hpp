// What a network withstands, in words.
#pragma once

#include <string>

#include "iabc/threat.hpp"

namespace iabc {

/// "2 faulty links per round", "1 Byzantine node after losing any 2 nodes".
std::string faults_phrase(const Threat& threat);

/// "any number of faulty links per round, with 3 trusted nodes".
std::string any_faults_phrase(const Threat& threat);

/// All of that after the faults: " after losing any one node, with 1 missed message at every node", or
/// nothing.
std::string hardships_phrase(const Threat& threat);
/// " after losing any 2 nodes", or nothing.
inline std::string losses_phrase(std::uint32_t lose) { return hardships_phrase(Threat().losing(lose)); }
/// "3-robust", "(3, 2)-robust", "strongly 3-robust for 4 leaders".
std::string robust_phrase(std::uint32_t r, std::uint32_t s, std::size_t leaders = 0);

}  // namespace iabc
