// Both the simulator and a real node need these.
#include "iabc/simulate.hpp"
#include "support/words.hpp"

namespace iabc {
namespace {

constexpr std::array<std::string_view, 3> rule_names{"trimmed", "wmsr", "average"};

}  // namespace

std::string_view to_string(Rule rule) { return rule_names.at(static_cast<std::size_t>(rule)); }
Rule parse_rule(std::string_view name) { return static_cast<Rule>(choose("rule", name, rule_names)); }

}  // namespace iabc
