#include "core/threat/phrases.hpp"

#include <fmt/format.h>

#include "core/support/words.hpp"

namespace iabc {

std::string faults_phrase(const Threat& threat) {
  const ModelTraits traits = traits_of(threat.model());
  return counted(threat.faults(), traits.fault) + traits.scope + hardships_phrase(threat);
}

std::string any_faults_phrase(const Threat& threat) {
  const ModelTraits traits = traits_of(threat.model());
  return fmt::format("any number of {}s{}{}", traits.fault, traits.scope, hardships_phrase(threat));
}

std::string hardships_phrase(const Threat& threat) {
  std::vector<std::string> parts;
  if (threat.miss() > 0) parts.push_back(counted(threat.miss(), "missed message") + " at every node");
  if (threat.lag() > 0) parts.push_back("values up to " + counted(threat.lag(), "round") + " old");
  if (!threat.trusted().empty()) parts.push_back(counted(threat.trusted().size(), "trusted node"));
  std::string phrase;
  if (threat.lose() > 0)
    phrase = " after losing any " + (threat.lose() == 1 ? "one node" : counted(threat.lose(), "node"));
  for (std::size_t index = 0; index < parts.size(); ++index)
    phrase += (index == 0 ? ", with " : (index + 1 == parts.size() ? " and " : ", ")) + parts[index];
  return phrase;
}

std::string robust_phrase(std::uint32_t r, std::uint32_t s, std::size_t leaders) {
  if (leaders > 0) return fmt::format("strongly {}-robust for {}", r, counted(leaders, "leader"));
  return s == 1 ? fmt::format("{}-robust", r) : fmt::format("({}, {})-robust", r, s);
}

}  // namespace iabc
