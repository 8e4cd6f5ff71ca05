#include "tests/deploy/world/world.hpp"

#include <deque>
#include <filesystem>
#include <numeric>
#include <utility>

#include "tests/deploy/world/host.hpp"
#include "tests/deploy/world/lies.hpp"

namespace iabc::testing {
namespace {

using Configurations = std::vector<runtime::Configuration>;

const runtime::Configuration* with_id(const Configurations& configurations, std::uint32_t id) {
  const auto found = std::ranges::find(configurations, id, &runtime::Configuration::id);
  return found == configurations.end() ? nullptr : &*found;
}

Configurations with_new_nodes(Configurations configurations, const Change& change) {
  for (const runtime::Configuration& configuration : change.configurations) {
    if (with_id(configurations, configuration.id) == nullptr) configurations.push_back(configuration);
  }
  return configurations;
}

class World {
 public:
  World(const Configurations& configurations, const Climate& climate, std::uint64_t seed,
        const Change& change)
      : configurations_(with_new_nodes(configurations, change)),
        first_new_(configurations.size()),
        timetable_(configurations[0].timetable),
        climate_(climate),
        change_(change),
        seed_(seed),
        random_(seed, 11),
        ledger_(configurations_, seed),
        now_us_(timetable_.start_us - timetable_.every_us / 2),
        members_(size()) {
    for (std::size_t node = 0; node < size(); ++node) {
      sealers_.emplace_back(configurations_[node]);
      hosts_.emplace_back(
          node, configurations_[node], ledger_,
          [this, node](const runtime::Peer& receiver, std::span<const std::uint8_t> datagram) {
            carry(node, receiver, datagram);
          },
          [this, node](std::uint64_t period) { return reading_of(node, period); });
      for (const runtime::Peer& receiver : configurations_[node].receivers) wire_to(node, receiver);
    }
    choose_faults();
  }

  Tally play(std::uint64_t periods) {
    std::size_t live = 0;
    for (std::size_t node = 0; node < size(); ++node) {
      if (!members_[node].is_honest_and_live) continue;
      live += comes_or_goes(node) ? 0 : 1;
      set_clock(node, 0);
      if (node < first_new_) start(node);
    }
    if (!change_.configurations.empty()) plan_change();
    for (std::uint64_t period = 1; period <= periods; ++period) {
      plan_trouble(period);
      run_until(timetable_.start_of(period) + timetable_.slots() * timetable_.slot_us / 2);
      for (const Host& host : hosts_) waits_ += host.check_for_a_stall(period, now_us_) ? 1 : 0;
    }
    run_until(timetable_.start_of(periods + 1) + timetable_.every_us / 2);
    Tally tally = ledger_.close(periods, live);
    tally.waits = waits_;
    tally.shut_out = shut_out_;
    return tally;
  }

 private:
  struct Wire {
    std::size_t to;
    std::uint32_t number;
    bool is_down;
    bool lies = false;
  };
  struct Member {
    /// By receiver.
    std::vector<Wire> wires;
    /// The senders, and the places among their receivers, of the links that lie to it.
    std::vector<std::pair<std::size_t, std::size_t>> liars;
    bool is_honest_and_live = true;
    bool side = false;
    std::uint64_t alarms = 0;
  };
  struct Parcel {
    std::vector<std::uint8_t> bytes;
    std::size_t to;
    /// The life of the receiver in which it counted.
    std::uint64_t counted_in = 0;
  };
  struct Event {
    std::uint64_t time_us;
    std::uint64_t order;
    std::function<void()> happen;
    bool operator<(const Event& other) const {
      return std::pair(time_us, order) > std::pair(other.time_us, other.order);
    }
  };

  std::size_t size() const { return configurations_.size(); }
  std::uint64_t up_to(double slots) {
    return static_cast<std::uint64_t>(random_.unit() * slots * static_cast<double>(timetable_.slot_us));
  }
  std::uint64_t some_time_later() { return now_us_ + random_.below(5 * timetable_.every_us); }

  void at(std::uint64_t time_us, std::function<void()> happen) {
    events_.push_back({time_us, ++order_, std::move(happen)});
    std::push_heap(events_.begin(), events_.end());
  }

  void run_until(std::uint64_t end_us) {
    while (!events_.empty() && events_.front().time_us <= end_us) {
      std::pop_heap(events_.begin(), events_.end());
      const Event event = std::move(events_.back());
      events_.pop_back();
      now_us_ = event.time_us;
      event.happen();
    }
    now_us_ = end_us;
  }

  Wire& wire_to(std::size_t sender, const runtime::Peer& receiver) {
    std::vector<Wire>& wires = members_[sender].wires;
    const auto found = std::ranges::find_if(wires, [&](const Wire& wire) {
      return configurations_[wire.to].id == receiver.id && wire.number == receiver.link;
    });
    if (found != wires.end()) return *found;
    return wires.emplace_back(
        Wire{owner_of(configurations_, receiver.id), receiver.link, random_.chance(climate_.loss)});
  }

  bool comes_or_goes(std::size_t node) const {
    return node >= first_new_ || (!change_.configurations.empty() &&
                                  with_id(change_.configurations, configurations_[node].id) == nullptr);
  }

  void plan_change() {
    std::set<std::size_t> passing;
    for (std::size_t node = 0; node < size(); ++node) {
      if (comes_or_goes(node)) passing.insert(node);
      if (!members_[node].is_honest_and_live) continue;
      at(timetable_.start_us + random_.below(change_.periods * timetable_.every_us), [this, node] {
        const runtime::Configuration* const update =
            with_id(change_.configurations, configurations_[node].id);
        if (update == nullptr) return hosts_[node].stop();
        node < first_new_ ? hosts_[node].give(*update) : start(node);
      });
    }
    ledger_.expect_change(std::move(passing));
  }

  /// The liars and the dead are senders of one node, as far as it has any, since that is the hardest on it.
  void choose_faults() {
    std::vector<std::size_t> nodes(first_new_);
    std::iota(nodes.begin(), nodes.end(), 0);
    random_.shuffle(nodes);
    const std::size_t target = nodes.back();
    std::stable_partition(nodes.begin(), nodes.end() - 1, [&](std::size_t node) {
      return std::ranges::count(members_[node].wires, target, &Wire::to) > 0;
    });
    std::ranges::stable_partition(
        nodes, [&](std::size_t node) { return configurations_[node].id == change_.stolen; });
    const std::size_t lying_nodes = has_faulty_nodes(climate_.model) ? climate_.liars : 0;
    for (std::size_t place = 0; place < nodes.size(); ++place) {
      const std::size_t node = nodes[place];
      members_[node].is_honest_and_live = place >= lying_nodes + climate_.dead;
      for (std::size_t link = 0; link < members_[node].wires.size(); ++link) {
        Wire& wire = members_[node].wires[link];
        const bool has_room =
            members_[wire.to].liars.size() < climate_.liars && members_[node].is_honest_and_live;
        wire.lies = has_faulty_nodes(climate_.model)
                        ? place < lying_nodes
                        : has_room && (has_local_links(climate_.model) || wire.to == target);
        if (wire.lies) members_[wire.to].liars.emplace_back(node, link);
      }
    }
  }

  /// In every other period, the first half of the nodes are at one end of the range and the rest at the
  /// other.
  NodeValue reading_of(std::size_t node, std::uint64_t period) {
    const auto [low, high] = configurations_[node].range.value();
    if (random_.chance(climate_.bad_readings)) return {};
    NodeValue value(configurations_[node].dimensions);
    for (double& coordinate : value)
      coordinate = period % 2 == 0 ? std::lerp(low, high, random_.unit()) : (2 * node < size() ? low : high);
    if (random_.chance(climate_.bad_readings)) value.back() = high + 5 * (high - low);
    return value;
  }

  bool loses(Wire& wire) {
    const double to_recover = climate_.burst ? 1 / *climate_.burst : 1 - climate_.loss;
    return wire.is_down = random_.chance(wire.is_down ? 1 - to_recover
                                                      : to_recover * climate_.loss / (1 - climate_.loss));
  }

  void carry(std::size_t sender, const runtime::Peer& receiver, std::span<const std::uint8_t> datagram) {
    Wire& wire = wire_to(sender, receiver);
    if (wire.lies || loses(wire) || members_[sender].side != members_[wire.to].side ||
        !hosts_[wire.to].is_up())
      return;
    const auto parcel = std::make_shared<Parcel>(Parcel{{datagram.begin(), datagram.end()}, wire.to});
    const auto arrive = [this, parcel] {
      Host& host = hosts_[parcel->to];
      if (host.receive(parcel->bytes, now_us_) &&
          std::exchange(parcel->counted_in, host.life()) == host.life())
        ledger_.fail(timetable_.period_from(now_us_) - 1, "a packet counted twice");
    };
    at(now_us_ + timetable_.slot_us / 50 + up_to(climate_.delay_slots), arrive);
    if (random_.chance(climate_.duplicates))
      at(now_us_ + (random_.chance(0.5) ? up_to(3) : random_.below(3 * timetable_.every_us)), arrive);
  }

  /// Under the key that the sender had at first. True if it counted.
  bool lie_on(std::size_t sender, std::size_t link, Tactic tactic, std::uint64_t period) {
    const std::size_t node = members_[sender].wires[link].to;
    const runtime::Configuration& receiver = configurations_[node];
    const std::uint64_t since_us = hosts_[node].clock_at(now_us_) - timetable_.start_of(period);
    protocol::Packet packet{{receiver.deployment, timetable_.start_of(period)},
                            static_cast<std::uint32_t>(since_us / timetable_.slot_us + 1),
                            configurations_[sender].id + members_[sender].wires[link].number - 1,
                            receiver.id};
    NodeValue value = hosts_[node].value();
    value.resize(receiver.dimensions, 1e6);
    if (!make_lie(tactic, receiver, ledger_.middle_of(period), random_, packet, value)) return false;
    if (receiver.broadcasts()) {
      bool counted = false;
      runtime::Framer(configurations_[sender])
          .send(packet, period, value.data(), now_us_,
                [&](auto /*receivers*/, auto frame) { counted |= hosts_[node].receive(frame, now_us_); });
      return counted;
    }
    runtime::Datagram datagram;
    const std::size_t length = protocol::encode_vector(packet, value.data(), value.size(), datagram.data());
    return hosts_[node].receive(sealers_[sender].seal(link, length, datagram), now_us_);
  }

  /// A thief has all the first keys, and tries each as soon as the node's file says that it is void.
  void try_void_keys(std::size_t node, std::uint64_t period) {
    const std::vector<runtime::Peer>& senders = hosts_[node].in_use().senders;
    for (const runtime::Peer& before : configurations_[node].senders) {
      const auto now = std::ranges::find(senders, before.id, &runtime::Peer::id);
      if (now != senders.end() &&
          (now->key == before.key || hosts_[node].clock_at(now_us_) < now->old_key_until_us))
        continue;
      const std::size_t sender = owner_of(configurations_, before.id);
      const std::vector<Wire>& wires = members_[sender].wires;
      if (lie_on(sender, std::ranges::find(wires, node, &Wire::to) - wires.begin(), Tactic::push, period))
        ledger_.fail(period, "a packet counted under a revoked or expired key");
      ++shut_out_;
    }
  }

  void lie_to(std::size_t node) {
    const std::uint64_t clock_us = hosts_[node].clock_at(now_us_);
    if (clock_us < timetable_.start_us) return;
    const std::uint64_t period = timetable_.period_from(clock_us + 1) - 1;
    if (!change_.configurations.empty()) try_void_keys(node, period);
    // Half of the periods have the lie that slows the nodes most.
    Random mood(seed_, period);
    const auto tactic = static_cast<Tactic>(mood.chance(0.4) ? 0 : mood.below(tactic_count));
    for (const auto& [sender, link] : members_[node].liars) lie_on(sender, link, tactic, period);
  }

  void wake(std::size_t node) {
    if (!hosts_[node].is_up()) return;
    const std::uint64_t again_us = hosts_[node].advance(now_us_);
    lie_to(node);
    at(again_us, [this, node, alarm = ++members_[node].alarms] {
      if (alarm == members_[node].alarms) wake(node);
    });
  }

  void start(std::size_t node) {
    hosts_[node].start(now_us_);
    wake(node);
  }

  void set_clock(std::size_t node, double error_us) {
    const double offset_us =
        (2 * random_.unit() - 1) * climate_.offset_slots * static_cast<double>(timetable_.slot_us);
    hosts_[node].set_clock(now_us_, error_us + offset_us, (2 * random_.unit() - 1) * climate_.drift);
    wake(node);
  }

  /// Some nodes share a time server, which is wrong by anything from a slot to years, and later right again.
  void step_clocks() {
    const double slots =
        std::exp(random_.unit() * (random_.chance(0.6) ? 8 : 20)) * (random_.chance(0.6) ? 1 : -1);
    const double share = random_.chance(0.8) ? 1.5 / static_cast<double>(size()) : random_.unit();
    const std::uint64_t end_us = some_time_later();
    for (std::size_t node = 0; node < size(); ++node) {
      if (!random_.chance(share)) continue;
      set_clock(node, slots * static_cast<double>(timetable_.slot_us));
      at(end_us, [this, node] { set_clock(node, 0); });
    }
  }

  void restart_one() {
    const std::size_t node = random_.below(size());
    if (!hosts_[node].is_up()) return;
    hosts_[node].stop();
    at(random_.chance(0.5) ? now_us_ + up_to(3) : some_time_later(), [this, node] { start(node); });
  }

  void partition() {
    const std::size_t first_side = random_.below(size());
    const bool is_scattered = random_.chance(0.3);
    for (std::size_t node = 0; node < size(); ++node)
      members_[node].side = is_scattered ? random_.chance(0.5) : node <= first_side;
    at(random_.chance(0.5) ? now_us_ + random_.below(timetable_.every_us) : some_time_later(), [this] {
      for (Member& member : members_) member.side = false;
    });
  }

  void plan_trouble(std::uint64_t period) {
    for (const auto& [chance, trouble] : {std::pair(climate_.clock_steps, &World::step_clocks),
                                          {climate_.restarts, &World::restart_one},
                                          {climate_.partitions, &World::partition}}) {
      if (random_.chance(chance))
        at(timetable_.start_of(period) + random_.below(timetable_.every_us),
           [this, happen = trouble] { (this->*happen)(); });
    }
  }

  /// As at first, and then those of the new nodes.
  Configurations configurations_;
  std::size_t first_new_;
  const runtime::Timetable& timetable_;
  Climate climate_;
  const Change& change_;
  std::uint64_t seed_;
  Random random_;
  Ledger ledger_;
  std::uint64_t now_us_;
  std::vector<Member> members_;
  std::vector<runtime::Sealer> sealers_;
  std::deque<Host> hosts_;
  std::vector<Event> events_;
  std::uint64_t order_ = 0;
  std::uint64_t waits_ = 0;
  std::uint64_t shut_out_ = 0;
};

}  // namespace

Tally play_world(const std::vector<runtime::Configuration>& configurations, const Climate& climate,
                 std::uint64_t periods, std::uint64_t seed, const Change& change) {
  return World(configurations, climate, seed, change).play(periods);
}

Configurations configurations_in(const std::string& folder) {
  Configurations configurations;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    if (file.path().extension() == ".json")
      configurations.push_back(runtime::read_configuration(file.path()));
  }
  std::ranges::sort(configurations, {}, &runtime::Configuration::id);
  return configurations;
}

}  // namespace iabc::testing
