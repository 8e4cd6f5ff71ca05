// The checker of certificates. It uses integers and the standard library alone, and nothing of the solver.
//
// A claim fails exactly if the network has a *split*: two disjoint, non-empty sides, whose members each hear
// few enough nodes from outside their side. A certificate is a list of steps which show that there is none.
// Read problem.hpp first, then cases.hpp, and then the rules in any order. docs/certificates.md has the
// format.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

namespace iabc::certificate {

/// Sender and receiver.
using Link = std::pair<int, int>;
/// The links of each round that keeps coming. A network that stands still has one.
using Windows = std::vector<std::vector<Link>>;

/// What the user wants to know, in the user's terms.
struct Claim {
  enum Kind { link, link_local, node, malicious, node_local, robustness };
  Kind kind = link;
  std::int64_t faults = 0;
  std::int64_t r = 0;
  std::int64_t s = 1;
  std::int64_t lose = 0;
  std::int64_t miss = 0;
  std::int64_t lag = 0;
  /// The windows repeat under the trimmed rule, which never moves a node with at most 2f senders.
  bool holds_still = false;
  std::vector<int> trusted{};
  std::vector<int> leaders{};
};

/// A step's first byte. One below 128 is a cut, and is itself the set of roles.
enum class Step : std::uint8_t {
  assume = 128,
  conclude,
  weigh,
  reprice,
  own_weights,
  cut_all,
  trust,
  map,
  image,
  orbit,
  finish,
  halve,
  clique,
  eigenvalue,
  sizes,
  no_room,
  window,
  one_window,
  own_windows,
};

/// A step names a map by one of so many slots, and adds this much to an eigenvalue's bound.
inline constexpr std::int64_t map_slots = 1 << 14, most_eigenvalue = std::int64_t{1} << 43;

struct Rejection : std::runtime_error {
  using runtime_error::runtime_error;
};

/// Throws Rejection.
void reject(const char* why);

inline void require(bool holds, const char* otherwise) {
  if (!holds) [[unlikely]]
    reject(otherwise);
}

/// Takes a number of 7 bits a byte, the lowest first, off the front.
inline std::int64_t take_number(std::string_view& bytes, std::int64_t below) {
  std::int64_t value = 0;
  for (int shift = 0, more = 1; more != 0; shift += 7) {
    require(!bytes.empty() && shift < 63, "a number does not end");
    value |= std::int64_t{bytes[0] & 127} << shift;
    more = bytes[0] & 128;
    bytes.remove_prefix(1);
  }
  require(value < below, "a number is out of range");
  return value;
}

/// All its functions throw Rejection.
class Checker {
 public:
  /// `pulse` is called often during long work, and may throw to end it.
  Checker(
      int nodes, Windows windows, const Claim& claim, std::function<void()> pulse = [] {});
  ~Checker();

  /// Takes any number of whole steps.
  void follow(std::string_view steps);
  /// Returns only if the steps so far prove the claim.
  void finish() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace iabc::certificate
