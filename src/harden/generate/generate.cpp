#include "iabc/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/network/geometry.hpp"
#include "core/support/words.hpp"
#include "core/threat/requirements.hpp"
#include "harden/generate/families.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"

namespace iabc {
namespace {

class Generator {
 public:
  explicit Generator(const Recipe& recipe) : recipe_(recipe), random_(recipe.seed) {}

  struct Family {
    std::string_view name;
    /// The parameters that it takes.
    std::array<const Option*, 2> parameters;
    Network (Generator::*build)();
  };

  static std::array<Family, 17> families() {
    return {{{"complete", {}, &Generator::complete},
             {"ring", {&option::k}, &Generator::ring},
             {"circulant", {&option::offsets, &option::k}, &Generator::ring},
             {"random", {&option::probability}, &Generator::random},
             {"k-in", {&option::k}, &Generator::k_in},
             {"regular", {&option::k}, &Generator::regular},
             {"geometric", {&option::radius}, &Generator::geometric},
             {"nearest", {&option::k}, &Generator::nearest},
             {"small-world", {&option::k, &option::probability}, &Generator::small_world},
             {"preferential", {&option::k}, &Generator::preferential},
             {"sparsest", {}, &Generator::sparsest},
             {"hypercube", {&option::k}, &Generator::hypercube},
             {"torus", {&option::k}, &Generator::torus},
             {"barbell", {&option::k}, &Generator::barbell},
             {"exponential", {}, &Generator::exponential},
             {"paper", {}, &Generator::paper},
             {"tolerant", {&option::faults}, &Generator::tolerant}}};
  }

  Network build() {
    const Family family = families().at(choose("family", recipe_.family, family_names()));
    for (const auto& [given, parameter] : {std::pair(recipe_.k.has_value(), &option::k),
                                           {recipe_.probability.has_value(), &option::probability},
                                           {recipe_.radius.has_value(), &option::radius},
                                           {!recipe_.offsets.empty(), &option::offsets},
                                           {recipe_.faults.has_value(), &option::faults}}) {
      require(!given || std::ranges::count(family.parameters, parameter) > 0,
              (*parameter)() + " does not apply");
    }
    require(family.name == "tolerant" || (!recipe_.r && !recipe_.s),
            option::r() + " and " + option::s() + " do not apply");
    return (this->*family.build)();
  }

 private:
  void require(bool holds, const std::string& reason) const {
    if (!holds) throw InputError(fmt::format("cannot generate {}: {}", recipe_.family, reason));
  }

  template <class T>
  T needed(const std::optional<T>& value, const std::string& what) const {
    require(value.has_value(), fmt::format("it needs {}", what));
    return value.value_or(0);
  }

  NodeId nodes() const {
    const std::uint64_t count = needed(recipe_.nodes, option::nodes() + ", the number of nodes");
    require(count >= 1 && count <= max_nodes,
            "the number of nodes must be from 1 to " + grouped_digits(max_nodes));
    return static_cast<NodeId>(count);
  }

  /// A node's number of neighbours, which also has to fit the limit on links.
  NodeId degree(std::uint64_t wanted) const {
    require(wanted < nodes(), fmt::format("with {}, each has only {} to link to, not {}",
                                          counted(nodes(), "node"), counted(nodes() - 1, "other"), wanted));
    require(wanted * nodes() <= max_links, "it would pass the limit of " + counted(max_links, "link"));
    return static_cast<NodeId>(wanted);
  }

  Direction direction(Direction usual) const { return recipe_.direction.value_or(usual); }

  /// Families that are two-way by nature can still be marked as directed.
  Network two_way(Network network) const {
    if (direction(Direction::undirected) == Direction::undirected) return network;
    return network.with_links(network.links(), Direction::directed);
  }

  double probability(const std::string& what) const {
    const double value = needed(recipe_.probability, what);
    require(value >= 0 && value <= 1, "a probability is from 0 to 1");
    return value;
  }

  Placement scattered() {
    Placement placement{Coordinates::plane, std::vector<Position>(nodes())};
    for (Position& position : placement.positions) position = {random_.unit(), random_.unit(), 0};
    return placement;
  }

  Network complete() {
    return two_way({nodes(), families::complete(degree(nodes() - 1) + 1), Direction::undirected});
  }

  Network ring() {
    std::vector<std::uint64_t> offsets = recipe_.offsets;
    if (offsets.empty()) {
      offsets.resize(degree(recipe_.k.value_or(1)));
      std::iota(offsets.begin(), offsets.end(), 1);
      if (direction(Direction::undirected) == Direction::undirected)
        degree(2 * offsets.size() - (nodes() % 2 == 0 && !offsets.empty() ? 1 : 0));
    }
    for (const std::uint64_t offset : offsets)
      require(offset >= 1 && offset < nodes(), fmt::format("offsets run from 1 to {}", nodes() - 1));
    return {nodes(), families::circulant(nodes(), offsets), direction(Direction::undirected)};
  }

  Network random() {
    const double probability = this->probability(option::probability() + ", the probability of each link");
    degree(static_cast<std::uint64_t>(probability * (nodes() - 1)));
    const Direction way = direction(Direction::directed);
    return {nodes(), families::independent_links(nodes(), probability, way, random_), way};
  }

  Network k_in() {
    std::vector<Link> links;
    families::add_senders(links, 0, nodes(), degree(needed(recipe_.k, option::k() + ", the in-degree")),
                          false, random_);
    return {nodes(), std::move(links), direction(Direction::directed)};
  }

  Network regular() {
    const NodeId wanted = degree(needed(recipe_.k, option::k() + ", the degree"));
    require(wanted % 2 == 0 || nodes() % 2 == 0,
            "every link has two ends, so the number of nodes and the degree cannot both be odd");
    return two_way({nodes(), families::regular(nodes(), wanted, random_), Direction::undirected});
  }

  Network geometric() {
    const double radius =
        needed(recipe_.radius, option::radius() + ", the reach of a link in the unit square");
    require(radius >= 0, "a radius is 0 or more");
    degree(static_cast<std::uint64_t>(std::min(1.0, std::numbers::pi * radius * radius) * (nodes() - 1)));
    Placement placement = scattered();
    std::vector<Link> links = pairs_within(placement, radius);
    return two_way({nodes(), std::move(links), Direction::undirected, std::move(placement)});
  }

  Network nearest() {
    const NodeId wanted =
        degree(needed(recipe_.k, option::k() + ", the number of nearest nodes that each hears"));
    Placement placement = scattered();
    std::vector<Link> links = families::nearest(placement.positions, wanted);
    return {nodes(), std::move(links), direction(Direction::directed), std::move(placement)};
  }

  Network small_world() {
    const NodeId reach = degree(needed(recipe_.k, option::k() + ", the neighbours on each side"));
    degree(2 * std::uint64_t{reach});
    const double moved = probability(option::probability() + ", the probability that a link is moved");
    return two_way({nodes(), families::small_world(nodes(), reach, moved, random_), Direction::undirected});
  }

  Network preferential() {
    const NodeId wanted = degree(needed(recipe_.k, option::k() + ", the links of each new node"));
    return two_way({nodes(), families::preferential(nodes(), wanted, random_), Direction::undirected});
  }

  Network sparsest() {
    degree(nodes() - 1);
    return two_way({nodes(), families::sparsest_robust(nodes(), random_), Direction::undirected});
  }

  Network hypercube() {
    const std::uint64_t dimension = recipe_.k || !recipe_.nodes
                                        ? needed(recipe_.k, option::k() + ", the dimension")
                                        : std::bit_width(nodes()) - 1;
    require(dimension <= 25, "the dimension is at most 25");
    const std::uint64_t size = std::uint64_t{1} << dimension;
    require(recipe_.nodes.value_or(size) == size,
            fmt::format("its number of nodes is a power of two, such as {}", size));
    return two_way({size, families::hypercube(static_cast<unsigned>(dimension)), Direction::undirected});
  }

  Network torus() {
    const std::uint64_t row = recipe_.k.value_or(std::llround(std::sqrt(nodes())));
    require(
        row > 0 && nodes() % row == 0 && (recipe_.k || row * row == nodes()),
        fmt::format("its {} must make a square, or rows of {} nodes", counted(nodes(), "node"), option::k()));
    return two_way({nodes(), families::torus(nodes(), static_cast<NodeId>(row)), Direction::undirected});
  }

  Network barbell() {
    const std::uint64_t between = recipe_.k.value_or(0);
    require(
        between < nodes() && nodes() - between >= 4 && (nodes() - between) % 2 == 0,
        fmt::format("without the {} nodes between them, its two ends need equally many, and at least 2 each",
                    option::k()));
    const auto end = static_cast<NodeId>((nodes() - between) / 2);
    degree(2 * std::uint64_t{end} * end / nodes() - (between == 0 ? 1 : 0));
    return two_way({nodes(), families::barbell(nodes(), end), Direction::undirected});
  }

  Network exponential() {
    std::vector<std::uint64_t> offsets;
    for (std::uint64_t offset = 1; offset < nodes(); offset *= 2) offsets.push_back(offset);
    degree(offsets.size());
    return {nodes(), families::circulant(nodes(), offsets), direction(Direction::directed)};
  }

  Network paper() {
    require(recipe_.nodes.value_or(5) == 5, "the paper's example has 5 nodes");
    std::vector<Link> links = Network(4, families::complete(4), Direction::undirected).links();
    links.insert(links.end(), {{1, 4}, {2, 4}, {3, 4}});
    return {{"A", "B", "C", "D", "E"}, std::move(links), direction(Direction::directed)};
  }

  /// The smallest complete network that passes, and then nodes that each hear 2f + 1 earlier ones.
  // A complete network of 2r - 1 nodes is (r, s)-robust for every s, and stays so as nodes join that hear r +
  // s - 1.
  Network robust() {
    const std::uint64_t r = needed(recipe_.r, option::r() + " beside " + option::s());
    const std::uint64_t s = recipe_.s.value_or(1);
    require(!recipe_.faults && recipe_.model == Model::link,
            option::r() + " is a goal of its own, without " + option::faults() + " or " + option::model());
    require(r > 0 && s > 0, option::r() + " and " + option::s() + " are at least 1");
    require(nodes() >= 2 * r - 1,
            fmt::format("being {}-robust takes at least {}, since even a complete network of {} can be split",
                        r, counted(2 * r - 1, "node"), nodes()));
    return grown(std::min<std::uint64_t>(nodes(), std::max(2 * r - 1, r + s - 1)), r + s - 1);
  }

  Network tolerant() {
    if (recipe_.r || recipe_.s) return robust();
    const std::uint64_t faults =
        needed(recipe_.faults, option::faults() + ", the number of faults, or " + option::r());
    const std::uint64_t core =
        faults == 0 ? 1 : least_nodes({recipe_.model, static_cast<std::uint32_t>(faults)});
    require(
        nodes() >= core,
        fmt::format(
            "the {} model needs at least {} to tolerate {}, since even a complete network of {} can be split",
            to_string(recipe_.model), counted(core, "node"), counted(faults, "fault"), nodes()));
    return grown(core, 2 * faults + 1);
  }

  Network grown(std::uint64_t core, std::uint64_t senders) {
    degree(core - 1);
    std::vector<Link> links =
        Network(core, families::complete(static_cast<NodeId>(core)), Direction::undirected).links();
    if (nodes() > core)
      families::add_senders(links, static_cast<NodeId>(core), nodes(), degree(senders), true, random_);
    return {nodes(), std::move(links), direction(Direction::directed)};
  }

  const Recipe& recipe_;
  Random random_;
};

}  // namespace

std::vector<std::string_view> family_names() {
  std::vector<std::string_view> names;
  for (const Generator::Family& family : Generator::families()) names.push_back(family.name);
  return names;
}

Network generate(const Recipe& recipe) { return Generator(recipe).build(); }

}  // namespace iabc
