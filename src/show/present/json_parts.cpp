#include "show/present/json_parts.hpp"

#include <cmath>

#include "core/threat/requirements.hpp"
#include "simulate/adversaries/attack.hpp"

namespace iabc::present {
namespace {

/// An ordered object copies its fields whenever it grows.
Json object_with_room(std::size_t fields) {
  Json object = Json::object();
  object.get_ref<Json::object_t&>().reserve(fields);
  return object;
}

Json values_json(const Network& network, const RunOptions& options, const std::vector<double>& values) {
  return verbatim_items("{}", network.node_count(), [&](std::string& json, std::size_t node) {
    append_json_string(json, network.name(static_cast<NodeId>(node)));
    json += ':';
    if (options.dimensions == 0) return append_json_number(json, values[node]);
    append_json_items(json, "[]", options.dimensions, [&](std::size_t column) {
      append_json_number(json, values[node * options.dimensions + column]);
    });
  });
}

}  // namespace

Json time_json(const Moment& time) {
  if (time.is_date) return time.text;
  const bool whole = time.value == std::floor(time.value) && std::abs(time.value) < 0x1p63;
  return whole ? Json(static_cast<std::int64_t>(time.value)) : Json(time.value);
}

Json answer_about(const Network& network) {
  Json answer = object_with_room(48);
  answer["version"] = 1;
  if (const std::optional<Moment>& time = network.origin().time) answer["time"] = time_json(*time);
  answer["nodes"] = network.node_count();
  answer["links"] = network.link_count();
  answer["assumptions"] = network.origin().assumptions;
  if (network.origin().merges_times) answer["merges_times"] = true;
  return answer;
}

Json names_json(const Network& network, const std::vector<NodeId>& nodes) {
  return verbatim_items("[]", nodes.size(), [&](std::string& json, std::size_t index) {
    append_json_string(json, network.name(nodes[index]));
  });
}

Json links_json(const Network& network, const std::vector<Link>& links,
                const std::vector<std::uint32_t>& numbers) {
  return verbatim_items("[]", links.size(), [&](std::string& json, std::size_t index) {
    json += '[';
    append_json_string(json, network.name(links[index].from));
    json += ',';
    append_json_string(json, network.name(links[index].to));
    if (index < numbers.size()) (json += ',') += std::to_string(numbers[index]);
    json += ']';
  });
}

Json witness_json(const Network& network, const Witness& witness, const Threat& threat) {
  Json object = object_with_room(6);
  object["left"] = names_json(network, witness.left);
  object["right"] = names_json(network, witness.right);
  object["faulty_links"] = links_json(network, witness.faulty_links, witness.faulty_link_numbers);
  object["faulty_nodes"] = names_json(network, witness.faulty_nodes);
  if (threat.lose() > 0) object["lost_nodes"] = names_json(network, witness.lost_nodes);
  if (threat.miss() > 0)
    object["missed_links"] = links_json(network, witness.missed_links, witness.missed_link_numbers);
  return object;
}

void add_threat(Json& answer, const Network& network, const Threat& threat) {
  answer["model"] = to_string(threat.model());
  if (threat.lose() > 0) answer["lose"] = threat.lose();
  if (threat.miss() > 0) answer["miss"] = threat.miss();
  if (threat.lag() > 0) answer["lag"] = threat.lag();
  if (threat.condition() != threat.model()) answer["decided_as"] = to_string(threat.condition());
  if (!threat.trusted().empty()) answer["trusted"] = names_json(network, threat.trusted());
}

Json run_json(const Network& network, const RunOptions& options, const RunResult& result) {
  Json answer = answer_about(network);
  // A run on a moving network plays its snapshots, and not their union.
  if (options.network_at) answer.erase("merges_times");
  add_threat(answer, network, threat_of(options).losing(0));
  if (options.memory > 0) answer["memory"] = options.memory;
  if (options.loss.happens())
    answer["loss"] = options.loss.is_measured ? Json("measured") : Json(options.loss.share);
  if (options.burst) answer["burst"] = *options.burst;
  answer["faults"] = options.faults;
  answer["rule"] = to_string(result.rule);
  answer["adversary"] = simulation::adversary_name(options);
  if (options.strength) answer["strength"] = *options.strength;
  if (options.tuning.clip_radius) answer["clip_radius"] = *options.tuning.clip_radius;
  answer["seed"] = options.seed;
  answer["epsilon"] = options.epsilon;
  answer["rounds"] = result.rounds;
  answer["agreed"] = result.agreed;
  answer["valid"] = result.valid();
  answer["spread"] = result.spread;
  answer["variance"] = result.variance;
  answer["squared_distance"] = result.squared_distance;
  if (result.hull_distance) answer["hull_distance"] = *result.hull_distance;
  answer["interrupted"] = result.interrupted;
  answer["first_invalid_round"] = result.violation ? Json(result.violation->round) : Json(nullptr);
  answer["first_excess_round"] = or_null(result.first_excess_round);
  answer["faulty_nodes"] = names_json(network, result.faulty_nodes);
  if (!options.is_in_lock_step() || result.total_missed + result.total_lost > 0) {
    answer["missed_messages"] = result.total_missed;
    answer["late_messages"] = result.total_late;
    answer["lost_messages"] = result.total_lost;
  }
  if (!options.deaths.empty() || !result.dead_nodes.empty())
    answer["dead_nodes"] = names_json(network, result.dead_nodes);
  if (result.leader_gap) {
    answer["leaders"] = names_json(network, checked_leaders(network, options.leaders));
    answer["reached_leaders"] = result.reached_leaders;
    answer["leader_gap"] = *result.leader_gap;
  }
  for (std::size_t column = 0; column < options.dimensions; ++column)
    answer["columns"].push_back(options.column_name(column));
  answer["values"] = values_json(network, options, result.values);
  return answer;
}

}  // namespace iabc::present
