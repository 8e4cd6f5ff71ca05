#include "iabc/error.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "iabc/text.hpp"

namespace iabc {
namespace {

std::string menu_of(const InputError::Parts& parts, Spelling spelling) {
  if (parts.choices.empty()) return "";
  std::size_t width = 0;
  for (const ReadingChoice& choice : parts.choices)
    width = std::max(width, spell(choice.options, spelling).size());
  std::string lines = "; add the option for the reading that you mean:";
  for (const ReadingChoice& choice : parts.choices)
    lines += fmt::format("\n  {:{}}  {}", spell(choice.options, spelling), width,
                         spell(choice.description, spelling));
  return lines + (parts.more_choices > 0 ? "\n  and " + grouped_digits(parts.more_choices) + " more" : "");
}

std::string message_of(const InputError::Parts& parts, Spelling spelling) {
  const std::string place = parts.file + (parts.line > 0 ? ":" + std::to_string(parts.line) : "");
  std::string message =
      (place.empty() ? "" : place + ": ") + spell(parts.cause, spelling) + menu_of(parts, spelling);
  for (const std::string& dead_end : parts.dead_ends) message += "\n" + spell(dead_end, spelling);
  return message;
}

}  // namespace

InputError::InputError(Parts parts)
    : std::runtime_error(message_of(parts, Spelling::fields)),
      parts_(std::make_shared<const Parts>(std::move(parts))) {}

std::string InputError::message(Spelling spelling) const { return message_of(*parts_, spelling); }

InputError InputError::at(const std::string& file, std::size_t line) const {
  if (!parts_->file.empty()) return *this;
  return InputError(
      Parts{file, line, parts_->cause, parts_->choices, parts_->more_choices, parts_->dead_ends});
}

}  // namespace iabc
