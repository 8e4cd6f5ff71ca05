// Arrays for loops that the compiler turns into vector instructions. Those loops use integers alone, so every
// processor gets the same result.
#pragma once

#include <cstddef>
#include <vector>

/// Compiles a function once for each width of vectors, and picks one when the program starts.
#if defined(__x86_64__) && defined(__OPTIMIZE__) && !defined(__SANITIZE_ADDRESS__) && !defined(__clang__)
#define IABC_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define IABC_VECTORISED
#endif

namespace iabc::solver {

inline constexpr std::size_t slots_in_block = 16;

/// Such loops run over whole blocks, which spares them a remainder.
constexpr std::size_t in_blocks(std::size_t count) {
  return (count + slots_in_block - 1) & ~(slots_in_block - 1);
}

/// Zeros, in whole blocks.
inline std::vector<int> slots_for(std::size_t count) { return std::vector<int>(in_blocks(count)); }

}  // namespace iabc::solver
