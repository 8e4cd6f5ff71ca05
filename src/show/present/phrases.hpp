#pragma once

#include <string>

#include "core/threat/phrases.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/analysis.hpp"

namespace iabc::present {

/// Lists in text stop after this many items; JSON has them all.
inline constexpr std::size_t list_limit = 12;

/// "54 nodes, 1,336 links".
std::string size_phrase(const Network& network);
/// "350 ms", "16.6 s", "19.4 hours".
std::string duration_phrase(double seconds);
std::string node_list(const Network& network, const std::vector<NodeId>& nodes,
                      std::size_t limit = list_limit);
std::string link_list(const Network& network, const std::vector<Link>& links, const char* arrow = "->");

/// Those with the fewest senders first.
std::vector<NodeId> nodes_short_of(const Network& network, std::uint64_t in_degree);

/// Of every node, to tolerate the faults after the losses. 0 with parallel links, where no such rule holds.
std::uint64_t senders_needed(const Network& network, const Threat& threat);
/// "A -> B", and then which of their links if they have several.
std::string link_phrase(const Network& network, Link link, std::uint32_t number);

/// The two groups, the faults, and why neither group can move.
std::string witness_text(const Network& network, const Witness& witness, const Threat& threat);
/// The same, without the list of nodes that have too few senders.
std::string split_text(const Network& network, const Witness& witness, const Threat& threat);
/// The same, without the reason.
std::string roles_text(const Network& network, const Witness& witness);
std::string groups_text(const Network& network, const Witness& witness);

/// Indented, in lines that fit a terminal.
std::string paragraph(std::string_view words);

/// Why another model's condition decides the threat; mostly empty.
std::string condition_text(const Threat& threat);

/// A line if the guarantee needs another rule than the model's; otherwise empty.
std::string rule_text(const Network& network, const Threat& threat);

/// Lines on what a count of rounds takes for granted; mostly empty.
std::string caveats_text(const Network& network, const RoundsQuestion& question);
/// Lines that name the least epsilon; empty unless the one that was asked for is too fine.
std::string rounding_text(const RoundsResult& result);

/// Why the leaders do not reach these followers at r.
std::string unreached_text(const Network& network, const Witness& witness, std::uint32_t r);

/// With its condition, if the network merges times.
std::string yes_word(const Network& network);
/// An indented line on the certificate of something that is proved. Empty if none was asked for.
std::string certified_text(std::optional<bool> certified);
/// To go under any claim that such a network passes.
std::string merging_text(const Network& network);
/// To go under a count of rounds.
std::string deaths_text(const Threat& threat);

}  // namespace iabc::present
