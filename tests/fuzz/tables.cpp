// Any bytes, as inputs, a script, candidates, hosts, an answer or a configuration, are read or refused.
#include <sys/mman.h>
#include <unistd.h>

#include "deploy/plan/hosts.hpp"
#include "iabc/error.hpp"
#include "iabc/formats.hpp"
#include "iabc/verify.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const int file = ::memfd_create("input", 0);
  static const std::string path = "/proc/self/fd/" + std::to_string(file);
  static const iabc::Network network({"a", "b", "1"}, {{0, 1}, {1, 2}, {2, 0}});
  if (size == 0 || ::ftruncate(file, 0) != 0 || ::pwrite(file, data, size, 0) < 0) return -1;
  const std::function<void()> readers[] = {
      [] { iabc::read_inputs(path, network); },
      [] {
        iabc::read_vector_inputs(path, network, std::array<std::string, 2>{"x", "3"});
      },
      [] { iabc::read_script(path, network); },
      [] {
        iabc::RunOptions run;
        run.dimensions = 2;
        run.columns = {"x", "y"};
        iabc::read_vector_script(path, network, run);
      },
      [] { iabc::read_candidates(path, network); },
      [] { iabc::runtime::assign_addresses(network, path, 1000); },
      [] { iabc::verify_file(network, path); },
      [] { iabc::runtime::read_configuration(path); }};
  for (const auto& read : readers) {
    try {
      read();
    } catch (const iabc::InputError&) {
      continue;
    }
  }
  return 0;
}
