// Both the simulator and a real node need these.
#include "core/support/words.hpp"
#include "iabc/simulate.hpp"

namespace iabc {
namespace {

constexpr std::array<std::string_view, 3> names_of_rules{"trimmed", "wmsr", "average"};

}  // namespace

std::string_view to_string(Rule rule) { return names_of_rules.at(static_cast<std::size_t>(rule)); }
Rule parse_rule(std::string_view name) { return static_cast<Rule>(choose("rule", name, names_of_rules)); }
std::vector<std::string_view> rule_names() { return {names_of_rules.begin(), names_of_rules.end()}; }

}  // namespace iabc
