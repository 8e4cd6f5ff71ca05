// What the words of a header say about its columns.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace iabc::reading {

/// Two headers that name the ends of a link.
struct HeaderPair {
  std::size_t source;
  std::size_t target;
  /// Such as source and target. Others, such as A and B or start and end, can mean other things too.
  bool plain;
};

/// The plain ones first.
std::vector<HeaderPair> header_pairs(std::span<const std::string> header);
bool names_sender(std::string_view header);
bool names_receiver(std::string_view header);
/// Such as weight, cost or time: not a node.
bool names_measure(std::string_view header);
/// Such as distance, dist_m or length_km.
bool names_distance(std::string_view header);
/// Such as node, router or neighbour, which is a likelier header than name.
bool names_kind_of_node(std::string_view header);

}  // namespace iabc::reading
