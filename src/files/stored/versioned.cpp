#include "files/stored/versioned.hpp"

#include <fmt/format.h>

#include "core/support/words.hpp"

namespace iabc::stored {

nlohmann::json parse_versioned(const Text& text, std::string_view kind, unsigned latest_version) {
  nlohmann::json document = parse_json(text);
  if (!document.is_object()) text.fail(1, fmt::format("this is not {}", kind));
  const auto is_known = [&](const nlohmann::json& version) {
    return version == 1 || (version.is_number_unsigned() && version > 1 && version <= latest_version);
  };
  if (document.contains("version") && !is_known(document["version"])) {
    text.fail_at(text.content.find("\"version\""),
                 fmt::format("version {} is not one that this release of iabc reads",
                             quote(document["version"].dump())));
  }
  return document;
}

}  // namespace iabc::stored
