#include <array>

#include "core/support/words.hpp"
#include "iabc/condition.hpp"

namespace iabc {
namespace {

constexpr std::array<std::string_view, 5> names_of_models{"link", "link-local", "node", "malicious",
                                                          "node-local"};

}  // namespace

std::string_view to_string(Model model) { return names_of_models.at(static_cast<std::size_t>(model)); }
Model parse_model(std::string_view name) {
  return static_cast<Model>(choose("model", name, names_of_models));
}
std::vector<std::string_view> model_names() { return {names_of_models.begin(), names_of_models.end()}; }

}  // namespace iabc
