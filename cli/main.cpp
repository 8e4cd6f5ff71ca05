#include "commands.hpp"
#include "query.hpp"

int main(int count, char** words) {
  iabc::cli::Backend threads;
  return iabc::cli::run_program(threads, count, words);
}
