// Holds what a file is read as against what it should be read as.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "iabc/error.hpp"
#include "iabc/formats.hpp"

namespace iabc::testing {

/// The links in sorted order, then the nodes that have none.
inline std::string spelled(const std::string& bytes, const ReadOptions& options = {}) {
  try {
    const Network network = parse_network(bytes, options, "f").network;
    const Network reversed = network.reversed();
    std::vector<std::string> parts;
    for (const Link link : network.links())
      parts.push_back(network.name(link.from) + ">" + network.name(link.to));
    std::ranges::sort(parts);
    for (NodeId node = 0; node < network.node_count(); ++node) {
      if (network.in_degree(node) + reversed.in_degree(node) == 0) parts.push_back(network.name(node));
    }
    std::string text;
    for (const std::string& part : parts) text += (text.empty() ? "" : " ") + part;
    return text;
  } catch (const InputError& error) {
    return error.message(Spelling::flags);
  }
}

using Examples = std::vector<std::pair<std::string, std::string>>;

inline void expect_readings(const Examples& examples, const ReadOptions& options = {}) {
  for (const auto& [bytes, expected] : examples) EXPECT_EQ(spelled(bytes, options), expected) << bytes;
}

inline void expect_refusals(const Examples& examples, const ReadOptions& options = {}) {
  for (const auto& [bytes, expected] : examples) {
    const std::string message = spelled(bytes, options);
    const std::size_t space = expected.find(' ');
    EXPECT_TRUE(message.starts_with(expected.substr(0, space)) &&
                message.find(expected.substr(space + 1)) != std::string::npos)
        << bytes.substr(0, 200) << "\n gave " << message;
  }
}

/// Options with some fields set.
template <class Change>
ReadOptions with(Change change) {
  ReadOptions options;
  change(options);
  return options;
}

inline ReadOptions at_least(double weight, const std::string& column = "") {
  return with([&](ReadOptions& options) {
    options.min_weight = weight;
    options.weight = column;
  });
}
inline ReadOptions within(double radius) {
  return with([&](ReadOptions& options) { options.radius = radius; });
}
inline ReadOptions as_format(const std::string& name) {
  return with([&](ReadOptions& options) { options.format = name; });
}

/// Each file must be read with an assumption that has these words in it.
inline void expect_assumptions(const Examples& examples, const ReadOptions& options = {}) {
  for (const auto& [bytes, expected] : examples) {
    std::string all;
    for (const std::string& assumption : parse_network(bytes, options).assumptions) all += assumption + "\n";
    EXPECT_NE(all.find(expected), std::string::npos) << bytes << "\n assumed " << all;
  }
}

}  // namespace iabc::testing
