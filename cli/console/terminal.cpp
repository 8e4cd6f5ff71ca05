#include "terminal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <iostream>

#include "iabc/error.hpp"
#include "iabc/output.hpp"
#include "iabc/text.hpp"

namespace iabc::cli {
namespace {

std::atomic<bool> interrupted{false};
bool progress_on_screen = false;

void clear_progress() {
  if (progress_on_screen) std::fputs("\r\033[K", stderr);
  progress_on_screen = false;
}

void to_standard_error(std::string_view prefix, std::string_view text) {
  clear_progress();
  std::fflush(stdout);
  std::fputs(fmt::format("{}{}\n", prefix, printable_lines(text)).c_str(), stderr);
}

}  // namespace

void print(std::string_view text) {
  clear_progress();
  std::fwrite(text.data(), 1, text.size(), stdout);
}

void flush_output() {
  clear_progress();
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw InputError("cannot write to standard output");
}

void note(std::string_view text) { to_standard_error("note: ", text); }
void complain(std::string_view text) { to_standard_error("iabc: ", text); }

bool can_ask() {
  // A job in the background would be stopped by reading.
  return ::isatty(STDIN_FILENO) != 0 && ::isatty(STDERR_FILENO) != 0 &&
         ::tcgetpgrp(STDIN_FILENO) == ::getpgrp();
}

bool confirm(std::string_view question) {
  clear_progress();
  std::fputs(fmt::format("{} [y/N] ", printable(question)).c_str(), stderr);
  std::string reply;
  std::getline(std::cin, reply);
  return reply.starts_with('y') || reply.starts_with('Y');
}

void show_progress(const std::string& line) {
  if (::isatty(STDERR_FILENO) == 0) return;
  std::fputs(("\r\033[K" + line).c_str(), stderr);
  progress_on_screen = true;
}

void occupy_closed_streams() {
  // Opened the wrong way round, so that using one still fails.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void tidy_up_at_signals() {
  struct sigaction action {};
  action.sa_handler = [](int number) {
    OutputFile::remove_unfinished();
    ::raise(number);
  };
  action.sa_flags = SA_RESETHAND;
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXFSZ}) {
    struct sigaction before {};
    if (::sigaction(number, nullptr, &before) == 0 && before.sa_handler == SIG_DFL)
      ::sigaction(number, &action, nullptr);
  }
}

const std::atomic<bool>* catch_interrupts() {
  [[maybe_unused]] static const bool installed = [] {
    struct sigaction action {};
    action.sa_handler = [](int) { interrupted.store(true); };
    action.sa_flags = SA_RESTART;
    return ::sigaction(SIGINT, &action, nullptr) == 0 && ::sigaction(SIGTERM, &action, nullptr) == 0;
  }();
  return &interrupted;
}

bool was_interrupted() { return interrupted.load(); }

}  // namespace iabc::cli
