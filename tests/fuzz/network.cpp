// Any bytes give a network or an InputError. The last byte picks the options.
#include <cstdlib>

#include "iabc/error.hpp"
#include "iabc/formats.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  std::string bytes(data, data + size - 1);
  // A header may rightly ask for millions of nodes, which is too slow to fuzz.
  std::size_t digits = 0;
  for (const char letter : bytes) {
    digits = letter >= '0' && letter <= '9' ? digits + 1 : (letter == '\0' ? digits : 0);
    if (digits == 5) return -1;
  }
  const std::uint8_t choice = data[size - 1];
  iabc::ReadOptions options;
  constexpr const char* formats[] = {"edgelist", "adjlist", "matrix", "mtx",
                                     "gml",      "pajek",   "json",   "graphml"};
  if ((choice & 0x80U) != 0) options.format = formats[choice % 8];
  if ((choice & 0x60U) == 0x20) options.radius = 2;
  if ((choice & 0x60U) == 0x40) options.min_weight = 0.5;
  if ((choice & 0x10U) != 0) options.direction = iabc::Direction::undirected;
  try {
    const iabc::Network network = iabc::parse_network(bytes, options).network;
    if (network.find(network.name(0)) != 0) std::abort();
  } catch (const iabc::InputError& error) {
    if (!std::string_view(error.what()).starts_with("input:")) std::abort();
  }
  return 0;
}
