// Where a node's receivers are. Names are looked up on other threads, since a resolver may take many seconds.
#pragma once

#include <chrono>
#include <memory>

#include "deploy/runtime/configuration.hpp"
#include "deploy/service/sockets.hpp"

namespace iabc::service {

class AddressBook {
 public:
  /// Keeps a reference to the receivers.
  explicit AddressBook(const std::vector<runtime::Peer>& receivers);

  /// None while the name is unknown. A name with both kinds of address has one of each, since nothing comes
  /// back to show which of them works.
  const std::vector<Udp::endpoint>& endpoints(std::size_t receiver) const {
    return entries_[receiver].endpoints;
  }

  /// Starts the look-ups that are due and takes in those that have ended, without waiting. Tells each change
  /// once.
  void refresh(const std::function<void(const std::string&)>& tell);
  /// Whether some name has had no answer yet, good or bad.
  bool awaits_first_answer() const;

 private:
  struct Lookup;
  struct Entry {
    std::vector<Udp::endpoint> endpoints;
    std::shared_ptr<Lookup> lookup;
    std::chrono::steady_clock::time_point due;
    unsigned failures = 0;
  };

  void take_answer(Entry& entry, const runtime::Peer& receiver,
                   const std::function<void(const std::string&)>& tell);

  const std::vector<runtime::Peer>& receivers_;
  std::vector<Entry> entries_;
};

}  // namespace iabc::service
