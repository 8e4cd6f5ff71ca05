#pragma once

#include "arguments.hpp"

namespace iabc::cli {

std::unique_ptr<Command> info_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> robustness_command();
std::unique_ptr<Command> simulate_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> rounds_command();
std::unique_ptr<Command> matrices_command();
std::unique_ptr<Command> harden_command();

/// The whole program. Returns the exit code.
int run_program(int count, const char* const* words);

}  // namespace iabc::cli
