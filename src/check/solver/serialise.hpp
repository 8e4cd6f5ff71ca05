// Checkpoints store these, so the numbers behind roles, reliefs and verdicts must never change.
#pragma once

#include <nlohmann/json.hpp>

#include "check/methods/subproblem.hpp"

namespace iabc::solver {

inline void to_json(nlohmann::json& json, const Question& question) {
  json = {{"threshold", question.threshold}, {"budget", question.budget}, {"relief", question.relief}};
  if (question.lost > 0) json["lost"] = question.lost;
}
inline void from_json(const nlohmann::json& json, Question& question) {
  question = {json.at("threshold"), json.at("budget"), json.at("relief"), json.value("lost", 0)};
}

inline void to_json(nlohmann::json& json, const Decision& decision) {
  json = {decision.node, decision.taken, decision.alternative};
  if (!decision.is_assumption()) json.push_back(decision.refuted);
}
inline void from_json(const nlohmann::json& json, Decision& decision) {
  decision = {json.at(0), json.at(1), json.at(2), json.size() > 3 ? json[3].get<Roles>() : Roles{0}};
}

}  // namespace iabc::solver
