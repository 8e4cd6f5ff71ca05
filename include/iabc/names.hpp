/// @file
/// The names that options choose from, each list from its own table.
#pragma once

#include <string_view>
#include <vector>

namespace iabc {

std::vector<std::string_view> attack_names();
std::vector<std::string_view> coordinate_column_names();
std::vector<std::string_view> delimiter_names();
std::vector<std::string_view> model_names();
/// For `ReadOptions::format`.
std::vector<std::string_view> readable_formats();
std::vector<std::string_view> rule_names();
/// For `WriteOptions::format`.
std::vector<std::string_view> writable_formats();

}  // namespace iabc
