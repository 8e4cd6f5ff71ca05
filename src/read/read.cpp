// Decides what a file is, and hands it to that format's reader.
#include <array>
#include <cmath>
#include <utility>

#include "iabc/error.hpp"
#include "read/graph6.hpp"
#include "read/readers.hpp"
#include "support/words.hpp"
#include "text/source.hpp"

namespace iabc {
namespace reading {
namespace {

using Visitor = std::function<bool(LoadedNetwork&&)>;

constexpr std::array<std::string_view, 17> format_names{
    "edgelist", "csv", "tsv", "adjlist", "matrix", "mtx",    "positions", "k7",      "graphml",
    "gexf",     "gml", "dot", "pajek",   "json",   "graph6", "sparse6",   "digraph6"};

void validate(const ReadOptions& options) {
  if (!options.format.empty()) choose("format", options.format, format_names);
  if (options.radius && !(*options.radius >= 0 && std::isfinite(*options.radius)))
    throw InputError("--radius must be 0 or more");
  if (!options.weight.empty() && !options.min_weight)
    throw InputError("--weight needs --min-weight, the least mean that keeps a link");
  if (options.min_weight && std::isnan(*options.min_weight))
    throw InputError("--min-weight must be a number");
  if (options.min_weight && options.radius) throw InputError("--radius and --min-weight cannot be combined");
}

bool is_graph6(std::string_view bytes, const ReadOptions& options) {
  return options.format.empty() ? looks_like_graph6(bytes) : options.format.ends_with('6');
}

/// From the first line that is not a comment.
std::string_view significant_part(std::string_view content) {
  while (true) {
    content.remove_prefix(std::min(content.find_first_not_of(" \t\n"), content.size()));
    if (content.starts_with("/*")) {
      content.remove_prefix(std::min(content.find("*/"), content.size() - 2) + 2);
    } else if (content.starts_with('#') || content.starts_with('%') || content.starts_with("//")) {
      take_line(content);
    } else {
      return content;
    }
  }
}

/// The format, where the file has a syntax of its own; empty for a table.
std::string detect_syntax(std::string_view content) {
  if (lower_case(trimmed(content.substr(0, 40))).starts_with("%%matrixmarket")) return "mtx";
  const std::string_view body = significant_part(content);
  const std::string head = lower_case(body.substr(0, 4096));
  const auto starts_with_word = [&](std::string_view word) {
    return head.starts_with(word) && head.size() > word.size() &&
           std::string_view(" \t\n{[\"/").find(head[word.size()]) != std::string_view::npos;
  };
  const auto letter_after = [&](std::size_t offset) {
    return head[std::min(head.find_first_not_of(" \t\n", offset), head.size())];
  };
  if (head.starts_with("<?") || head.starts_with("<!") ||
      (head.starts_with('<') && (head.find("graphml") != std::string::npos ||
                                 head.find("gexf") != std::string::npos || head.starts_with("<html"))))
    return "graphml";
  if (starts_with_word("*vertices") || starts_with_word("*network")) return "pajek";
  if (head.starts_with('{')) {
    std::string_view rest = body;
    const std::string_view first = trimmed(take_line(rest));
    const std::string_view second = take_line(rest);
    return first.ends_with('}') && second.find("src") != std::string_view::npos &&
                   second.find('{') == std::string_view::npos
               ? "k7"
               : "json";
  }
  if (head.starts_with('[') &&
      (head.find("[[[") != std::string::npos || head.find_first_of(",{\"") != std::string::npos))
    return "json";
  for (std::size_t at = head.find("graph"); at != std::string::npos; at = head.find("graph", at + 1)) {
    if (letter_after(at + 5) == '[' && (at == 0 || head[at - 1] == '\n' || head[at - 1] == ' ') &&
        head.find('{') > at)
      return "gml";
  }
  const std::size_t brace = head.find('{');
  const bool has_block = brace != std::string::npos && !head.substr(brace).starts_with("{'");
  return has_block && (starts_with_word("graph") || starts_with_word("digraph") || starts_with_word("strict"))
             ? "dot"
             : "";
}

std::string read_table(Draft& draft, std::string format) {
  Table table(draft.text(), format == "k7" ? 1 : 0, format == "tsv" ? '\t' : '\0');
  if (format.empty()) format = detect_table_format(table, draft);
  if (format == "positions") {
    read_positions(table, draft);
  } else if (format == "matrix") {
    read_matrix(table, draft);
  } else if (format == "adjlist") {
    read_adjacency_list(table, draft);
  } else {
    read_edge_table(table, draft, format == "k7" ? Way::one_way : Way::unstated);
    if (format == "k7" && !draft.needs_weights())
      draft.note("a link heard only once counts; --weight pdr --min-weight 0.5 keeps the reliable ones");
  }
  return format;
}

LoadedNetwork read_document(Text text, const ReadOptions& options) {
  Draft draft(text, options);
  std::string format = options.format.empty() ? detect_syntax(text.content) : options.format;
  if (format == "graphml" || format == "gexf") {
    format = read_xml(draft);
  } else if (format == "gml") {
    read_gml(draft);
  } else if (format == "dot") {
    read_dot(draft);
  } else if (format == "pajek") {
    read_pajek(draft);
  } else if (format == "json") {
    read_node_link(draft);
  } else if (format == "mtx") {
    read_matrix_market(draft);
  } else {
    format = read_table(draft, format);
  }
  std::string().swap(text.content);  // Indexing the links needs the room.
  return std::move(draft).finish(format);
}

/// Gives a location to errors from code that knows of no file.
template <class Read>
LoadedNetwork located(const std::string& name, std::size_t line, Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).starts_with(name + ":")) throw;
    throw InputError(name, line, error.what());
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

void read_all(const std::string& name, std::string bytes, Source* source, const ReadOptions& options,
              const Visitor& visit) {
  if (source != nullptr) source->read_more(bytes);
  if (looks_like_graph6(bytes) && is_graph6(bytes, options))
    return read_graph6_stream(name, std::move(bytes), source, options, visit);
  if (source != nullptr) source->read_rest(bytes);
  Text text = decode(name, std::move(bytes));
  if (is_graph6(text.content, options))
    return read_graph6_stream(name, std::move(text.content), nullptr, options, visit);
  visit(located(name, 0, [&] { return read_document(std::move(text), options); }));
}

LoadedNetwork read_one(const std::string& name, std::string bytes, Source* source,
                       const ReadOptions& options) {
  std::optional<LoadedNetwork> only;
  read_all(name, std::move(bytes), source, options, [&](LoadedNetwork&& loaded) {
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
  reading::validate(options);
  Source source(path);
  return reading::read_one(source.name(), "", &source, options);
}

LoadedNetwork parse_network(std::string bytes, const ReadOptions& options, const std::string& name) {
  reading::validate(options);
  return reading::read_one(name, std::move(bytes), nullptr, options);
}

void read_networks(const std::string& path, const ReadOptions& options, const reading::Visitor& visit) {
  reading::validate(options);
  Source source(path);
  reading::read_all(source.name(), "", &source, options, visit);
}

}  // namespace iabc
