#include "deploy/plan/manifest.hpp"

#include <fmt/format.h>

#include <charconv>

#include "deploy/runtime/configuration.hpp"
#include "files/stored/versioned.hpp"
#include "files/text/json_line.hpp"
#include "iabc/error.hpp"

namespace iabc::planning {

std::string to_text(const Manifest& manifest) {
  using Json = nlohmann::ordered_json;
  const std::optional<Loss>& loss = manifest.loss;
  return Json{{"version", 1},
              {"deployment", fmt::format("{:016x}", manifest.deployment)},
              {"model", to_string(manifest.model)},
              {"lose", manifest.lose},
              {"lag", manifest.lag},
              {"loss", !loss ? Json() : (loss->is_measured ? Json("measured") : Json(loss->share))},
              {"burst", or_null(manifest.burst)},
              {"availability", or_null(manifest.availability)},
              {"id_step", manifest.id_step},
              {"next_id", manifest.next_id},
              {"bit_rate", or_null(manifest.radio.bit_rate)},
              {"frame_overhead", manifest.radio.frame_overhead},
              {"firmware", manifest.radio.firmware},
              {"on_globe", manifest.is_on_globe},
              {"positions", nlohmann::json(manifest.positions)}}
             .dump(2, ' ', false, Json::error_handler_t::replace) +
         '\n';
}

Manifest parse_manifest(const Text& text) {
  const nlohmann::json document = stored::parse_versioned(text, "a deployment's description");
  const auto field = [&](const char* key, auto is_right) -> const nlohmann::json& {
    if (document.contains(key) && is_right(document[key])) return document[key];
    const std::size_t offset = text.content.find(fmt::format("\"{}\":", key));
    text.fail_at(offset == std::string::npos ? 0 : offset,
                 fmt::format("\"{}\" is not as `iabc deploy` wrote it", key));
  };
  const auto count = [&](const char* key, std::uint32_t least = 0) -> std::uint32_t {
    return field(key, [&](const auto& value) {
      return value.is_number_unsigned() && value >= least && value <= runtime::max_wire_id;
    });
  };
  const auto optional_number = [&](const char* key) {
    const auto& value = field(key, [](const auto& each) { return each.is_null() || each.is_number(); });
    return value.is_null() ? std::nullopt : std::optional(value.template get<double>());
  };
  Manifest manifest;
  field("deployment", [&](const auto& value) {
    const std::string digits = value.is_string() ? value.template get<std::string>() : "";
    return digits.size() == 16 &&
           std::from_chars(digits.data(), digits.data() + 16, manifest.deployment, 16).ptr ==
               digits.data() + 16;
  });
  manifest.model = parse_model(
      field("model", [](const auto& value) {
        return value.is_string() && std::ranges::count(model_names(), value.template get<std::string>()) > 0;
      }).template get<std::string>());
  manifest.lose = count("lose");
  manifest.lag = count("lag");
  manifest.loss = document.value("loss", nlohmann::json()) == "measured"
                      ? Loss::measured()
                      : std::optional<Loss>(optional_number("loss"));
  manifest.burst = optional_number("burst");
  manifest.availability = optional_number("availability");
  manifest.id_step = count("id_step", 1);
  manifest.next_id = count("next_id");
  const auto is_pair = [](const auto& value) {
    return value.is_array() && value.size() == 2 && value[0].is_number() && value[1].is_number();
  };
  field("positions", [&](const auto& value) {
    return value.is_object() && std::all_of(value.begin(), value.end(), is_pair);
  }).get_to(manifest.positions);
  const auto is_boolean = [](const auto& value) { return value.is_boolean(); };
  manifest.is_on_globe = field("on_globe", is_boolean);
  manifest.radio.bit_rate = optional_number("bit_rate");
  manifest.radio.frame_overhead = count("frame_overhead");
  manifest.radio.firmware = field("firmware", is_boolean);
  return manifest;
}

}  // namespace iabc::planning
