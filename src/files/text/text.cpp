#include "files/text/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>

#include "core/support/unicode.hpp"
#include "core/support/words.hpp"
#include "files/bytes/source.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

using namespace std::string_view_literals;

/// UTF-16 or UTF-32, by the byte-order mark or by where the zero bytes of ASCII characters fall.
std::string wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view head = bytes.substr(0, 512);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t index = 0; index < head.size(); ++index) zeros[index % 2] += head[index] == '\0' ? 1 : 0;
  if (8 * zeros[1] > head.size() && 8 * zeros[0] < zeros[1]) return "UTF-16LE";
  if (8 * zeros[0] > head.size() && 8 * zeros[1] < zeros[0]) return "UTF-16BE";
  return "";
}

std::string declared_xml_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return "";
  const std::string_view declaration = bytes.substr(0, std::min<std::size_t>(bytes.find("?>"), 200));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return "";
  const std::string name =
      lower_case(declaration.substr(open + 1, declaration.find(declaration[open], open + 1) - open - 1));
  const bool plain = name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
  // Files are often saved again without their declaration being changed.
  return !plain || name.starts_with("utf") || name.ends_with("ascii") || name == "iso-8859-1" ? "" : name;
}

void convert(Text& text, const std::string& encoding) {
  iconv_t handle = ::iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) text.fail(1, "unknown encoding " + quote(encoding));
  const std::unique_ptr<void, decltype(&::iconv_close)> closer(handle, &::iconv_close);
  std::string bytes = std::move(text.content);
  text.content.clear();
  char* input = bytes.data();
  std::size_t input_left = bytes.size();
  std::array<char, 4096> buffer{};
  while (input_left > 0) {
    char* output = buffer.data();
    std::size_t room = buffer.size();
    const bool stuck = ::iconv(handle, &input, &input_left, &output, &room) == static_cast<std::size_t>(-1) &&
                       errno != E2BIG;
    text.content.append(buffer.data(), output);
    if (stuck)
      text.fail_at(text.content.size(), "these bytes are not valid " + encoding + "; save the file as UTF-8");
  }
}

/// UTF-8 with a few bad bytes would turn to nonsense if it were read as Windows-1252.
void refuse_mixed_encodings(const Text& text) {
  const auto is_utf8_letter = [](char lead, char tail) {
    return lead == '\xC3' && (static_cast<unsigned char>(tail) & 0xC0U) == 0x80U;
  };
  if (std::ranges::adjacent_find(text.content, is_utf8_letter) == text.content.end()) return;
  std::size_t line = 1;
  for (std::string_view rest = text.content; is_utf8(take_line(rest));) ++line;
  text.fail(line, "this line is not UTF-8, though the file mostly is; save the whole file as UTF-8");
}

void unify_line_endings(std::string& content) {
  std::size_t kept = content.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t index = kept; index < content.size(); ++index) {
    if (content[index] != '\r') {
      content[kept++] = content[index];
    } else if (content[index + 1] != '\n') {
      content[kept++] = '\n';
    }
  }
  content.resize(kept);
}

}  // namespace

void Text::fail(std::size_t line, const std::string& cause) const {
  throw InputError(name, file_line(line), cause);
}

void Text::fail_nesting_at(std::size_t offset) const {
  fail_at(offset, fmt::format("nested deeper than the limit of {} levels", max_nesting));
}

std::size_t Text::line_at(std::size_t offset) const {
  if (!has_lines) return 0;
  const std::string_view before = std::string_view(content).substr(0, offset);
  return 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
}

std::string_view take_line(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  return line;
}

void refuse_binary(const std::string& name, std::string_view head) {
  struct Mark {
    std::size_t offset;
    std::string_view bytes;
    std::string_view kind;
  };
  constexpr std::array marks{
      Mark{0, "PK\x03\x04", "a ZIP archive"},
      Mark{257, "ustar\0"sv, "a tar archive"},
      Mark{257, "ustar  \0"sv, "a tar archive"},
      Mark{0, "7z\xBC\xAF", "a 7-Zip archive"},
      Mark{0, "Rar!\x1A", "a RAR archive"},
      Mark{0, "\xD0\xCF\x11\xE0", "an .xls workbook, or an Office file with a password"},
      Mark{0, "\x89HDF", "HDF5"},
      Mark{0, "Octave-1-", "Octave's binary format"},
      Mark{0, "PAR1\x15", "Parquet"},
      Mark{0, "SQLite format 3\0"sv, "an SQLite database"},
      Mark{0, "\x80\x02", "a Python pickle"},
      Mark{0, "\x80\x03", "a Python pickle"},
      Mark{0, "\x80\x04", "a Python pickle"},
      Mark{0, "\x80\x05", "a Python pickle"},
      Mark{0, "RDX2\nX\n", "R data"},
      Mark{0, "RDX3\nX\n", "R data"},
      Mark{0, "X\n\0\0\0"sv, "R data"},
      Mark{0, "%PDF-", "a PDF document"},
      Mark{0, "\x89PNG", "a picture"},
      Mark{0, "\xFF\xD8\xFF", "a picture"}};
  const auto known = std::ranges::find_if(marks, [&](const Mark& mark) {
    return head.substr(std::min(mark.offset, head.size())).starts_with(mark.bytes);
  });
  // No text has eight zero bytes in a row.
  if (known == marks.end() && head.find(std::string(8, '\0')) == std::string_view::npos) return;
  throw InputError(name, 0,
                   fmt::format("this is {}, not text; unpack it, or export it as CSV",
                               known == marks.end() ? "binary data" : known->kind));
}

Text decode(std::string name, std::string bytes) {
  Text text{std::move(name), std::move(bytes), ""};
  if (const std::string wide = wide_encoding(text.content); !wide.empty()) {
    convert(text, wide);
  } else if (!is_utf8(text.content)) {
    const std::string declared = declared_xml_encoding(text.content);
    if (declared.empty()) refuse_mixed_encodings(text);
    convert(text, declared.empty() ? "Windows-1252" : declared);
    if (declared.empty()) text.encoding_note = "the file is not UTF-8, and was read as Windows-1252";
  }
  std::size_t marks = 0;
  while (std::string_view(text.content).substr(marks).starts_with("\xEF\xBB\xBF")) marks += 3;
  text.content.erase(0, marks);
  if (text.content.ends_with('\x1A')) text.content.pop_back();  // The end-of-file mark of DOS programs.
  unify_line_endings(text.content);
  if (const std::size_t zero = text.content.find('\0'); zero != std::string::npos) {
    text.fail_at(zero, "a zero byte: this is not a text file");
  }
  return text;
}

Text load_text(const std::string& path) {
  Source source(path);
  std::string bytes;
  source.read_more(bytes);
  refuse_binary(source.name(), bytes);
  source.read_rest(bytes);
  return decode(source.name(), std::move(bytes));
}

}  // namespace iabc
