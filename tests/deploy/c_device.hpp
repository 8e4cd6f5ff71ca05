// The C node under a configuration of the library's, in just the memory that it asks for.
#pragma once

#include <algorithm>

#include "deploy/runtime/framing.hpp"
#include "iabc/iabc.h"

namespace iabc::testing {

class CDevice {
 public:
  explicit CDevice(const runtime::Configuration& from, std::size_t periods = 2)
      : senders_(peers_of(from.senders)),
        receivers_(peers_of(from.receivers)),
        memory(IABC_LENGTH_FOR(senders_.size(), std::min<std::size_t>(from.faults, senders_.size()),
                               from.dimensions, periods)) {
    const runtime::Timetable& times = from.timetable;
    const runtime::Allowances& allowed = from.allowances;
    config = {"",
              from.deployment,
              from.id,
              from.faults,
              static_cast<std::uint32_t>(from.rule),
              static_cast<std::uint32_t>(from.dimensions),
              times.start_us,
              times.slot_us,
              times.every_us,
              times.rounds,
              times.check_slots,
              allowed.memory,
              allowed.miss,
              allowed.lose,
              allowed.levels,
              from.epsilon.value(),
              from.range.value()[0],
              from.range.value()[1],
              allowed.follows_out_of_range,
              from.frame_limit,
              from.new_until_us,
              senders_.data(),
              senders_.size(),
              receivers_.data(),
              receivers_.size()};
  }
  CDevice(const CDevice&) = delete;
  CDevice& operator=(const CDevice&) = delete;

  iabc_node* node() { return memory.data(); }
  iabc_start_result start(std::uint64_t now_us) {
    return iabc_start(node(), memory.size() * sizeof(iabc_node), &config, hmac, this, now_us);
  }
  iabc_reception receive(std::span<const std::uint8_t> frame, std::uint64_t now_us) {
    return iabc_receive(node(), frame.data(), frame.size(), now_us);
  }
  std::vector<std::vector<std::uint8_t>> frames(std::uint64_t now_us,
                                                std::size_t room = protocol::max_frame_size) {
    std::vector<std::vector<std::uint8_t>> all;
    std::vector<std::uint8_t> frame(room);
    while (const std::size_t size = iabc_next_frame(node(), now_us, frame.data(), room))
      all.emplace_back(frame.data(), frame.data() + size);
    return all;
  }

 private:
  static bool hmac(void* device, const std::uint8_t* key, const std::uint8_t* message, std::size_t size,
                   std::uint8_t* digest) {
    return runtime::hmac_sha256(key, message, size, digest) && !static_cast<CDevice*>(device)->hmac_fails;
  }

  static std::vector<iabc_peer> peers_of(const std::vector<runtime::Peer>& peers) {
    std::vector<iabc_peer> list;
    for (const runtime::Peer& peer : peers) {
      iabc_peer& entry =
          list.emplace_back(iabc_peer{"", peer.id, {}, {}, peer.old_key_until_us, peer.changing_until_us});
      std::ranges::copy(peer.key, entry.key);
      std::ranges::copy(peer.old_key, entry.old_key);
    }
    return list;
  }

  std::vector<iabc_peer> senders_;
  std::vector<iabc_peer> receivers_;

 public:
  std::vector<iabc_node> memory;
  iabc_config config{};
  bool hmac_fails = false;
};

}  // namespace iabc::testing
