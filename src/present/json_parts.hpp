#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "iabc/check.hpp"
#include "iabc/simulate.hpp"

namespace iabc::present {

using Json = nlohmann::ordered_json;

/// An object with the fields that every answer starts with.
Json answer_about(const Network& network);
std::string one_line(const Json& answer);

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json(nullptr);
}

inline Json verdict_json(Verdict verdict) {
  return std::array{"holds", "fails", "undecided"}.at(static_cast<std::size_t>(verdict));
}
Json names_json(const Network& network, const std::vector<NodeId>& nodes);
Json links_json(const Network& network, const std::vector<Link>& links);
Json witness_json(const Network& network, const Witness& witness);
Json run_json(const Network& network, const RunOptions& options, const RunResult& result);

}  // namespace iabc::present
