#include <array>

#include "iabc/condition.hpp"
#include "support/words.hpp"

namespace iabc {
namespace {

constexpr std::array<std::string_view, 5> model_names{"link", "link-local", "node", "malicious",
                                                      "node-local"};

}  // namespace

std::string_view to_string(Model model) { return model_names.at(static_cast<std::size_t>(model)); }
Model parse_model(std::string_view name) { return static_cast<Model>(choose("model", name, model_names)); }

}  // namespace iabc
