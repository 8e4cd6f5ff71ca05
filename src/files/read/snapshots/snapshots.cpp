#include "files/read/snapshots/snapshots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "core/network/geometry.hpp"
#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "files/read/draft/draft.hpp"
#include "files/read/snapshots/data.hpp"
#include "files/read/snapshots/slicer.hpp"
#include "iabc/error.hpp"

namespace iabc {

namespace reading {
namespace {

std::vector<Link> links_in_rows(const Snapshots::Data& data, const std::vector<TimedRow>& rows) {
  std::vector<WeightedLink> listed;
  for (const TimedRow& row : rows) {
    if (row.kind != TimedRow::Kind::mark)
      listed.push_back({row.link, row.kind == TimedRow::Kind::two_way, row.weight()});
  }
  if (const WeightBounds& bounds = data.timed->bounds; bounds.least || bounds.most)
    keep_links_within(bounds, listed);
  std::vector<Link> links;
  for (const WeightedLink& each : listed) {
    links.push_back(each.link);
    if (each.two_way && data.nodes.network.direction() == Direction::directed)
      links.push_back({each.link.to, each.link.from});
  }
  return links;
}

Network linked_by_radius(const Snapshots::Data& data, const std::vector<TimedRow>& rows, double radius) {
  const Network& nodes = data.nodes.network;
  Placement placement{nodes.placement().coordinates,
                      std::vector<Position>(nodes.node_count(), {std::nan(""), 0, 0})};
  for (const TimedRow& row : rows) {
    if (row.kind == TimedRow::Kind::position)
      placement.positions[row.link.from] = {row.values[0], row.values[1], row.values[2]};
  }
  std::vector<Link> links = pairs_within(placement, radius);
  for (std::size_t index = nodes.direction() == Direction::directed ? links.size() : 0; index-- > 0;)
    links.push_back({links[index].to, links[index].from});
  return nodes.with_links(std::move(links), nodes.direction()).with_placement(std::move(placement));
}

Network snapshot_of(const Snapshots::Data& data, const Slicer& slicer) {
  const Network& nodes = data.nodes.network;
  Network network = data.options.radius
                        ? linked_by_radius(data, slicer.rows(), *data.options.radius)
                        : nodes.with_links(links_in_rows(data, slicer.rows()), nodes.direction());
  Origin origin = nodes.origin();
  origin.time = data.moment(slicer.time());
  origin.merges_times = slicer.merges_times();
  network.set_origin(std::move(origin));
  return network;
}

/// Goes through the snapshots once, for what the user should know of them.
class Inspection {
 public:
  explicit Inspection(Snapshots::Data& data)
      : data_(data), nodes_(data.nodes), latest_(nodes_.network.node_count()) {}

  void run() {
    Slicer slicer = data_.slicer();
    limit_steps(slicer);
    bool merges_times = false;
    for (; slicer.advance(); ++data_.size) {
      data_.options.radius ? look_at_positions(slicer) : look_at_links(slicer.rows());
      merges_times |= slicer.merges_times();
    }
    data_.first = data_.moment(data_.timed->clock.first());
    data_.last = data_.moment(slicer.time());
    state_slicing();
    if (incomplete_ > 0)
      warn(fmt::format(
          "a node with no position in a snapshot has no links there, as in {} of {}, first {}{}",
          grouped_digits(incomplete_), counted(data_.size, "snapshot"), first_absence_,
          data_.options.step ? "" : "; if the nodes report at different times, add " + option::step()));
    if (data_.timed->direction_is_assumed && !has_reverse_) note(no_reverse_note());
    const Origin& read = nodes_.network.origin();
    nodes_.network.set_origin(
        {read.file, 0, nodes_.assumptions, std::nullopt, merges_times, read.delivery_ratios});
  }

 private:
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const {
    throw InputError(nodes_.network.origin().file, line, cause);
  }
  void note(const std::string& text) { nodes_.notes.push_back(spell(text, data_.options.spelling)); }
  void assume(const std::string& text) { nodes_.assumptions.push_back(spell(text, Spelling::flags)); }
  void warn(const std::string& text) {
    note(text);
    assume(text);
  }

  void limit_steps(const Slicer& slicer) const {
    if (!data_.options.step) return;
    const double steps = slicer.step_of(data_.timed->clock.last()) + 1;
    if (steps > 1e6 + 10 * static_cast<double>(data_.timed->spool.size()))
      fail(0, fmt::format("{} makes {:.3g} snapshots, nearly all with no row of their own; the limit is a "
                          "million, and ten for each row",
                          option::step(data_.step()), steps));
  }

  void look_at_positions(const Slicer& slicer) {
    std::size_t placed = 0;
    for (const TimedRow& row : slicer.rows()) {
      if (row.kind != TimedRow::Kind::position) continue;
      auto& [snapshot, before] = latest_[row.link.from];
      if (snapshot == data_.size + 1 && before.time == row.time && before.values != row.values)
        fail(row.line, fmt::format("node {} already has a position at time {}, on line {}",
                                   quote(nodes_.network.name(row.link.from)),
                                   data_.timed->clock.moment(row.time, 0).text, before.line));
      placed += std::exchange(snapshot, data_.size + 1) == data_.size + 1 ? 0 : 1;
      before = row;
    }
    if (placed == latest_.size() || ++incomplete_ > 1) return;
    const auto absent =
        std::ranges::find_if(latest_, [&](const auto& entry) { return entry.first != data_.size + 1; });
    first_absence_ = fmt::format("{} at time {}",
                                 quote(nodes_.network.name(static_cast<NodeId>(absent - latest_.begin()))),
                                 data_.moment(slicer.time()).text);
  }

  void look_at_links(const std::vector<TimedRow>& rows) {
    std::set<Link> seen;
    for (auto row = rows.begin(); !has_reverse_ && row != rows.end(); ++row) {
      if (row->kind == TimedRow::Kind::mark) continue;
      has_reverse_ = row->kind == TimedRow::Kind::two_way || seen.contains({row->link.to, row->link.from});
      seen.insert(row->link);
    }
  }

  void state_slicing() {
    const Clock& clock = data_.timed->clock;
    if (data_.options.step) {
      assume(fmt::format(
          "a snapshot has {} within a step of {}{}",
          data_.options.radius ? "each node's last position" : "every link that is there at any time",
          data_.step(), clock.has_dates() ? " s" : ""));
    } else if (data_.timed->has_intervals) {
      assume(fmt::format("there is a snapshot whenever a link comes or goes, and an interval {} its end",
                         clock.tick() > 0 ? "includes" : "stops at"));
    } else {
      assume("there is a snapshot for each time that the file lists, and none between (" + option::step() +
             ")");
    }
  }

  Snapshots::Data& data_;
  LoadedNetwork& nodes_;
  /// By node: the last snapshot with its position, counted from 1, and that row.
  std::vector<std::pair<std::uint64_t, TimedRow>> latest_;
  std::uint64_t incomplete_ = 0;
  std::string first_absence_;
  bool has_reverse_ = false;
};

}  // namespace

Snapshots make_snapshots(LoadedNetwork nodes, std::shared_ptr<TimedRows> timed, ReadOptions options) {
  const std::string file = nodes.network.origin().file;
  if (timed->clock.is_empty())
    throw InputError(
        file, 0, "the file gives no times; " + option::time() + " is for tables, K7 traces and dynamic GEXF");
  timed->more = nullptr;
  timed->spool.finish();
  if (timed->bounds.most) options.radius.reset();  // If there was one, the rows were distances.
  if (options.radius && nodes.network.placement().coordinates == Coordinates::none)
    throw InputError(file, 0, "no row has a position");
  nodes.network = nodes.network.with_links({}, nodes.network.direction());
  const auto data = std::make_shared<Snapshots::Data>(
      Snapshots::Data{std::move(nodes), std::move(timed), std::move(options)});
  Inspection(*data).run();
  return Snapshots(data);
}

}  // namespace reading

const LoadedNetwork& Snapshots::nodes() const { return data_->nodes; }
std::uint64_t Snapshots::size() const { return data_->size; }
const Moment& Snapshots::first() const { return data_->first; }
const Moment& Snapshots::last() const { return data_->last; }

Snapshots::Cursor Snapshots::cursor() const {
  return [data = data_, slicer = data_->slicer()]() mutable {
    return slicer.advance() ? std::optional(reading::snapshot_of(*data, slicer)) : std::nullopt;
  };
}

Network Snapshots::at(std::string_view time) const {
  reading::Clock clock = data_->timed->clock;
  // Scripts that were written for iabc 0.2 name a workbook's date by its number of days.
  const auto days = clock.has_dates() && nodes().format == "xlsx" ? parse_number(time) : std::nullopt;
  const double wanted = days ? spreadsheet_seconds(*days) : clock.read(time);
  // A date is printed to the microsecond.
  const double slack = clock.has_dates() ? 6e-7 : 0;
  if (wanted + slack < first().value || wanted - slack > std::max(data_->timed->clock.last(), last().value))
    throw InputError(nodes().network.origin().file, 0,
                     fmt::format("the snapshots run from {} to {}, and {} is not among them", first().text,
                                 last().text, quote(time)));
  reading::Slicer chosen = data_->slicer();
  chosen.advance();
  for (auto next = chosen.next_time(); next && data_->moment(*next).value <= wanted + slack;
       next = chosen.next_time())
    chosen.advance();
  return reading::snapshot_of(*data_, chosen);
}

Network Snapshots::merged() const {
  Network all = nodes().network;
  std::vector<Link> fresh;
  const auto take_in = [&] {
    std::ranges::copy(all.links(), std::back_inserter(fresh));
    all = all.with_links(std::exchange(fresh, {}), all.direction());
  };
  const Cursor next = cursor();
  while (const std::optional<Network> snapshot = next()) {
    for (NodeId to = 0; to < all.node_count(); ++to) {
      for (const NodeId from : snapshot->senders(to)) {
        if (!all.has_link({from, to})) fresh.push_back({from, to});
      }
    }
    if (fresh.size() > all.link_count()) take_in();
  }
  take_in();
  Origin origin = all.origin();
  origin.merges_times |= size() > 1;
  all.set_origin(std::move(origin));
  return all;
}

decltype(RunOptions::network_at) Snapshots::player() const {
  return [data = data_, slicer = data_->slicer(), played = std::uint64_t{0}](
             std::uint64_t round, std::span<const double>) mutable {
    const std::uint64_t wanted = (round - 1) % data->size + 1;
    if (wanted < played) {
      slicer = data->slicer();
      played = 0;
    }
    for (; played < wanted; ++played) slicer.advance();
    return reading::snapshot_of(*data, slicer);
  };
}

}  // namespace iabc
