#include "deploy/service/udp_node.hpp"

#include <fmt/format.h>

#include <csignal>
#include <set>
#include <thread>
#include <utility>

#include "core/support/times.hpp"
#include "deploy/runtime/status_json.hpp"
#include "deploy/service/address_book.hpp"
#include "deploy/service/status_socket.hpp"
#include "deploy/service/supervisor.hpp"
#include "deploy/service/udp_port.hpp"
#include "iabc/error.hpp"

namespace iabc::service {
namespace {

using runtime::NodeEvent;
using std::chrono::steady_clock;

/// Timers run on the monotonic clock, so the wall clock is read at least this often in case it has stepped.
constexpr std::chrono::milliseconds longest_sleep{200};
constexpr double least_step_seconds = 0.5;
/// A quick resolver then costs no round, and a slow one does not hold up the start.
constexpr std::chrono::milliseconds wait_for_names{50};
constexpr std::chrono::seconds wait_for_reader_after_signal{1};

bool is_ignored(int signal) {
  struct sigaction action {};
  return ::sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

class UdpNode : runtime::Transport {
 public:
  UdpNode(runtime::Configuration& configuration, ConfigurationFile& file, const ServeOptions& options,
          Operator& user)
      : configuration_(configuration),
        file_(file),
        options_(options),
        user_(user),
        agent_(configuration, options.node.max_age_seconds, *this, user),
        port_(io_, configuration.listen),
        addresses_(std::make_unique<AddressBook>(configuration.receivers)) {
    if (options.tells_systemd) supervisor_.emplace(io_);
    agent_.join(now_us());
    if (!options.stops_at_signals) return;
    signals_.add(SIGINT);
    signals_.add(SIGTERM);
    if (!is_ignored(SIGHUP)) signals_.add(SIGHUP);  // nohup ignores it.
  }

  NodeEvent run() {
    signals_.async_wait([this](const asio::error_code&, int) { signalled_ = steady_clock::now(); });
    if (options_.offers_status) offer_status();
    if (user_.has_constant_reading()) agent_.take_reading(now_us());
    NodeEvent start = agent_.arrive();
    start.port = port_.number();
    user_.report(start);
    look_up_names();
    port_.watch([this] { receive(); });
    if (supervisor_) supervisor_->say_ready();
    tick();
    while (!is_done()) io_.run_one();
    NodeEvent end = agent_.leave();
    end.interrupted = !agent_.finished() && !user_.has_had_enough();
    left_ = true;
    user_.report(end);
    while (!user_.is_idle() &&
           !(signalled_ && steady_clock::now() > *signalled_ + wait_for_reader_after_signal))
      io_.run_for(std::chrono::milliseconds(1));
    return end;
  }

 private:
  void send(std::size_t receiver, std::span<const std::uint8_t> datagram) override {
    for (const Udp::endpoint& destination : addresses_->endpoints(receiver))
      port_.send(datagram, destination);
  }

  /// Receivers behind one bridge share an address, and their radio carries the frame to all of them.
  void broadcast(std::span<const std::size_t> receivers, std::span<const std::uint8_t> frame) override {
    std::set<Udp::endpoint> destinations;
    for (const std::size_t receiver : receivers)
      destinations.insert(addresses_->endpoints(receiver).begin(), addresses_->endpoints(receiver).end());
    for (const Udp::endpoint& destination : destinations) port_.send(frame, destination);
  }

  void take_up(const runtime::Configuration& configuration) override {
    configuration_ = configuration;
    addresses_ = std::make_unique<AddressBook>(configuration_.receivers);
    look_up_names();
  }

  void look_for_an_update() {
    if (!options_.reload || !file_.has_changed()) return;
    try {
      runtime::Configuration update = file_.read();
      if (update.listen != configuration_.listen && update.id == configuration_.id)
        throw InputError("it has another address to listen on; restart the node for that");
      agent_.offer(std::move(update));
      if (configuration_.keyed && file_.can_be_read_by_others())
        user_.remark(now_us(), "others can read the keys in " + file_.path() + "; chmod 600 stops that");
    } catch (const InputError& error) {
      user_.remark(now_us(), fmt::format("the old configuration stays in use: {}{}",
                                         error.file().empty() ? file_.path() + ": " : "",
                                         error.message(Spelling::flags)));
    }
  }

  bool is_done() const { return agent_.finished() || user_.has_had_enough() || signalled_; }

  /// The wall clock, but for steps back that a single run rides out.
  std::uint64_t run_time_us() const { return now_us() + to_microseconds(ignored_step_seconds_); }

  void offer_status() {
    try {
      status_.emplace(io_, configuration_,
                      [this] { return runtime::to_json_line(agent_.status(run_time_us())); });
    } catch (const InputError& error) {
      user_.remark(now_us(), fmt::format("`iabc status` will not reach this node: {}", error.what()));
    }
  }

  void refresh_addresses() {
    addresses_->refresh([this](const std::string& text) { user_.remark(now_us(), text); });
  }

  void look_up_names() {
    const auto deadline = steady_clock::now() + wait_for_names;
    for (refresh_addresses(); addresses_->awaits_first_answer() && steady_clock::now() < deadline;
         refresh_addresses())
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

  void receive() {
    port_.drain(64 + 4 * configuration_.senders.size(), [this](std::span<const std::uint8_t> datagram) {
      if (!left_) agent_.receive(datagram, run_time_us());
    });
  }

  void notice_clock_step() {
    const auto before = steady_clock::now();
    const std::uint64_t now = now_us();
    if (steady_clock::now() - before > std::chrono::milliseconds(100)) return;  // Held up between the clocks.
    const double lead = to_seconds(now) - std::chrono::duration<double>(before.time_since_epoch()).count();
    const double step = lead - std::exchange(wall_clock_lead_, lead).value_or(lead);
    if (std::abs(step) < least_step_seconds) return;
    user_.remark(
        now, fmt::format("the clock stepped {} by {:.1f} s", step > 0 ? "forward" : "back", std::abs(step)));
    if (agent_.is_in_step()) ignored_step_seconds_ = std::max(ignored_step_seconds_ - step, 0.0);
  }

  void tick() {
    if (options_.cancel != nullptr && *options_.cancel && !signalled_) signalled_ = steady_clock::now();
    if (is_done()) return;
    notice_clock_step();
    receive();
    refresh_addresses();
    look_for_an_update();
    if (supervisor_) supervisor_->say_alive();
    agent_.advance(run_time_us());
    const std::uint64_t now = run_time_us();
    const std::chrono::microseconds until_due(agent_.due_us() - std::min(now, agent_.due_us()));
    timer_.expires_after(std::min<std::chrono::microseconds>(until_due, longest_sleep));
    timer_.async_wait([this](const asio::error_code&) { tick(); });
  }

  runtime::Configuration& configuration_;
  ConfigurationFile& file_;
  const ServeOptions& options_;
  Operator& user_;
  runtime::Agent agent_;
  asio::io_context io_{1};
  asio::signal_set signals_{io_};
  asio::steady_timer timer_{io_};
  UdpPort port_;
  std::unique_ptr<AddressBook> addresses_;
  std::optional<Supervisor> supervisor_;
  std::optional<StatusSocket> status_;
  std::optional<double> wall_clock_lead_;
  double ignored_step_seconds_ = 0;
  std::optional<steady_clock::time_point> signalled_;
  bool left_ = false;
};

}  // namespace

NodeEvent run_udp_node(runtime::Configuration& configuration, ConfigurationFile& file,
                       const ServeOptions& options, Operator& user) {
  return UdpNode(configuration, file, options, user).run();
}

}  // namespace iabc::service
