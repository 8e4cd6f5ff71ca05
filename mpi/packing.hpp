// Options on their way to a worker. A struct with a field that is not accounted for here stops the build.
#pragma once

#include <cstring>
#include <nlohmann/json.hpp>

#include "iabc/inquiry.hpp"
#include "iabc/option_values.hpp"

namespace iabc::mpi {

using Json = nlohmann::json;

struct AnyField {
  template <class Field>
  operator Field() const;
};

/// The most values that its braces take.
template <class Struct, class... Fields>
constexpr std::size_t field_count() {
  if constexpr (requires { Struct{Fields{}..., AnyField{}}; })
    return field_count<Struct, Fields..., AnyField>();
  return sizeof...(Fields);
}

/// Visits the fields that the groups bind, and then the others that travel. Those that `stay` do not.
template <class... Groups>
void each_field_of(auto& options, const auto& visit, auto others, const auto& stay) {
  static_assert(field_count<std::remove_cvref_t<decltype(options)>>() ==
                    (Groups::size + ... + 0) + std::tuple_size_v<decltype(others)> +
                        std::tuple_size_v<std::remove_cvref_t<decltype(stay)>>,
                "give the new field a row in options.hpp, or say in `each_field` whether it travels");
  (Groups::each(options, [&](const Option& /*option*/, auto& field) { visit(field); }), ...);
  std::apply([&](auto&... field) { (visit(field), ...); }, others);
}

void each_field(Weights& weights, const auto& visit) {
  each_field_of(weights, visit, std::tie(weights.is_metropolis, weights.given), std::tie());
}

void each_field(RuleOptions& tuning, const auto& visit) {
  each_field_of(tuning, visit, std::tie(tuning.clip_radius, tuning.weights, tuning.node_faults),
                std::tie(tuning.own, tuning.batch));
}

/// A script travels apart from its adversary, and a network that moves stays with the first rank.
void each_field(RunOptions& run, const auto& visit) {
  each_field_of<option::Threats, option::Running, option::Losing>(
      run, visit, std::tie(run.faults, run.inputs, run.split, run.seed, run.threads, run.tuning),
      std::tie(run.adversary, run.network_at, run.cancel, run.on_round, run.on_trials, run.lists_timing,
               run.split_lasts, run.after));
}

void each_field(SearchOptions& search, const auto& visit) {
  each_field_of<option::Searching, option::Saving, option::Certifying>(
      search, visit, std::tie(), std::tie(search.cancel, search.on_progress));
}

void each_field(Inquiry& inquiry, const auto& visit) {
  each_field_of<option::Threats>(
      inquiry, visit, std::tie(inquiry.kind, inquiry.faults, inquiry.r, inquiry.s, inquiry.leaders),
      std::tie());
}

void each_field(Witness& split, const auto& visit) {
  each_field_of(split, visit,
                std::tie(split.left, split.right, split.faulty_links, split.faulty_nodes, split.lost_nodes,
                         split.faulty_link_numbers, split.missed_links, split.missed_link_numbers),
                std::tie());
}

// Every rank runs the same program, so plain values can travel as bytes.
template <class Value>
concept Plain = std::is_trivially_copyable_v<Value>;
template <class Value>
concept PlainList = option::Listed<Value> && Plain<typename Value::value_type>;

template <class Value>
Json packed(Value value) {
  if constexpr (std::is_same_v<Value, bool>) {
    return value;
  } else if constexpr (Plain<Value>) {
    return packed(std::vector<Value>{value});
  } else if constexpr (PlainList<Value>) {
    const auto* const bytes = reinterpret_cast<const std::uint8_t*>(value.data());
    return Json::binary(std::vector(bytes, bytes + std::span(value).size_bytes()));
  } else if constexpr (option::Optional<Value>) {
    return value ? packed(std::move(*value)) : Json();
  } else if constexpr (std::is_aggregate_v<Value>) {
    Json fields = Json::array();
    each_field(value, [&](auto& field) { fields.push_back(packed(std::move(field))); });
    return fields;
  } else {
    return value;
  }
}

template <class Value>
Value unpacked(const Json& json) {
  Value value{};
  if constexpr (std::is_same_v<Value, bool>) {
    value = json;
  } else if constexpr (Plain<Value>) {
    value = unpacked<std::vector<Value>>(json).at(0);
  } else if constexpr (PlainList<Value>) {
    value.resize(json.get_binary().size() / sizeof(typename Value::value_type));
    if (!value.empty())
      std::memcpy(static_cast<void*>(value.data()), json.get_binary().data(), json.get_binary().size());
  } else if constexpr (option::Optional<Value>) {
    if (!json.is_null()) value = unpacked<typename Value::value_type>(json);
  } else if constexpr (std::is_aggregate_v<Value>) {
    auto next = json.begin();
    each_field(value, [&]<class Field>(Field& field) { field = unpacked<Field>(*next++); });
  } else {
    json.get_to(value);
  }
  return value;
}

}  // namespace iabc::mpi
