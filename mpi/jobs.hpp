// The jobs that the first rank hands out. Each is a JSON object with a "kind", and so is its reply.
#pragma once

#include <nlohmann/json.hpp>

#include "iabc/error.hpp"
#include "query.hpp"

namespace iabc::mpi {

using Json = nlohmann::json;

// These set the scene for later jobs, and have no reply.
Json network_message(const Network& network);
Json run_message(const RunOptions& options, const std::vector<ScriptedFault>& script);

Json trials_job(std::uint64_t first_seed, std::uint64_t count);
/// `networks` holds the network messages of a stream, each with its "file", "line" and "assumptions".
Json stream_job(const cli::Query& query, Json networks);

std::vector<Trial> trials_in(const Json& reply);
/// Of a reply's "error" or "refusal".
InputError error_in(const Json& refusal);

/// Carries out jobs, on any rank, with the code that a single process uses.
class Worker {
 public:
  /// Null for a message with no reply. Bad input becomes a reply with an "error".
  Json perform(const Json& job);

 private:
  Json search(const Json& job);
  Json trials(const Json& job);
  void set_run(const Json& message);

  std::optional<Network> network_;
  std::optional<SearchWorker> searcher_;
  RunOptions run_;
};

}  // namespace iabc::mpi
