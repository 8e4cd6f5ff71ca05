#include "files/read/formats/graph6.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "core/support/words.hpp"
#include "files/read/draft/draft.hpp"
#include "files/read/draft/formats.hpp"
#include "files/text/text.hpp"
#include "iabc/error.hpp"

namespace iabc::reading {
namespace {

bool is_six_bit(char letter) { return letter >= '?' && letter <= '~'; }

/// Each character holds six bits, offset by 63, with the highest first.
class Bits {
 public:
  explicit Bits(std::string_view text) : text_(text) {}
  std::uint64_t left() const { return 6 * text_.size() - position_; }
  bool next() {
    const auto letter = static_cast<unsigned>(text_[position_ / 6] - '?');
    return (letter >> (5 - position_++ % 6) & 1U) != 0;
  }
  std::uint64_t next(unsigned count) {
    if (left() < count) throw InputError("the line ends before the number of nodes does");
    std::uint64_t value = 0;
    while (count-- > 0) value = value << 1U | static_cast<std::uint64_t>(next());
    return value;
  }

 private:
  std::string_view text_;
  std::uint64_t position_ = 0;
};

std::uint64_t read_size(Bits& bits) {
  const std::uint64_t first = bits.next(6);
  if (first < 63) return first;
  const std::uint64_t second = bits.next(6);
  return second < 63 ? second << 12U | bits.next(12) : bits.next(36);
}

std::vector<Link> read_sparse(Bits& bits, std::uint64_t size) {
  const auto width = static_cast<unsigned>(std::bit_width(std::max<std::uint64_t>(size, 1) - 1));
  std::vector<Link> links;
  for (std::uint64_t current = 0; bits.left() > width;) {
    current += bits.next() ? 1 : 0;
    const std::uint64_t other = bits.next(width);
    if (current >= size) break;  // Padding.
    if (other <= current) links.push_back({static_cast<NodeId>(other), static_cast<NodeId>(current)});
    current = std::max(current, other);
  }
  return links;
}

std::vector<Link> read_dense(Bits& bits, std::uint64_t size, bool directed) {
  const std::uint64_t needed = ((directed ? size * size : size * (size - 1) / 2) + 5) / 6;
  if (bits.left() != 6 * needed) {
    throw InputError(fmt::format("{} need {} after their count, but the line has {}", counted(size, "node"),
                                 counted(needed, "character"), bits.left() / 6));
  }
  std::vector<Link> links;
  links.reserve(std::min<std::size_t>(bits.left(), 256));
  for (NodeId row = 0; row < size; ++row) {
    for (NodeId column = 0; column < (directed ? size : row); ++column) {
      if (bits.next()) links.push_back({row, column});
    }
  }
  return links;
}

}  // namespace

bool looks_like_graph6(std::string_view bytes) {
  if (bytes.starts_with(">>graph6<<") || bytes.starts_with(">>sparse6<<") ||
      bytes.starts_with(">>digraph6<<"))
    return true;
  std::string_view line = trimmed(bytes.substr(0, bytes.find_first_of("\r\n")));
  const char kind = line.starts_with(':') || line.starts_with('&') ? line.front() : ' ';
  line.remove_prefix(kind == ' ' ? 0 : 1);
  if (line.empty() || !std::ranges::all_of(line, is_six_bit)) return false;
  // A word can look like such a line, but then later lines have spaces, digits or commas.
  std::string_view rest = bytes.substr(0, 4096);
  take_line(rest);
  if (trimmed(take_line(rest)).find_first_of(" \t,;=\"") != std::string_view::npos) return false;
  if (kind != ' ' || line.front() == '~') return true;
  const auto size = static_cast<std::size_t>(line.front() - '?');
  return line.size() == 1 + (size * (size - 1) / 2 + 5) / 6;
}

LoadedNetwork parse_graph6(std::string_view line, const ReadOptions& options) {
  if (options.radius || options.min_weight || options.max_weight || !options.where.empty())
    throw InputError("this format has neither positions nor weights");
  if (line.starts_with(">>")) line.remove_prefix(std::min(line.find("<<"), line.size() - 2) + 2);
  const bool sparse = line.starts_with(':');
  const bool directed = line.starts_with('&');
  const char* const format = sparse ? "sparse6" : (directed ? "digraph6" : "graph6");
  if (line.starts_with(';'))
    throw InputError("incremental sparse6 is not read; convert it with nauty's copyg -s");
  line.remove_prefix(sparse || directed ? 1 : 0);
  if (const auto odd = std::ranges::find_if_not(line, is_six_bit); odd != line.end()) {
    throw InputError(
        fmt::format("byte {:#04x} cannot occur in {}", static_cast<unsigned char>(*odd), format));
  }
  Bits bits(line);
  const std::uint64_t size = read_size(bits);
  if (size == 0) throw InputError("the network has no nodes");
  if (const std::string objection = node_count_objection(size, line.size()); !objection.empty())
    throw InputError(objection);
  std::vector<Link> links = sparse ? read_sparse(bits, size) : read_dense(bits, size, directed);
  if (options.transpose) {
    for (Link& link : links) std::swap(link.from, link.to);
  }
  const std::size_t loops = std::erase_if(links, [](Link link) { return link.from == link.to; });
  const std::size_t listed = links.size();
  if (options.parallel && directed && options.direction == Direction::undirected) pair_up_reverses(links);
  const Direction direction =
      options.direction.value_or(directed ? Direction::directed : Direction::undirected);
  for (std::size_t index = 0; !directed && direction == Direction::directed && index < listed; ++index) {
    links.push_back({links[index].to, links[index].from});
  }
  LoadedNetwork loaded{
      Network(size, std::move(links), direction, {}, options.parallel ? Repeats::keep : Repeats::merge),
      format,
      {},
      {},
      std::nullopt};
  if (directed && direction == Direction::undirected)
    loaded.assumptions.push_back("every link runs both ways (" + option::undirected.flag() + ")");
  if (directed && options.transpose)
    loaded.assumptions.push_back("every link is turned round (" + option::transpose.flag() + ")");
  if (loops > 0) loaded.notes.push_back("dropped " + counted(loops, "self-loop"));
  if (const std::size_t repeats = listed - loaded.network.link_count() / 2; sparse && repeats > 0) {
    loaded.notes.push_back(spell(merged_repeats_note(repeats), options.spelling));
  }
  return loaded;
}

const Format format::graph6{.name = "graph6", .kind = Format::Kind::stream, .recognises = looks_like_graph6};
const Format format::sparse6{.name = "sparse6", .kind = Format::Kind::stream};
const Format format::digraph6{.name = "digraph6", .kind = Format::Kind::stream};

}  // namespace iabc::reading
