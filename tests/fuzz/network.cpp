// Every format that is text. scripts/fuzz runs it once for each folder of seeds.
#include "reading.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const iabc::testing::FuzzInput input(data, size);
  if (iabc::testing::may_ask_for_much(input.bytes)) return -1;
  iabc::testing::read_or_refuse(input);
  return 0;
}
