#include "core/support/temporary_folder.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "iabc/error.hpp"

namespace iabc {
namespace {

// The parent may have threads, so the child makes only system calls.
void remove_files_in(int folder) {
  alignas(dirent64) std::array<char, 1U << 14U> entries{};
  for (ssize_t size = 0; (size = ::getdents64(folder, entries.data(), entries.size())) > 0;) {
    for (ssize_t at = 0; at < size;) {
      const auto* const entry = reinterpret_cast<const dirent64*>(entries.data() + at);
      ::unlinkat(folder, entry->d_name, 0);
      at += entry->d_reclen;
    }
  }
}

[[noreturn]] void wait_and_remove(const char* path, int lifeline) {
  ::setsid();  // What kills the parent's whole group must spare it.
  for (char none = 0; ::read(lifeline, &none, 1) < 0 && errno == EINTR;) {
  }
  remove_files_in(::open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW));
  ::_exit(::rmdir(path));
}

}  // namespace

TemporaryFolder::TemporaryFolder(const std::string& prefix) : path_(prefix + "XXXXXX") {
  if (::mkdtemp(path_.data()) == nullptr)
    throw InputError(prefix, 0, "cannot write: " + std::generic_category().message(errno));
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) return;
  // The child keeps all signals blocked, so it runs none of the parent's handlers.
  sigset_t all{};
  sigset_t before{};
  ::sigfillset(&all);
  ::pthread_sigmask(SIG_SETMASK, &all, &before);
  janitor_ = ::fork();
  ::close(ends[janitor_ == 0 ? 1 : 0]);
  if (janitor_ == 0) wait_and_remove(path_.c_str(), ends[0]);
  // On a busy machine, the child may not run before the group is killed.
  if (janitor_ > 0) ::setpgid(janitor_, janitor_);
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
  lifeline_ = ends[1];
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  if (janitor_ > 0) ::kill(janitor_, SIGKILL);
  while (janitor_ > 0 && ::waitpid(janitor_, nullptr, 0) < 0 && errno == EINTR) {
  }
  if (lifeline_ >= 0) ::close(lifeline_);
}

}  // namespace iabc
