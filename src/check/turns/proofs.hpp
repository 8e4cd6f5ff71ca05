// How a yes was reached: the name that answers and checkpoints carry, and what it comes to in plain words.
#pragma once

#include <optional>
#include <string_view>

namespace iabc::solver {

struct Proof {
  const char* name;
  /// A clause, with no capital and no full stop.
  const char* reason;
};

inline constexpr const char* every_split_is_ruled_out =
    "every way to split it into two groups has been ruled out";

/// Those that take no turns. The others are in the entries of their methods.
namespace proof {
inline constexpr Proof definition{"definition", "every network is"};
inline constexpr Proof source_components{"source components",
                                         "there is a node whose value reaches all the others"};
inline constexpr Proof trusted_links{"trusted links",
                                     "one node's value reaches all the others by way of trusted nodes alone"};
inline constexpr Proof enumeration{"enumeration", every_split_is_ruled_out};
inline constexpr Proof losses_by_groups{"losses by groups",
                                        "whichever nodes die, the others cannot be split into two groups"};
inline constexpr Proof reach_from_leaders{
    "reach from the leaders",
    "the followers can be put in an order in which each hears enough leaders and earlier followers"};
inline constexpr Proof one_window{
    "one window", "the links of one round are enough by themselves, and that round keeps coming"};
inline constexpr Proof best_windows{
    "best windows",
    "the links that each node has in its best round are enough, and those rounds keep coming"};
inline constexpr Proof every_window{"all windows",
                                    "every way to split it into two groups gives way in some round"};
inline constexpr Proof pair_bound{"pair bound",
                                  "the distance between any two nodes' values is proved to shrink"};
}  // namespace proof

/// Nothing for a name that is no proof's.
std::optional<std::string_view> reason_of_proof(std::string_view name);

}  // namespace iabc::solver
