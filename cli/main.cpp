#include "commands.hpp"

int main(int count, char** words) { return iabc::cli::run_program(count, words); }
