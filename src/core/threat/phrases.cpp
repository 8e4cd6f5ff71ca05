#include "core/threat/phrases.hpp"

#include <fmt/format.h>

#include "core/support/words.hpp"

namespace iabc {

std::string faults_phrase(const Threat& threat) {
  const ModelTraits traits = traits_of(threat.model());
  std::string phrase = counted(threat.faults(), traits.fault) + traits.scope;
  if (threat.lose() > 0)
    phrase += " after losing any " + (threat.lose() == 1 ? "one node" : counted(threat.lose(), "node"));
  return phrase;
}

std::string robust_phrase(std::uint32_t r, std::uint32_t s, std::size_t leaders) {
  if (leaders > 0) return fmt::format("strongly {}-robust for {}", r, counted(leaders, "leader"));
  return s == 1 ? fmt::format("{}-robust", r) : fmt::format("({}, {})-robust", r, s);
}

}  // namespace iabc
