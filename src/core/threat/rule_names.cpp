// Both the simulator and a real node need these.
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"
#include "iabc/simulate.hpp"

namespace iabc {
namespace {

#define IABC_QUOTED(name, trimming) std::string_view(#name),
constexpr std::array names_of_rules{IABC_RULES(IABC_QUOTED)};
#undef IABC_QUOTED

}  // namespace

std::string_view to_string(Rule rule) {
  return rule == Rule::function ? "function" : names_of_rules.at(static_cast<std::size_t>(rule));
}
Rule parse_rule(std::string_view name) { return static_cast<Rule>(choose("rule", name, names_of_rules)); }
std::vector<std::string_view> rule_names() { return {names_of_rules.begin(), names_of_rules.end()}; }

Rule rule_for_real_nodes(Rule rule) {
  if (trimming_of(rule) == Trimming::other)
    throw InputError("real nodes do not have the rule " + quote(to_string(rule)) + "; it is for simulations");
  return rule;
}

}  // namespace iabc
