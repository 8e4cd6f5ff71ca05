// Answers go to standard output; notes, errors and progress to standard error.
#pragma once

#include <atomic>
#include <chrono>
#include <string>
#include <string_view>

#include "iabc/text.hpp"

namespace iabc::cli {

void print(std::string_view text);
/// Throws InputError if the output could not be written.
void flush_output();
void note(std::string_view text);
void complain(std::string_view text);

/// Whether someone at a terminal could answer a question.
bool can_ask();
/// True only for a yes.
bool confirm(std::string_view question);

class Stopwatch {
 public:
  double elapsed_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Shows one line that the next output replaces. Does nothing unless standard error is a terminal.
void show_progress(const std::string& line);

/// From now on, a signal that ends the program leaves no half-written file.
void tidy_up_at_signals();
/// From now on Ctrl-C and SIGTERM set the flag instead of ending the program.
const std::atomic<bool>* catch_interrupts();
bool was_interrupted();

/// Otherwise the first file to be opened would become standard output, and get the answer.
void occupy_closed_streams();

}  // namespace iabc::cli
