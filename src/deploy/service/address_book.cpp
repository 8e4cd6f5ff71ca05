#include "deploy/service/address_book.hpp"

#include <fmt/format.h>

#include <atomic>
#include <thread>
#include <utility>

#include "core/support/words.hpp"

namespace iabc::service {
namespace {

using Steady = std::chrono::steady_clock;

/// Addresses change, for example when a lease ends.
constexpr std::chrono::seconds refresh_after{60};
constexpr unsigned most_doublings = 5;

}  // namespace

/// Shared with a thread that may outlive the book. The rest is that thread's until `done`.
struct AddressBook::Lookup {
  std::atomic<bool> done{false};
  std::vector<Udp::endpoint> endpoints;
  std::string failure;

  void run(const runtime::Address& address) {
    try {
      asio::io_context io(1);
      for (const auto& found : Udp::resolver(io).resolve(address.host, std::to_string(address.port),
                                                         Udp::resolver::numeric_service)) {
        const auto same_family = [&](const Udp::endpoint& known) {
          return known.protocol() == found.endpoint().protocol();
        };
        if (std::ranges::none_of(endpoints, same_family)) endpoints.push_back(found.endpoint());
      }
    } catch (const asio::system_error& error) {
      failure = error.code().message();
    }
    done = true;
  }
};

AddressBook::AddressBook(const std::vector<runtime::Peer>& receivers) : receivers_(receivers) {
  for (const runtime::Peer& receiver : receivers) {
    asio::error_code is_a_name;
    const auto literal = asio::ip::make_address(receiver.address.host, is_a_name);
    Entry& entry = entries_.emplace_back();
    if (is_a_name) continue;
    entry.endpoints.emplace_back(literal, receiver.address.port);
    entry.due = Steady::time_point::max();
  }
}

void AddressBook::refresh(const std::function<void(const std::string&)>& tell) {
  const Steady::time_point now = Steady::now();
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    Entry& entry = entries_[index];
    if (entry.lookup && entry.lookup->done) take_answer(entry, receivers_[index], tell);
    if (entry.lookup || now < entry.due) continue;
    entry.lookup = std::make_shared<Lookup>();
    try {
      std::thread([lookup = entry.lookup, address = receivers_[index].address] {
        lookup->run(address);
      }).detach();
    } catch (const std::system_error& error) {
      entry.lookup->failure = error.code().message();
      entry.lookup->done = true;
    }
  }
}

void AddressBook::take_answer(Entry& entry, const runtime::Peer& receiver,
                              const std::function<void(const std::string&)>& tell) {
  const std::shared_ptr<Lookup> answer = std::move(entry.lookup);
  const std::string subject =
      fmt::format("receiver {}: the host {}", quote(receiver.name), quote(receiver.address.host));
  if (answer->endpoints.empty()) {
    if (entry.failures == 0)
      tell(fmt::format("{} cannot be found ({}); {}, and the name is tried again", subject, answer->failure,
                       entry.endpoints.empty() ? "the link is silent" : "its last address stays in use"));
    entry.due = Steady::now() + std::chrono::milliseconds(500U << std::min(entry.failures++, most_doublings));
    return;
  }
  if (std::exchange(entry.failures, 0) > 0) tell(subject + " is found");
  entry.endpoints = answer->endpoints;
  entry.due = Steady::now() + refresh_after;
}

bool AddressBook::awaits_first_answer() const {
  return std::ranges::any_of(
      entries_, [](const Entry& entry) { return entry.endpoints.empty() && entry.failures == 0; });
}

}  // namespace iabc::service
