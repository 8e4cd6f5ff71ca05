#include "files/text/stretches.hpp"

#include <algorithm>

#include "iabc/error.hpp"

namespace iabc {

// After a line end that no quotes surround.
std::size_t Stretches::find_cut() {
  constexpr std::size_t least_bytes = 4 * stretch_bytes;
  if (lines_ == 0 && bytes_.find('\0') != std::string::npos) source_.read_rest(bytes_);
  const bool is_wide = lines_ == 0 && bytes_.find('\0') != std::string::npos;
  bool quoted = false;
  for (std::size_t scanned = 0; !is_wide && (scanned < bytes_.size() || source_.read_more(bytes_));) {
    const std::size_t end = scanned < least_bytes ? std::min(least_bytes, bytes_.size()) : scanned + 1;
    quoted ^= std::count(bytes_.data() + scanned, bytes_.data() + end, '"') % 2 != 0;
    scanned = end;
    if (scanned >= least_bytes && !quoted && bytes_[scanned - 1] == '\n') return scanned;
  }
  return bytes_.size();
}

Text Stretches::next() {
  const std::size_t cut = find_cut();
  Text text;
  try {
    text = decode(source_.name(), bytes_.substr(0, cut));
  } catch (const InputError&) {
    decode(source_.name(), std::string(lines_, '\n') + bytes_.substr(0, cut));  // For the right line.
    throw;
  }
  bytes_.erase(0, cut);
  const auto beyond_ascii = std::ranges::find_if(
      text.content, [](char letter) { return static_cast<unsigned char>(letter) >= 0x80; });
  if (beyond_ascii != text.content.end())
    (text.encoding_note.empty() ? has_utf8_ : has_other_encoding_) = true;
  if (has_utf8_ && has_other_encoding_)
    text.fail(lines_ + text.line_at(beyond_ascii - text.content.begin()),
              "this line has another encoding than those above; save the whole file as UTF-8");
  lines_ += static_cast<std::size_t>(std::ranges::count(text.content, '\n'));
  return text;
}

}  // namespace iabc
