#include "jobs.hpp"

#include "packing.hpp"
#include "terminal.hpp"

namespace iabc::mpi {
namespace {

Json refusal_of(const InputError& error) { return {error.file(), error.line(), error.parts().cause}; }

Network network_in(const Json& message) {
  return {message["nodes"].get<std::size_t>(),
          unpacked<std::vector<Link>>(message["links"]),
          Direction::directed,
          {},
          message["repeats"]};
}

Json answer_stream(const Json& job) {
  cli::Query query;
  static_cast<Inquiry&>(query) = unpacked<Inquiry>(job["inquiry"]);
  query.search = unpacked<SearchOptions>(job["search"]);
  query.search.threads = std::max(query.search.threads, 1U);
  query.json = job["json"];
  query.label = job["label"];
  cli::Answer all;
  Json refusal;
  try {
    for (const Json& message : job["networks"]) {
      const std::size_t line = message["line"];
      LoadedNetwork loaded{network_in(message), "", {}, {}, line};
      loaded.network.set_origin({message["file"], line, message["assumptions"]});
      const cli::Answer one = cli::answer(query, loaded);
      all.output += one.output;
      all.code = std::max(all.code, one.code);
    }
  } catch (const InputError& error) {
    refusal = refusal_of(error);  // The networks before this one keep their answers.
  }
  return {{"output", all.output}, {"code", all.code}, {"refusal", refusal}};
}

}  // namespace

Json network_message(const Network& network) {
  return {{"kind", "network"},
          {"nodes", network.node_count()},
          {"links", packed(network.links())},
          {"repeats", network.repeats()}};
}

Json run_message(const RunOptions& options, const std::vector<ScriptedFault>& script) {
  return {
      {"kind", "run"}, {"options", packed(options)}, {"script", options.adversary ? packed(script) : Json()}};
}

void Worker::set_run(const Json& message) {
  run_ = unpacked<RunOptions>(message["options"]);
  run_.threads = std::max(run_.threads, 1U);
  if (!message["script"].is_null())
    run_.adversary = scripted_adversary(unpacked<std::vector<ScriptedFault>>(message["script"]));
  run_.cancel = cli::catch_interrupts();
}

Json trials_job(std::uint64_t first_seed, std::uint64_t count) {
  return {{"kind", "trials"}, {"seed", first_seed}, {"count", count}};
}

Json stream_job(const cli::Query& query, Json networks) {
  return {{"kind", "stream"},
          {"inquiry", packed<Inquiry>(query)},
          {"search", packed(query.search)},
          {"json", query.json},
          {"label", query.label},
          {"networks", std::move(networks)}};
}

std::vector<Trial> trials_in(const Json& reply) { return unpacked<std::vector<Trial>>(reply["trials"]); }

InputError error_in(const Json& refusal) { return {refusal[0], refusal[1], refusal[2]}; }

Json Worker::search(const Json& job) {
  if (!searcher_) searcher_.emplace(network_.value());
  return {{"reply", Json::binary(searcher_->perform(job["job"].get_binary()))}};
}

Json Worker::trials(const Json& job) {
  run_.seed = job["seed"];
  return {{"trials", packed(run_trials(network_.value(), run_, job["count"]))}};
}

Json Worker::perform(const Json& job) try {
  const std::string kind = job["kind"];
  if (kind == "search") return search(job);
  if (kind == "trials") return trials(job);
  if (kind == "stream") return answer_stream(job);
  if (kind == "run") set_run(job);
  if (kind == "network") {
    searcher_.reset();
    network_ = network_in(job);
  }
  return nullptr;
} catch (const InputError& error) {
  return {{"error", refusal_of(error)}};
}

}  // namespace iabc::mpi
