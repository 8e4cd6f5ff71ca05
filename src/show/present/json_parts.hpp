#pragma once

#include "files/text/json_line.hpp"
#include "iabc/check.hpp"
#include "iabc/simulate.hpp"

namespace iabc::present {

using Json = nlohmann::ordered_json;

/// An object with the fields that every answer starts with.
Json answer_about(const Network& network);

/// A number, or the text of a date.
Json time_json(const Moment& time);
inline Json verdict_json(Verdict verdict) {
  return std::array{"holds", "fails", "undecided"}.at(static_cast<std::size_t>(verdict));
}
/// These two, and the values of a run, are `verbatim`.
Json names_json(const Network& network, const std::vector<NodeId>& nodes);
/// Pairs of names, each with its number among parallel links if those are given.
Json links_json(const Network& network, const std::vector<Link>& links,
                const std::vector<std::uint32_t>& numbers = {});
Json witness_json(const Network& network, const Witness& witness, const Threat& threat = {});
void add_threat(Json& answer, const Network& network, const Threat& threat);
Json run_json(const Network& network, const RunOptions& options, const RunResult& result);

}  // namespace iabc::present
