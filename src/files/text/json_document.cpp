#include "files/text/json_document.hpp"

#include <fmt/format.h>

#include "core/support/words.hpp"
#include "files/text/json_values.hpp"

namespace iabc {

void fail_json(const Text& text, std::size_t offset, const std::exception& error) {
  std::string_view cause = error.what();
  const std::size_t dash = cause.find(" - ");
  cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
  // The library would quote what it last read, which may be long or secret.
  text.fail_at(
      offset == 0 ? 0 : offset - 1,
      "not valid JSON: " + printable(cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 120))));
}

nlohmann::json parse_json(const Text& text) {
  // This finds deep nesting. The library's own callback would take quadratic time on a list of objects.
  parse_json_values(text, [](auto /*keys*/, const Value& /*element*/) { return true; });
  try {
    return nlohmann::json::parse(text.content);
  } catch (const nlohmann::json::parse_error& error) {
    fail_json(text, error.byte, error);
  } catch (const nlohmann::json::out_of_range& error) {
    fail_json(text, 0, error);
  }
}

}  // namespace iabc
