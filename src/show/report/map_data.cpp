#include "show/report/map_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/network/geometry.hpp"
#include "core/support/words.hpp"

namespace iabc::report {
namespace {

constexpr double numbers_in_a_film = 150'000;
constexpr std::size_t most_links_in_scene = 4000;
/// A value is given in so many parts of the inputs' range.
constexpr double shades = 10'000;

Json point_json(Point point) { return {std::round(100 * point.x) / 100, std::round(100 * point.y) / 100}; }

Json pairs_json(const std::vector<Link>& places) {
  Json pairs = Json::array();
  for (const Link link : places) pairs.push_back({link.from, link.to});
  return pairs;
}

}  // namespace

// The third and the fourth number count the links each way.
Json MapData::links(const Network& network, const std::vector<Link>& places) const {
  Json list = Json::array();
  for (const Link link : places) {
    const Link real{sketch_.nodes[link.from], sketch_.nodes[link.to]};
    Json& entry = list.emplace_back(Json{link.from, link.to});
    const std::array counts{network.multiplicity(real), network.multiplicity({real.to, real.from})};
    if (counts != std::array{1U, 1U}) entry.insert(entry.end(), {counts[0], counts[1]});
  }
  return list;
}

Json MapData::map() const {
  const Network& network = found_.network;
  Json map{{"caption", sketch_.caption},
           {"radius", sketch_.node_radius()},
           {"links", links(network, sketch_.links)}};
  for (std::size_t place = 0; place < sketch_.nodes.size(); ++place) {
    map["names"].push_back(
        printable(shortened(network.name(sketch_.nodes[place]), 8 + static_cast<std::size_t>(72 * detail_))));
    map["points"].push_back(point_json(sketch_.points[place]));
    map["hears"].push_back(network.simple().in_degree(sketch_.nodes[place]));
  }
  return map;
}

Json MapData::marks(const Marks& marks) const {
  Json json{{"nodes", Json::array()}, {"links", Json::array()}};
  for (const NodeMark& mark : marks.nodes) {
    Json outline = Json::array();
    for (const Point corner : outline_of(mark.shape)) outline.push_back(point_json(corner));
    Json places = Json::array();
    for (const NodeId node : mark.nodes) {
      if (const auto place = sketch_.place_of(node)) places.push_back(*place);
    }
    json["nodes"].push_back({{"label", mark.label},
                             {"colour", mark.colour},
                             {"outline", outline},
                             {"ring", mark.shape == Shape::ring},
                             {"rare", mark.is_rare_in(found_.network)},
                             {"places", places}});
  }
  for (const LinkMark& mark : marks.links)
    json["links"].push_back({{"label", mark.label},
                             {"colour", mark.colour},
                             {"dashed", mark.stroke == Stroke::dashed},
                             {"arrows", mark.has_arrows},
                             {"pairs", pairs_json(sketch_.places_of(mark.links))}});
  return json;
}

Json MapData::scene(const Network& snapshot) const {
  Json scene{{"time", snapshot.origin().time.value_or(Moment()).text},
             {"links", links(snapshot, sketch_.links_in(snapshot, most_links_in_scene))}};
  for (const NodeId node : sketch_.nodes) {
    scene["hears"].push_back(snapshot.simple().in_degree(node));
    if (!sketch_.projection || snapshot.placement().coordinates == Coordinates::none) continue;
    const Position& at = snapshot.placement().positions[node];
    scene["points"].push_back(is_known(at) ? point_json((*sketch_.projection)({at.x, at.y})) : Json());
  }
  return scene;
}

std::size_t MapData::scene_size() const {
  std::size_t links = 0;
  for (const Still& still : found_.stills) links = std::max(links, still.network.link_count());
  return found_.stills.empty() ? 0 : 4 * sketch_.nodes.size() + std::min(links, 2 * most_links_in_scene);
}

std::vector<std::size_t> MapData::affordable(std::size_t frames, std::size_t numbers_in_each) const {
  const std::size_t count =
      std::min(frames, 2 + static_cast<std::size_t>(detail_ * numbers_in_a_film) / numbers_in_each);
  std::vector<std::size_t> indices(count);
  for (std::size_t index = 1; index < count; ++index) indices[index] = index * (frames - 1) / (count - 1);
  return indices;
}

Json MapData::replay_frame(const Recording::Frame& frame, simulation::Range inputs) const {
  std::vector<int> parts;
  for (const double value : frame.values) {
    const double share = share_of(value, inputs);
    parts.push_back(std::isnan(share) ? 0
                                      : static_cast<int>(std::lround(std::clamp(share, -9.0, 9.0) * shades)));
  }
  Json faults = Json::array();
  for (const Fault& fault : frame.faults) {
    for (const Link link : sketch_.places_of({fault.link}))
      faults.push_back(
          {link.from, link.to, fault.value ? Json(fmt::format("{:.4g}", *fault.value)) : Json()});
  }
  return {{"round", frame.round},
          {"spread", fmt::format("{:.3g}", frame.spread)},
          {"shades", parts},
          {"faults", faults},
          {"fault_count", frame.fault_count}};
}

Json MapData::replay(const RunOptions& options, const Recording& recording) const {
  const simulation::Range inputs = recording.frames[0].range;
  const auto network_at = options.network_at;
  Json frames = Json::array();
  for (const std::size_t index :
       affordable(recording.frames.size(),
                  sketch_.nodes.size() + scene_size() + 3 * recording.frames.back().faults.size())) {
    Json& frame = frames.emplace_back(replay_frame(recording.frames[index], inputs));
    if (network_at)
      frame["scene"] = scene(network_at(std::max<std::uint64_t>(recording.frames[index].round, 1), {}));
  }
  return {{"low", inputs.low},
          {"high", inputs.high},
          {"shades", shades},
          {"marks", marks(run_marks(recording.result))},
          {"frames", frames}};
}

Json MapData::film() const {
  const Timeline* const timeline = found_.timeline();
  if (timeline == nullptr || found_.stills.empty()) return nullptr;
  Json frames = Json::array();
  for (const std::size_t index : affordable(found_.stills.size(), scene_size())) {
    const Still& still = found_.stills[index];
    const double time = still.network.origin().time.value_or(Moment()).value;
    const double share = share_of(time, {timeline->first.value, timeline->chart_end});
    frames.push_back(
        {{"share", share > 0 ? std::round(1e4 * share) / 1e4 : 0},
         {"verdict", present::verdict_json(still.verdict)},
         {"scene", scene(still.network)},
         {"marks",
          marks(witness_marks(still.network, still.verdict == Verdict::fails ? still.witness : std::nullopt,
                              found_.leaders()))}});
  }
  return {{"threat", threat_phrase(found_, found_.faults)}, {"frames", frames}};
}

Json chart_data(const Network& network, const Recording& recording) {
  Json chart;
  const std::vector<std::size_t> places = recording.plotted();
  for (const std::size_t place : places) chart["nodes"].push_back(network.name(recording.nodes[place]));
  for (const Recording::Frame& frame : recording.frames) {
    chart["rounds"].push_back(frame.round);
    chart["spreads"].push_back(frame.spread);
    Json& values = chart["values"].emplace_back(Json::array());
    for (const std::size_t place : places)
      values.push_back(frame.points.empty() ? Json(frame.values[place])
                                            : Json{frame.points[place].x, frame.points[place].y});
  }
  return chart;
}

}  // namespace iabc::report
