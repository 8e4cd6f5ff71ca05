#include <gtest/gtest.h>

#include <filesystem>
#include <map>
#include <set>

#include "core/support/temporary_folder.hpp"
#include "iabc/error.hpp"
#include "iabc/formats.hpp"
#include "tests/support/networks.hpp"

namespace iabc {
namespace {

TEST(Write, AddedLinksAreReadBackAmongParallelOnes) {
  const TemporaryFolder folder(::testing::TempDir());
  const std::vector<Link> added{{0, 1}, {0, 1}, {1, 2}};
  ReadOptions options;
  options.parallel = true;
  for (const Direction direction : {Direction::directed, Direction::undirected}) {
    const Network network =
        with_added_links({{"a", "b", "c"}, {{0, 1}, {2, 0}}, direction, {}, Repeats::keep}, added);
    for (const char* const name : {"/n.graphml", "/n.gml", "/n.dot", "/n.json"}) {
      write_network(network, folder.path() + name, {"", added});
      const LoadedNetwork loaded = read_network(folder.path() + name, options);
      EXPECT_EQ(loaded.network.links(), network.links()) << name;
      EXPECT_EQ(loaded.added, added) << name;
    }
  }
}

using NamedLinks = std::multiset<std::pair<std::string, std::string>>;

NamedLinks named_links(const Network& network) {
  NamedLinks links;
  for (const Link link : network.links()) links.emplace(network.name(link.from), network.name(link.to));
  return links;
}

Network awkward_network(Random& random) {
  static const std::vector<std::string> pieces{"a",
                                               "b",
                                               "s1",
                                               "0",
                                               "1",
                                               "2",
                                               "5",
                                               "007",
                                               "1.5",
                                               "-1",
                                               "1e3",
                                               "NA",
                                               "nan",
                                               "None",
                                               "Total",
                                               "->",
                                               "--",
                                               "<-",
                                               "=>",
                                               "-",
                                               " - ",
                                               "\u2192",
                                               "\u2013",
                                               ":",
                                               ": ",
                                               "\r",
                                               "\n",
                                               "\t",
                                               " ",
                                               ",",
                                               ";",
                                               "|",
                                               "\"",
                                               "'",
                                               "#",
                                               "%",
                                               "//",
                                               "(",
                                               ")",
                                               "[",
                                               "]",
                                               "{",
                                               "}",
                                               "\\",
                                               "=",
                                               "+",
                                               "@",
                                               "<",
                                               "&",
                                               "\1",
                                               "\x1A",
                                               "\uFEFF",
                                               "\u00E9",
                                               "from",
                                               "to",
                                               "time",
                                               "graph",
                                               "source",
                                               "target",
                                               "*Vertices",
                                               "p",
                                               "x",
                                               "y",
                                               "~",
                                               "sep=",
                                               "---",
                                               std::string(1, '\0')};
  const Network shape =
      random.chance(0.2) ? testing::parallel_network(random, 2, 5) : testing::varied_network(random, 2, 6);
  const double awkwardness = random.unit();
  std::vector<std::string> names;
  while (names.size() < shape.node_count()) {
    std::string name = random.chance(awkwardness) ? "" : std::to_string(random.below(7));
    while (name.empty() || random.chance(awkwardness / 2)) name += pieces[random.below(pieces.size())];
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return {names, listed_links(shape), shape.direction(), {}, shape.repeats()};
}

/// As a user would who has read the notes.
ReadOptions options_in(const std::string& notes, std::string_view format) {
  ReadOptions options;
  const auto says = [&](const char* words) { return notes.find(words) != std::string::npos; };
  options.parallel = says("--parallel");
  if (says("--format")) options.format = format;
  if (says("header")) options.header = says("--header");
  if (says("--delimiter")) options.delimiter = says("comma") ? ',' : ' ';
  return options;
}

TEST(Write, WhatIsWrittenIsReadBackOrSaidToDiffer) {
  const TemporaryFolder folder(::testing::TempDir());
  const std::string path = folder.path() + "/network";
  Random random(28);
  std::map<std::string_view, int> exact;
  constexpr int cases = 400;
  for (int count = 0; count < cases; ++count) {
    const Network network = awkward_network(random);
    if (network.link_count() == 0) continue;
    for (const std::string_view format : writable_formats()) {
      SCOPED_TRACE(::testing::Message() << format << " " << ::testing::PrintToString(named_links(network)));
      std::filesystem::remove(path);
      std::string notes;
      try {
        for (const std::string& note :
             write_network(network, path, {std::string(format), {}, Spelling::flags}))
          notes += note;
      } catch (const InputError&) {
        ASSERT_FALSE(std::filesystem::exists(path));
        ASSERT_NE(format, "json");
        continue;
      }
      const Network copy = read_network(path, options_in(notes, format)).network;
      ASSERT_EQ(copy.link_count(), network.link_count());
      if (notes.find("isolated") == std::string::npos) {
        ASSERT_EQ(copy.node_count(), network.node_count());
      }
      if (notes.find("changed") != std::string::npos || notes.find("numbered from 1") != std::string::npos)
        continue;
      ASSERT_EQ(named_links(copy), named_links(network));
      ++exact[format];
    }
  }
  // Refusing everything would pass the above.
  for (const char* const format : {"edgelist", "csv", "graphml", "gml", "dot", "json", "matrix"})
    EXPECT_GT(exact[format], cases * 3 / 4) << format;
}

TEST(Write, ArrowsAndColonsStayInsideNames) {
  const TemporaryFolder folder(::testing::TempDir());
  for (const char* const name : {"a->b", "pump: north", "a:", "a -- b"}) {
    const Network network({name, "s1", "s2", "s3", "s4"}, testing::clique(5).links());
    for (const char* const file : {"/n.txt", "/n.csv", "/n.matrix"}) {
      write_network(network, folder.path() + file);
      EXPECT_EQ(named_links(read_network(folder.path() + file).network), named_links(network))
          << name << file;
    }
  }
}

}  // namespace
}  // namespace iabc
