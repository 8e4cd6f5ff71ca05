#include "tests/deploy/world/world.hpp"

#include <deque>
#include <numeric>

#include "tests/deploy/world/host.hpp"
#include "tests/deploy/world/lies.hpp"

namespace iabc::testing {
namespace {

class World {
 public:
  World(const std::vector<runtime::Configuration>& configurations, const Climate& climate, std::uint64_t seed)
      : configurations_(configurations),
        timetable_(configurations[0].timetable),
        climate_(climate),
        seed_(seed),
        random_(seed, 11),
        ledger_(configurations, seed),
        now_us_(timetable_.start_us - timetable_.every_us / 2),
        members_(configurations.size()) {
    for (std::size_t node = 0; node < size(); ++node) {
      sealers_.emplace_back(configurations[node]);
      hosts_.emplace_back(
          node, configurations[node], ledger_,
          [this, node](std::size_t receiver, std::span<const std::uint8_t> datagram) {
            carry(node, receiver, datagram);
          },
          [this, node](std::uint64_t period) { return reading_of(node, period); });
      for (const runtime::Peer& receiver : configurations[node].receivers)
        members_[node].wires.push_back({owner_of(configurations, receiver.id), random_.chance(climate.loss)});
    }
    choose_faults();
  }

  Tally play(std::uint64_t periods) {
    std::size_t live = 0;
    for (std::size_t node = 0; node < size(); ++node) {
      if (!members_[node].is_honest_and_live) continue;
      ++live;
      set_clock(node, 0);
      start(node);
    }
    for (std::uint64_t period = 1; period <= periods; ++period) {
      plan_trouble(period);
      run_until(timetable_.start_of(period) + timetable_.slots() * timetable_.slot_us / 2);
      for (const Host& host : hosts_) waits_ += host.check_for_a_stall(period, now_us_) ? 1 : 0;
    }
    run_until(timetable_.start_of(periods + 1) + timetable_.every_us / 2);
    Tally tally = ledger_.close(periods, live);
    tally.waits = waits_;
    return tally;
  }

 private:
  struct Wire {
    std::size_t to;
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

  /// The liars and the dead are senders of one node, as far as it has any, since that is the hardest on it.
  void choose_faults() {
    std::vector<std::size_t> nodes(size());
    std::iota(nodes.begin(), nodes.end(), 0);
    random_.shuffle(nodes);
    const std::size_t target = nodes.back();
    std::stable_partition(nodes.begin(), nodes.end() - 1, [&](std::size_t node) {
      return std::ranges::count(members_[node].wires, target, &Wire::to) > 0;
    });
    const std::size_t lying_nodes = has_faulty_nodes(climate_.model) ? climate_.liars : 0;
    for (std::size_t place = 0; place < size(); ++place) {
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

  void carry(std::size_t sender, std::size_t receiver, std::span<const std::uint8_t> datagram) {
    Wire& wire = members_[sender].wires[receiver];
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

  void lie_to(std::size_t node) {
    const std::uint64_t clock_us = hosts_[node].clock_at(now_us_);
    if (clock_us < timetable_.start_us) return;
    const std::uint64_t period = timetable_.period_from(clock_us + 1) - 1;
    const runtime::Configuration& receiver = configurations_[node];
    for (const auto& [sender, link] : members_[node].liars) {
      protocol::Packet packet{
          {receiver.deployment, timetable_.start_of(period)},
          static_cast<std::uint32_t>((clock_us - timetable_.start_of(period)) / timetable_.slot_us + 1),
          configurations_[sender].id + configurations_[sender].receivers[link].link - 1,
          receiver.id};
      NodeValue value = hosts_[node].value();
      value.resize(receiver.dimensions, 1e6);
      // Half of the periods have the lie that slows the nodes most.
      Random mood(seed_, period);
      const auto tactic = static_cast<Tactic>(mood.chance(0.4) ? 0 : mood.below(tactic_count));
      if (!make_lie(tactic, receiver, ledger_.middle_of(period), random_, packet, value)) continue;
      runtime::Datagram datagram;
      const std::size_t length = protocol::encode_vector(packet, value.data(), value.size(), datagram.data());
      hosts_[node].receive(sealers_[sender].seal(link, length, datagram), now_us_);
    }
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

  const std::vector<runtime::Configuration>& configurations_;
  const runtime::Timetable& timetable_;
  Climate climate_;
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
};

}  // namespace

Tally play_world(const std::vector<runtime::Configuration>& configurations, const Climate& climate,
                 std::uint64_t periods, std::uint64_t seed) {
  return World(configurations, climate, seed).play(periods);
}

}  // namespace iabc::testing
