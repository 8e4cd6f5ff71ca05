#pragma once

#include "arguments.hpp"

namespace iabc::cli {

class Backend;

std::unique_ptr<Command> info_command();
std::unique_ptr<Command> check_command(Backend& backend);
std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> robustness_command(Backend& backend);
std::unique_ptr<Command> simulate_command(Backend& backend);
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> rounds_command();
std::unique_ptr<Command> matrices_command();
std::unique_ptr<Command> harden_command();
std::unique_ptr<Command> deploy_command();
std::unique_ptr<Command> watch_command();
std::unique_ptr<Command> cluster_command();
std::unique_ptr<Command> report_command();
std::unique_ptr<Command> completion_command(Backend& backend);

std::vector<CommandEntry> all_commands(Backend& backend);

/// The whole program. Returns the exit code.
int run_program(Backend& backend, int count, const char* const* words);

}  // namespace iabc::cli
