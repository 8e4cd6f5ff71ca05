// The rest of what a node and `iabc status` read: a configuration, readings, a time and a status.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "core/support/times.hpp"
#include "deploy/runtime/node_answer.hpp"
#include "deploy/runtime/status_json.hpp"
#include "deploy/service/reading_source.hpp"
#include "deploy/watch/result_line.hpp"
#include "iabc/answers.hpp"
#include "iabc/error.hpp"

namespace {

using namespace iabc;

void run_configuration(const std::string& text) {
  Node node(text);
  node.set_reading(1, 0);
  node.advance(0);
  for (int step = 0; step < 20 && !node.finished(); ++step) {
    for (const OutgoingPacket& packet : node.advance(node.due_us()).packets)
      node.receive(packet.bytes, node.due_us());
  }
  node.advance(node.due_us() / 2);
  present::text(node.status(0));
}

/// However the bytes are cut into pieces, the line is the same.
void read_lines(std::string_view text) {
  service::LastLine whole;
  service::LastLine pieces;
  whole.add(text);
  for (std::size_t start = 0; start < text.size(); start += 7) pieces.add(text.substr(start, 7));
  if (whole.line() != pieces.line() ||
      !std::ranges::all_of(runtime::parse_reading(whole.line(), 0, true).value, protocol::is_finite<double>))
    std::abort();
}

/// A file that grows gives what a pipe would, and is stale when it has not grown.
void read_growing_file(std::string_view text) {
  const int file = ::memfd_create("readings", 0);
  service::ReadingSource source("/proc/self/fd/" + std::to_string(file));
  service::LastLine piped;
  for (const std::string_view part : {text.substr(0, text.size() / 2), text.substr(text.size() / 2)}) {
    if (::write(file, part.data(), part.size()) != std::ssize(part)) std::abort();
    piped.add(part);
    if (source.take(0).value != runtime::parse_reading(piped.line(), 0, true).value) std::abort();
    if (source.take(0).state == ReadingState::fresh) std::abort();
  }
  ::close(file);
}

template <class Read>
void read_or_refuse(Read read) {
  try {
    read();
  } catch (const InputError&) {
    return;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  read_lines(text);
  read_growing_file(text);
  parse_iso_time(text);
  watching::parse_result_line(text);
  read_or_refuse([&] { run_configuration(text); });
  read_or_refuse([&] { present::text(runtime::parse_status(text)); });
  return 0;
}
