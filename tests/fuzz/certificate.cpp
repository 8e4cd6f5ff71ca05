// The steps of a certificate, and its file. Every claim here is false, so none may be accepted.
#include <cstdlib>
#include <sstream>

#include "check/certificate/file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace iabc::certificate;
  if (size < 2) return 0;
  // Two triangles, joined by three two-way links: with a threshold of 1 they ignore each other.
  std::vector<Link> prism;
  for (int node = 0; node < 6; ++node)
    prism.insert(prism.end(), {{node / 3 * 3 + (node + 1) % 3, node},
                               {node / 3 * 3 + (node + 2) % 3, node},
                               {(node + 3) % 6, node}});
  Claim claim{static_cast<Claim::Kind>(data[0] % 6), 1, 2, 1 + data[0] / 6 % 2, data[0] / 12 % 2};
  Windows windows{prism};
  if (data[1] % 2 == 1) windows.push_back({{0, 1}, {0, 1}, {3, 4}, {5, 4}});
  // The links between the triangles then come from nodes that are not trusted.
  if (data[1] / 2 % 2 == 1 && claim.kind != Claim::robustness) {
    std::erase(windows[0], Link(0, 3));
    claim.trusted = {0};
  }
  const std::string bytes(data + 2, data + size);
  try {
    if (bytes.starts_with(file_mark)) {
      std::istringstream input(bytes);
      File(input).check({"0", "1", "2", "3", "4", "5"}, windows, claim);
    } else {
      Checker checker(6, windows, claim);
      checker.follow(bytes);
      checker.finish();
    }
  } catch (const Rejection&) {
    return 0;
  }
  std::abort();
}
