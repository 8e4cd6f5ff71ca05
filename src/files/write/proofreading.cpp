#include "files/write/proofreading.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "iabc/read.hpp"

namespace iabc::writing {
namespace {

/// Past this, a table of numbers fits no other reading.
constexpr std::size_t many_links = 10'000;

/// The nodes that the file names, in the order in which it first does.
std::vector<NodeId> order_in_file(const Network& network, Listing listing) {
  std::vector<NodeId> order;
  std::vector<bool> is_listed(network.node_count());
  const auto list = [&](NodeId node) {
    if (!is_listed[node]) order.push_back(node);
    is_listed[node] = true;
  };
  for (NodeId node = 0; listing != Listing::links && node < network.node_count(); ++node) list(node);
  for (const Link link : listing == Listing::links ? network.links() : std::vector<Link>()) {
    list(link.from);
    list(link.to);
  }
  return order;
}

/// Whether the k-th node of the copy has the links of the k-th in the order.
bool has_same_links(const Network& copy, const Network& network, const std::vector<NodeId>& order) {
  if (copy.node_count() != order.size()) return false;
  std::vector<NodeId> senders;
  for (NodeId node = 0; node < order.size(); ++node) {
    senders.clear();
    for (const NodeId sender : copy.senders(node)) senders.push_back(order[sender]);
    std::ranges::sort(senders);
    if (!std::ranges::equal(senders, network.senders(order[node]))) return false;
  }
  return true;
}

/// Empty if no name has changed.
std::string changed_names(const Network& copy, const Network& network, const std::vector<NodeId>& order) {
  std::size_t count = 0;
  std::string first;
  for (NodeId node = 0; node < order.size(); ++node) {
    if (copy.name(node) != network.name(order[node]) && count++ == 0)
      first = quote(network.name(order[node])) + " as " + quote(copy.name(node));
  }
  return count == 0 ? ""
                    : fmt::format("{} will be read back changed: {}{}", counted(count, "name"), first,
                                  count > 1 ? ", and so on" : "");
}

struct Attempt {
  ReadOptions options;
  /// Those options, for a message. Empty for none.
  std::string mentions{};
};

std::vector<Attempt> attempts_for(const Network& network, std::string_view format, Listing listing) {
  std::vector<Attempt> attempts(1);
  attempts[0].options.parallel = network.has_parallel_links();
  Attempt next = attempts[0];
  next.options.format = format;
  next.mentions = option::format(format);
  attempts.push_back(next);
  if (listing == Listing::nodes) return attempts;
  const bool has_header = format != "edgelist";
  next.options.header = has_header;
  next.mentions += " " + (has_header ? option::header() : option::no_header());
  attempts.push_back(next);
  next.options.delimiter = has_header ? ',' : ' ';
  next.mentions += " " + option::delimiter(has_header ? "comma" : "space");
  attempts.push_back(next);
  return attempts;
}

std::optional<Network> read_copy(std::string_view text, const ReadOptions& options) {
  try {
    return parse_network(std::string(text), options).network;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

bool may_be_misread(const Network& network, Listing listing) {
  if (listing == Listing::numbers) return network.has_parallel_links();
  // A list of no links has its own note.
  if ((listing == Listing::links ? network.link_count() : network.node_count()) == 0) return false;
  if (listing != Listing::nodes && network.link_count() < many_links && network.node_count() < 100)
    return true;
  const auto is_safe = [&](char letter) {
    return is_digit(letter) || (listing == Listing::nodes && is_letter(letter));
  };
  for (NodeId node = 0; node < network.node_count(); ++node) {
    const std::string name = network.name(node);
    if (name.empty() || !std::ranges::all_of(name, is_safe)) return true;
  }
  return listing == Listing::links && network.link_count() < many_links;
}

std::vector<std::string> proofread(std::string_view text, const Network& network, std::string_view format,
                                   Listing listing, const std::string& path) {
  const std::vector<NodeId> order = order_in_file(network, listing);
  std::vector<std::string> renaming;
  for (const Attempt& attempt : attempts_for(network, format, listing)) {
    const std::optional<Network> copy = read_copy(text, attempt.options);
    if (!copy || !has_same_links(*copy, network, order)) continue;
    std::vector<std::string> notes;
    if (!attempt.mentions.empty())
      notes.push_back("by itself the file looks like something else, so read it with " + attempt.mentions);
    std::string changes = listing == Listing::numbers ? "" : changed_names(*copy, network, order);
    if (changes.empty()) return notes;
    notes.push_back(std::move(changes));
    if (renaming.empty()) renaming = std::move(notes);
  }
  if (!renaming.empty()) return renaming;
  throw InputError(path, 0,
                   fmt::format("this network could not be read back from {}{}", format,
                               format == "json" ? "" : "; choose " + option::to("json")));
}

}  // namespace iabc::writing
