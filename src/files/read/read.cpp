// Decides what a file is, and hands it to that format's reader.
#include <algorithm>
#include <utility>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/options.hpp"
#include "files/read/formats/graph6.hpp"
#include "files/read/snapshots/snapshots.hpp"
#include "files/text/stretches.hpp"

namespace iabc {
namespace reading {
namespace {

using Visitor = std::function<bool(LoadedNetwork&&)>;

/// The format among these kinds that the options name or the content shows; otherwise null. A shape among the
/// options leaves it to the content which container holds it.
const Format* find_format(std::string_view content, const ReadOptions& options,
                          std::initializer_list<Format::Kind> kinds) {
  const auto is_wanted = [&](const Format& format) { return std::ranges::count(kinds, format.kind) > 0; };
  const Format* const named = format_named(options.format);
  if (named != nullptr && named->kind != Format::Kind::shape) return is_wanted(*named) ? named : nullptr;
  for (const Format* const each : formats()) {
    const Format& format = *each;
    const bool holds_shapes = format.kind == Format::Kind::binary || format.kind == Format::Kind::container;
    if (is_wanted(format) && (named == nullptr || holds_shapes) && format.recognises != nullptr &&
        format.recognises(content))
      return &format;
  }
  return nullptr;
}

/// An option that picks something must not pass for having done so.
void refuse_idle_options(const Text& text, const ReadOptions& options, const Format* format) {
  if (!options.sheet.empty() && (format == nullptr || !format->has_sheets))
    text.fail(0, option::sheet() + " is for a workbook, and this is not one");
  if (!options.variable.empty() && (format == nullptr || !format->has_variables))
    text.fail(0, option::variable() + " is for a file of named arrays or tables, and this is not one");
}

/// A null format is a table.
LoadedNetwork read_document(Text text, const ReadOptions& options, const Format* format,
                            const std::shared_ptr<TimedRows>& timed = nullptr) {
  refuse_idle_options(text, options, format);
  Draft draft(std::make_shared<const Text>(std::move(text)), options, timed);
  fill_or_ask(draft, [format](Draft& filled) {
    if (format == nullptr) return read_table(filled);
    format->read(filled);
    if (!filled.has_format()) filled.name_format(format->name);
  });
  return std::move(draft).finish();
}

/// Gives a location to errors from code that knows of no file.
template <class Read>
LoadedNetwork located(const std::string& name, std::size_t line, Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw error.at(name, line);
  } catch (const std::bad_alloc&) {
    throw InputError(name, line, "too large for the memory available");
  }
}

/// `source` is null if `bytes` is all there is.
void read_graph6_stream(const std::string& name, std::string bytes, Source* source,
                        const ReadOptions& options, const Visitor& visit) {
  std::size_t start = 0;
  const auto find_or_read = [&](auto find) {
    std::size_t found = find(start);
    while (found == std::string::npos && source != nullptr) {
      bytes.erase(0, std::exchange(start, 0));
      const std::size_t searched = bytes.size();
      if (!source->read_more(bytes)) source = nullptr;
      found = find(searched);
    }
    return std::min(found, bytes.size());
  };
  bool several = false;
  for (std::size_t line = 1; start < bytes.size() || source != nullptr; ++line) {
    const std::size_t end = find_or_read([&](std::size_t from) { return bytes.find('\n', from); });
    const std::string_view text = trimmed(std::string_view(bytes).substr(start, end - start));
    start = std::min(end + 1, bytes.size());
    if (text.empty() || (text.starts_with(">>") && text.ends_with("<<"))) continue;
    LoadedNetwork loaded = located(name, line, [&] { return parse_graph6(text, options); });
    several = several || find_or_read([&](std::size_t from) {
                           return bytes.find_first_not_of(" \r\n", from);
                         }) < bytes.size();
    if (several) loaded.stream_line = line;
    loaded.network.set_origin({name, several ? line : 0, loaded.assumptions});
    if (!visit(std::move(loaded))) return;
  }
}

void read_all(Source& source, const ReadOptions& options, const Visitor& visit) {
  using enum Format::Kind;
  const std::string& name = source.name();
  std::string bytes;
  source.read_more(bytes);
  if (const Format* const format = find_format(bytes, options, {binary})) {
    source.read_rest(bytes);
    visit(located(name, 0, [&] {
      return read_document({name, std::move(bytes), "", false}, options, format);
    }));
    return;
  }
  refuse_binary(name, bytes);
  if (looks_like_graph6(bytes) && find_format(bytes, options, {stream}) != nullptr)
    return read_graph6_stream(name, std::move(bytes), &source, options, visit);
  source.read_rest(bytes);
  Text text = decode(name, std::move(bytes));
  if (find_format(text.content, options, {stream}) != nullptr)
    return read_graph6_stream(name, std::move(text.content), nullptr, options, visit);
  visit(located(name, 0, [&] {
    const Format* const format = find_format(text.content, options, {syntax, container});
    return read_document(std::move(text), options, format);
  }));
}

/// Only a table is read bit by bit. The other formats need their whole text at once.
LoadedNetwork read_timed_rows(Source& source, const ReadOptions& options,
                              const std::shared_ptr<TimedRows>& timed) {
  using enum Format::Kind;
  std::string bytes;
  source.read_more(bytes);
  if (const Format* const format = find_format(bytes, options, {binary})) {
    source.read_rest(bytes);
    return read_document({source.name(), std::move(bytes), "", false}, options, format, timed);
  }
  refuse_binary(source.name(), bytes);
  Stretches stretches(source, std::move(bytes));
  Text head = stretches.next();
  Text later;
  std::string late_note;
  timed->more = [&, has_note = !head.encoding_note.empty()] {
    later = stretches.next();
    if (!has_note && late_note.empty()) late_note = later.encoding_note;
    return std::string_view(later.content);
  };
  const Format* const format = find_format(head.content, options, {syntax, container});
  if (format != nullptr && !format->is_read_by_rows) {
    for (std::string_view more = timed->more(); !more.empty(); more = timed->more()) head.content += more;
  }
  LoadedNetwork nodes = read_document(std::move(head), options, format, timed);
  if (!late_note.empty()) nodes.assumptions.push_back(nodes.notes.emplace_back(late_note));
  return nodes;
}

Snapshots read_moving(Source& source, const ReadOptions& options) {
  const auto timed = std::make_shared<TimedRows>();
  return make_snapshots(located(source.name(), 0, [&] { return read_timed_rows(source, options, timed); }),
                        timed, options);
}

LoadedNetwork read_one(Source& source, const ReadOptions& options) {
  const std::string& name = source.name();
  std::optional<LoadedNetwork> only;
  read_all(source, options, [&](LoadedNetwork&& loaded) {
    if (loaded.stream_line) throw InputError(name, 0, "the file holds several networks, and this takes one");
    only = std::move(loaded);
    return false;
  });
  if (!only) throw InputError(name, 0, "the file lists no nodes");
  return std::move(*only);
}

}  // namespace
}  // namespace reading

LoadedNetwork read_network(const std::string& path, const ReadOptions& options) {
  const ReadOptions checked = reading::prepared(options);
  Source source(path);
  return reading::read_one(source, checked);
}

LoadedNetwork parse_network(std::string bytes, const ReadOptions& options, const std::string& name) {
  const ReadOptions checked = reading::prepared(options);
  Source source(name, std::move(bytes));
  return reading::read_one(source, checked);
}

Snapshots read_snapshots(const std::string& path, const ReadOptions& options) {
  const ReadOptions checked = reading::prepared(options, reading::Wanted::snapshots);
  Source source(path);
  return reading::read_moving(source, checked);
}

Snapshots parse_snapshots(std::string bytes, const ReadOptions& options, const std::string& name) {
  const ReadOptions checked = reading::prepared(options, reading::Wanted::snapshots);
  Source source(name, std::move(bytes));
  return reading::read_moving(source, checked);
}

void read_networks(const std::string& path, const ReadOptions& options, const reading::Visitor& visit) {
  const ReadOptions checked = reading::prepared(options);
  Source source(path);
  reading::read_all(source, checked, visit);
}

}  // namespace iabc
