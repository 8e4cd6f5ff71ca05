// Preloaded into a node, this stands in for its wall clock and its resolver. Both follow files that a test
// may change at any time: MOCK_CLOCK has seconds to add, and MOCK_HOSTS has lines of a name and an address,
// or "hangs". No name reaches the real resolver.
#include <dlfcn.h>
#include <netdb.h>
#include <unistd.h>

#include <cmath>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <string>

namespace {

std::ifstream file_named_by(const char* variable) {
  const char* const path = std::getenv(variable);
  return std::ifstream(path != nullptr ? path : "");
}

template <class Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(::dlsym(RTLD_NEXT, name));
}

}  // namespace

extern "C" int clock_gettime(clockid_t clock, timespec* time) noexcept {
  const int status = real<decltype(clock_gettime)>("clock_gettime")(clock, time);
  double lead = 0;
  if (clock != CLOCK_REALTIME || !(file_named_by("MOCK_CLOCK") >> lead)) return status;
  const long long nanoseconds = time->tv_sec * 1'000'000'000LL + time->tv_nsec + std::llround(lead * 1e9);
  *time = {nanoseconds / 1'000'000'000, nanoseconds % 1'000'000'000};
  return status;
}

extern "C" int getaddrinfo(const char* wanted, const char* service, const addrinfo* hints, addrinfo** found) {
  addrinfo numeric = *hints;
  numeric.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV;
  *found = nullptr;
  addrinfo** end = found;
  std::ifstream hosts = file_named_by("MOCK_HOSTS");
  for (std::string name, address; hosts >> name >> address;) {
    if (name != wanted) continue;
    if (address == "hangs") ::sleep(600);
    if (real<decltype(getaddrinfo)>("getaddrinfo")(address.c_str(), service, &numeric, end) != 0) continue;
    while (*end != nullptr) end = &(*end)->ai_next;
  }
  return *found != nullptr ? 0 : EAI_NONAME;
}
