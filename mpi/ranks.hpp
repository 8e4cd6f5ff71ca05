// The only code that calls MPI. A rank that is lost ends the whole job, as MPI does by default, so its
// subproblem can never pass for closed.
#pragma once

#include <mpi.h>

#include <chrono>
#include <nlohmann/json.hpp>
#include <optional>
#include <thread>

namespace iabc::mpi {

/// MPI counts in an int, so a message travels in pieces. The first that is shorter than this ends it.
inline constexpr std::size_t piece_bytes = 1 << 20;

class Ranks {
 public:
  Ranks(int& count, char**& words) {
    int provided = 0;
    MPI_Init_thread(&count, &words, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &own_);
    MPI_Comm_size(MPI_COMM_WORLD, &count_);
  }
  ~Ranks() { MPI_Finalize(); }
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  int own() const { return own_; }
  int count() const { return count_; }

  static void send(int rank, const nlohmann::json& message) {
    const std::vector<std::uint8_t> bytes = nlohmann::json::to_cbor(message);
    for (std::size_t sent = 0; sent <= bytes.size(); sent += piece_bytes)
      MPI_Send(bytes.data() + sent, static_cast<int>(std::min(piece_bytes, bytes.size() - sent)), MPI_BYTE,
               rank, 0, MPI_COMM_WORLD);
  }

  /// The sender and its message, if one is waiting.
  static std::optional<std::pair<int, nlohmann::json>> poll() {
    MPI_Status status;
    int waiting = 0;
    // A first probe may only set the transfer going.
    for (int tries = 0; tries < 2 && waiting == 0; ++tries)
      MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &waiting, &status);
    if (waiting == 0) return std::nullopt;
    std::vector<std::uint8_t> bytes;
    for (int size = piece_bytes; size == piece_bytes;) {
      MPI_Probe(status.MPI_SOURCE, 0, MPI_COMM_WORLD, &status);
      MPI_Get_count(&status, MPI_BYTE, &size);
      bytes.resize(bytes.size() + size);
      MPI_Recv(bytes.data() + bytes.size() - size, size, MPI_BYTE, status.MPI_SOURCE, 0, MPI_COMM_WORLD,
               MPI_STATUS_IGNORE);
    }
    return std::pair(status.MPI_SOURCE, nlohmann::json::from_cbor(bytes));
  }

  /// MPI's own wait spins, and would take a core from the ranks that have work.
  static std::pair<int, nlohmann::json> receive() {
    for (int polls = 0;; polls = std::min(polls + 1, 1000)) {
      if (auto message = poll()) return std::move(*message);
      if (polls == 1000) std::this_thread::sleep_for(std::chrono::microseconds(100));
    }
  }

 private:
  int own_ = 0;
  int count_ = 1;
};

}  // namespace iabc::mpi
