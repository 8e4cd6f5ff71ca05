#include <algorithm>
#include <utility>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "core/support/workers.hpp"
#include "deploy/plan/old_folder.hpp"
#include "deploy/watch/open_period.hpp"
#include "deploy/watch/result_line.hpp"
#include "deploy/watch/standing_network.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

using runtime::Configuration;
using watching::OpenPeriod;
using watching::ResultLine;

constexpr std::size_t most_open_bytes = 40U << 20U;
constexpr std::size_t most_closed_remembered = 100'000;
constexpr std::size_t longest_history = 1440;
constexpr std::size_t lines_in_a_job = 8;

/// As in `ignored_line_names`.
enum Ignored : std::size_t { garbled, repeated, stranger, late };

/// By node: the name under which it lists each of its links.
using SenderNames = std::vector<std::vector<std::string>>;

FleetView view_of(const planning::OldFolder& folder, std::optional<Model> model, SenderNames& sender_names) {
  std::vector<const Configuration*> nodes;
  for (const auto& [name, member] : folder.members()) nodes.push_back(&member.configuration);
  const auto id_of = [](const Configuration* node) { return node->id; };
  std::ranges::sort(nodes, {}, id_of);
  const planning::Manifest& manifest = folder.manifest();
  std::vector<std::string> names;
  std::vector<Link> links;
  Placement placement;
  if (!manifest.positions.empty())
    placement.coordinates = manifest.is_on_globe ? Coordinates::globe : Coordinates::plane;
  for (NodeId node = 0; node < nodes.size(); ++node) {
    names.push_back(nodes[node]->name);
    const auto place = manifest.positions.find(names.back());
    if (!manifest.positions.empty())
      placement.positions.push_back(place == manifest.positions.end()
                                        ? Position{std::nan("")}
                                        : Position{place->second[0], place->second[1]});
    std::vector<std::string>& own = sender_names.emplace_back();
    for (const runtime::Peer& sender : nodes[node]->senders) {
      const std::uint32_t id = sender.id - sender.id % manifest.id_step;
      const auto found = std::ranges::lower_bound(nodes, id, {}, id_of);
      if (found == nodes.end() || (*found)->id != id || *found == nodes[node])
        throw InputError(folder.path(), 0, "the file of node " + quote(sender.name) + " is missing");
      links.push_back({static_cast<NodeId>(found - nodes.begin()), node});
      own.push_back(sender.name);
    }
  }
  const Configuration& common = folder.common();
  if (!model && folder.has_manifest()) model = manifest.model;
  const bool mixes_slots = common.allowances.memory > 0 || common.timetable.check_slots > 1;
  if (model && broadcasts(*model) && mixes_slots) model = Model::node;
  FleetView view{Network(names, std::move(links), Direction::directed, std::move(placement),
                         manifest.id_step > 1 ? Repeats::keep : Repeats::merge),
                 common.deployment,
                 common.faults,
                 model,
                 common.epsilon,
                 common.timetable.every_us};
  view.delivery.assign(view.network.link_count(), std::nan(""));
  return view;
}

}  // namespace

struct Watcher::State {
  State(const planning::OldFolder& folder, std::optional<Model> model)
      : view(view_of(folder, model, sender_names)),
        common(folder.common()),
        newest_of_node(sender_names.size()) {
    for (const std::vector<std::string>& names : sender_names)
      first_links.push_back(first_links.back() + names.size());
  }

  std::optional<Ignored> take(const ResultLine& line) {
    const runtime::Timetable& timetable = common.timetable;
    if (line.event == "start" || line.event == "round" ||
        (line.event == "end" && (timetable.is_periodic() || line.is_interrupted)))
      return std::nullopt;
    const std::uint64_t period = line.period.value_or(timetable.is_periodic() ? 0 : 1);
    // As for a timetable, the clock ends in the year 2262.
    const std::uint64_t last_period = timetable.period_from(9'000'000'000'000'000);
    if ((line.event != "result" && line.event != "end") || !line.name || !line.has_value_field ||
        period == 0 || period > last_period ||
        (!line.value.empty() && line.value.size() != common.dimensions))
      return garbled;
    const std::optional<NodeId> node = view.network.find(*line.name);
    if (!node) return stranger;
    if (const auto found = closed.find(period); found != closed.end()) return found->second ? repeated : late;
    const auto [entry, is_new] = open.try_emplace(period, sender_names.size(), common.dimensions);
    OpenPeriod& results = entry->second;
    if (results.has_result_of(*node)) return repeated;
    open_bytes -= is_new ? 0 : results.bytes();
    results.add_result(*node, line.value, line.settled == false, line.confirmed == false);
    take_senders(*node, line, period, results);
    open_bytes += results.bytes();
    return std::nullopt;
  }

  // A node speaks only of its own links, and of each sender once.
  void take_senders(NodeId node, const ResultLine& line, std::uint64_t period, OpenPeriod& results) {
    const std::vector<std::string>& names = sender_names[node];
    const auto senders = view.network.senders(node);
    const bool is_newest =
        period >= newest_of_node[node] || period == (view.latest ? view.latest->period + 1 : 0);
    if (is_newest) newest_of_node[node] = period;
    std::optional<NodeId> last_accused;
    for (std::size_t place = 0; place < names.size(); ++place) {
      const auto record = place < line.senders.size() && line.senders[place].name == names[place]
                              ? line.senders.begin() + static_cast<std::ptrdiff_t>(place)
                              : std::ranges::find(line.senders, names[place], &SenderRecord::name);
      const bool is_listed = record != line.senders.end();
      const bool was_heard = is_listed
                                 ? record->delivery > 0
                                 : line.senders.empty() && std::ranges::count(line.silent, names[place]) == 0;
      was_heard ? results.add_heard(senders[place]) : results.add_silent(first_links[node] + place);
      if (!is_listed) continue;
      if (is_newest) view.delivery[first_links[node] + place] = record->delivery;
      const bool is_far = line.settled == true && view.epsilon && record->distance >= view.epsilon;
      if ((is_far || record->out_of_range) && std::exchange(last_accused, senders[place]) != senders[place])
        results.add_accused(senders[place]);
    }
  }

  WatchedPeriod close(std::map<std::uint64_t, OpenPeriod>::iterator entry) {
    auto& [number, results] = *entry;
    WatchedPeriod period = results.sum_up(view);
    period.period = number;
    period.start_us = common.timetable.start_of(number);
    standing.judge(view, common.allowances.miss, results.silent(), period);
    open_bytes -= results.bytes();
    closed[number] = period.missing.empty();
    order_of_closing.push_back(number);
    if (order_of_closing.size() > most_closed_remembered) {
      closed.erase(order_of_closing.front());
      order_of_closing.pop_front();
    }
    open.erase(entry);
    if (period.reported > view.faults) remember(period);
    return period;
  }

  void remember(const WatchedPeriod& period) {
    if (!view.latest || period.period > view.latest->period) view.latest = period;
    view.history.insert(std::ranges::upper_bound(view.history, period.period, {}, &WatchedPeriod::period),
                        {period.period, period.start_us, period.reported, period.low, period.high,
                         period.spread, period.spread_without_suspects, period.agreed});
    if (view.history.size() > longest_history) view.history.pop_front();
  }

  SenderNames sender_names;
  FleetView view;
  Configuration common;
  std::vector<std::size_t> first_links{0};
  /// The period that its entries of `delivery` are from.
  std::vector<std::uint64_t> newest_of_node;
  std::map<std::uint64_t, OpenPeriod> open;
  std::size_t open_bytes = 0;
  /// Whether every node had reported.
  std::map<std::uint64_t, bool> closed;
  std::deque<std::uint64_t> order_of_closing;
  watching::StandingNetwork standing;
  Workers workers{0};
};

Watcher::Watcher(const std::string& folder, std::optional<Model> model)
    : state_(std::make_unique<State>(planning::OldFolder(folder, false), model)) {}
Watcher::Watcher(Watcher&&) noexcept = default;
Watcher& Watcher::operator=(Watcher&&) noexcept = default;
Watcher::~Watcher() = default;

const FleetView& Watcher::view() const { return state_->view; }

std::vector<WatchedPeriod> Watcher::add(std::string_view line) {
  return add_all(std::array{std::string(line)});
}

std::vector<WatchedPeriod> Watcher::add_all(std::span<const std::string> lines,
                                            const std::function<void(std::size_t, std::size_t)>& on_ignored) {
  State& state = *state_;
  std::vector<std::optional<ResultLine>> parsed(lines.size());
  state.workers.for_each((lines.size() + lines_in_a_job - 1) / lines_in_a_job, [&](std::size_t job) {
    for (std::size_t place = job * lines_in_a_job; place < std::min((job + 1) * lines_in_a_job, lines.size());
         ++place) {
      const std::string_view line = lines[place];
      parsed[place] = watching::parse_result_line(line.substr(std::min(line.find('{'), line.size())));
    }
  });
  std::vector<WatchedPeriod> periods;
  for (std::size_t place = 0; place < lines.size(); ++place) {
    if (trimmed(lines[place]).empty()) continue;
    const std::optional<ResultLine>& line = parsed[place];
    if (const std::optional<Ignored> ignored = line ? state.take(*line) : garbled) {
      ++state.view.ignored[*ignored];
      if (on_ignored) on_ignored(place, *ignored);
    }
    while (!state.open.empty() && (state.open.begin()->second.results() == state.sender_names.size() ||
                                   state.open_bytes > most_open_bytes))
      periods.push_back(state.close(state.open.begin()));
  }
  return periods;
}

std::vector<WatchedPeriod> Watcher::close_quiet() {
  State& state = *state_;
  const std::chrono::duration<double> patience(std::clamp(to_seconds(state.view.every_us) / 2, 1.0, 10.0));
  const auto now = std::chrono::steady_clock::now();
  std::vector<WatchedPeriod> periods;
  for (auto next = state.open.begin(); next != state.open.end();) {
    const auto entry = next++;
    // A period that few have reported, and that is newer than all the others, may be a liar's way to shut out
    // the rest.
    const bool is_premature =
        entry->second.results() <= state.view.faults &&
        entry->first > (state.view.latest ? state.view.latest->period : 0) &&
        state.common.timetable.start_of(entry->first + 1) + to_microseconds(patience.count()) > now_us();
    if (!is_premature && now - entry->second.last_line() >= patience) periods.push_back(state.close(entry));
  }
  return periods;
}

std::vector<WatchedPeriod> Watcher::finish() {
  std::vector<WatchedPeriod> periods;
  while (!state_->open.empty()) periods.push_back(state_->close(state_->open.begin()));
  return periods;
}

}  // namespace iabc
