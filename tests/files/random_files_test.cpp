#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <map>

#include "core/support/words.hpp"
#include "iabc/error.hpp"
#include "iabc/formats.hpp"
#include "random_files.hpp"

namespace iabc::testing {
namespace {

std::uint64_t setting(const char* name, std::uint64_t usual) {
  const char* const value = std::getenv(name);
  return value == nullptr ? usual : parse_count(value).value_or(usual);
}

bool is_network_of(const Network& network, const RandomFile& file) {
  std::set<std::string> nodes;
  NamedLinks links;
  for (NodeId node = 0; node < network.node_count(); ++node) nodes.insert(network.name(node));
  for (const Link link : network.links()) links.emplace(network.name(link.from), network.name(link.to));
  return nodes == file.nodes && links == file.links;
}

struct Refusals {
  std::size_t files = 0;
  std::size_t refused = 0;
  std::size_t ordinary = 0;
  std::size_t ordinary_refused = 0;
};

// IABC_FILES and IABC_SEED choose another run. It prints the table that docs/benchmarks.md quotes.
TEST(RandomFiles, AreReadAsTheirNetworkOrRefused) {
  std::map<std::string, Refusals> by_shape;
  const std::uint64_t first = setting("IABC_SEED", 0);
  for (std::uint64_t seed = first; seed < first + setting("IABC_FILES", 4000); ++seed) {
    const RandomFile file = random_file(seed);
    std::string refusal;
    try {
      const LoadedNetwork loaded = parse_network(file.text);
      EXPECT_TRUE(!file.has_missing_value && is_network_of(loaded.network, file))
          << fmt::format("seed {} was misread as {}, assuming {}:\n{}", seed, loaded.format,
                         fmt::join(loaded.assumptions, "; "), shortened(file.text, 400));
    } catch (const InputError& error) {
      refusal = error.message(Spelling::flags);
    }
    EXPECT_TRUE(refusal.empty() || !file.ordinary)
        << fmt::format("seed {} is ordinary, but {}\n{}", seed, refusal, shortened(file.text, 400));
    if (!file.where.empty()) {
      ReadOptions answered;
      answered.where = {file.where};
      try {
        EXPECT_TRUE(is_network_of(parse_network(file.text, answered).network, file)) << seed;
      } catch (const InputError& error) {
        // The names may raise a question of their own.
        EXPECT_EQ(error.message(Spelling::flags).find("--where"), std::string::npos) << seed << error.what();
      }
    }
    const bool is_in_doubt = file.has_missing_value || !file.where.empty();
    for (Refusals* counts : {&by_shape[file.shape], &by_shape[is_in_doubt ? "all in doubt" : "all"]}) {
      ++counts->files;
      counts->refused += refusal.empty() ? 0 : 1;
      counts->ordinary += file.ordinary ? 1 : 0;
      counts->ordinary_refused += file.ordinary && !refusal.empty() ? 1 : 0;
    }
  }
  for (const auto& [shape, counts] : by_shape)
    fmt::print("{:28} {:6} files, {:5} refused; {:6} ordinary, {:3} refused\n", shape, counts.files,
               counts.refused, counts.ordinary, counts.ordinary_refused);
  EXPECT_LT(20 * by_shape["all"].refused, by_shape["all"].files);
}

}  // namespace
}  // namespace iabc::testing
