// One datagram never moves a node that trims one value, and one that decodes encodes to the same bytes.
#include <algorithm>
#include <cstdlib>

#include "runtime/secured_node.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace iabc;
  protocol::Packet packet;
  runtime::Datagram again{};
  if (protocol::decode(data, size, packet)) {
    protocol::encode(packet, again.data());
    if (!std::equal(data, data + size, again.begin())) std::abort();
  }
  for (const bool keyed : {false, true}) {
    runtime::Configuration configuration;
    configuration.faults = 1;
    configuration.keyed = keyed;
    for (const std::uint32_t id : {1, 2, 3}) configuration.senders.push_back({"", id, {}, {}});
    runtime::SecuredNode secured(configuration, 5, 1);
    secured.receive({data, size});
    for (int round = 0; round < 2; ++round) secured.node().finish_round();
    if (secured.node().value() != 5 || (keyed && secured.counts()[0] > 0)) std::abort();
  }
  return 0;
}
