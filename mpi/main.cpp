// iabc-mpi. The first rank runs the ordinary program, with a backend that hands out jobs as ranks come free.
#include <map>
#include <utility>

#include "commands.hpp"
#include "iabc/error.hpp"
#include "jobs.hpp"
#include "ranks.hpp"
#include "terminal.hpp"

namespace iabc::mpi {
namespace {

/// Jobs last about this long on other ranks. The first rank's own are a twentieth of it, since nobody is
/// served meanwhile.
constexpr double job_seconds = 0.04;
/// Beyond this many ranks the first one only hands out work.
constexpr int most_ranks_to_work_with = 16;

class Dispatcher : public cli::Backend, public Helpers {
 public:
  explicit Dispatcher(int ranks) : ranks_(ranks) {
    for (int rank = 1; rank < ranks; ++rank) idle_.push_back(rank);
  }

  void dismiss_ranks() {
    while (!busy_.empty()) busy_.erase(Ranks::receive().first);
    for (int rank = 1; rank < ranks_; ++rank) Ranks::send(rank, nullptr);
  }

  int submit(const cli::Query& query, const LoadedNetwork& loaded) override {
    if (!loaded.stream_line || !query.leaders.empty() || !query.trusted.empty()) {
      cli::Query own = query;
      own.search.threads = std::max(query.search.threads, 1U);
      const cli::Answer reply = cli::answer(own, loaded, this);
      cli::print(reply.output);
      return reply.code;
    }
    query_ = query;
    batch_.push_back(network_message(loaded.network));
    batch_.back()["file"] = loaded.network.origin().file;
    batch_.back()["line"] = *loaded.stream_line;
    batch_.back()["assumptions"] = loaded.assumptions;
    collect(false);
    if (batch_.size() >= job_size()) send_batch();
    return stream_code_;
  }

  int flush() override {
    if (!batch_.empty()) send_batch();
    while (!busy_.empty()) collect(true);
    return stream_code_;
  }

  std::vector<Trial> trials(const Network& network, const RunOptions& options,
                            const std::vector<ScriptedFault>& script, std::uint64_t count) override {
    // The first for its refusal, and the others since only this rank has the snapshots and the ratios.
    if (count > max_trials || options.network_at || options.loss.is_measured)
      return run_trials(network, options, count);
    tell_everyone(network_message(network));
    tell_everyone(run_message(options, script));
    std::vector<Trial> all;
    cli::Stopwatch since_report;
    for (std::uint64_t started = 0; started < count && !cli::was_interrupted();) {
      collect(false);
      const std::uint64_t size = std::min(job_size(), count - started);
      start_in_order(trials_job(options.seed + started, size), size, [&all](const Json& reply) {
        std::ranges::copy(trials_in(reply), std::back_inserter(all));
      });
      started += size;
      if (!options.on_trials || since_report.elapsed_seconds() < 0.25) continue;
      since_report = {};
      options.on_trials(all.size());
    }
    flush();
    return all;
  }

  void introduce(const Network& network) override { tell_everyone(network_message(network)); }
  std::size_t idle() const override { return idle_.size(); }
  std::size_t busy() const override { return busy_.size(); }
  bool works_too() const override { return ranks_ <= most_ranks_to_work_with; }

  void start(const Message& job, Receiver receiver) override {
    hand_out({{"kind", "search"}, {"job", Json::binary(job)}},
             [receiver = std::move(receiver)](const Json& reply) { receiver(reply["reply"].get_binary()); });
  }

 private:
  using Handler = std::function<void(const Json&)>;

  std::uint64_t job_size() const {
    const double seconds = idle_.empty() && works_too() ? job_seconds / 20 : job_seconds;
    return static_cast<std::uint64_t>(std::clamp(seconds / seconds_per_item_, 1.0, 5000.0));
  }

  void tell_everyone(const Json& message) {
    for (int rank = 1; rank < ranks_; ++rank) Ranks::send(rank, message);
    own_.perform(message);
  }

  static void deliver(const Json& reply, const Handler& handler) {
    if (reply.contains("error")) throw error_in(reply["error"]);
    handler(reply);
  }

  /// On the rank that came free last, which may still hold the job's subproblem, or else here and now.
  void hand_out(const Json& job, Handler handler) {
    if (idle_.empty() && works_too()) return deliver(own_.perform(job), handler);
    if (idle_.empty()) collect(true);
    Ranks::send(idle_.back(), job);
    busy_[idle_.back()] = std::move(handler);
    idle_.pop_back();
  }

  void collect(bool wait) override {
    for (auto message = wait ? Ranks::receive() : Ranks::poll(); message; message = Ranks::poll()) {
      idle_.push_back(message->first);
      deliver(message->second, busy_.extract(message->first).mapped());
    }
  }

  /// Handlers run in the order that their jobs started, whichever finishes first.
  void start_in_order(const Json& job, std::uint64_t items, const Handler& handler) {
    // One slow job must not let the others' replies pile up without bound.
    while (early_replies_.size() > std::size_t{1000} * ranks_ && !busy_.empty()) collect(true);
    hand_out(job,
             [this, items, handler, number = jobs_started_++, clock = cli::Stopwatch()](const Json& reply) {
               seconds_per_item_ =
                   std::max(clock.elapsed_seconds() / static_cast<double>(items), seconds_per_item_ / 2);
               early_replies_[number] = reply;
               for (; early_replies_.contains(jobs_handled_); ++jobs_handled_)
                 handler(early_replies_.extract(jobs_handled_).mapped());
             });
  }

  void send_batch() {
    const std::size_t size = batch_.size();
    start_in_order(stream_job(query_, std::exchange(batch_, Json::array())), size, [this](const Json& reply) {
      cli::print(reply["output"].get<std::string>());
      stream_code_ = std::max(stream_code_, reply["code"].get<int>());
      if (!reply["refusal"].is_null()) throw error_in(reply["refusal"]);
    });
  }

  int ranks_;
  Worker own_;
  std::vector<int> idle_;
  std::map<int, Handler> busy_;

  double seconds_per_item_ = job_seconds;
  std::uint64_t jobs_started_ = 0;
  std::uint64_t jobs_handled_ = 0;
  std::map<std::uint64_t, Json> early_replies_;
  cli::Query query_;
  Json batch_ = Json::array();
  int stream_code_ = cli::yes;
};

void serve() {
  // A signal must leave this rank alive until the first has saved its checkpoint.
  cli::catch_interrupts();
  Worker worker;
  for (Json job = Ranks::receive().second; !job.is_null(); job = Ranks::receive().second) {
    if (const Json reply = worker.perform(job); !reply.is_null()) Ranks::send(0, reply);
  }
}

}  // namespace
}  // namespace iabc::mpi

int main(int count, char** words) {
  const iabc::mpi::Ranks ranks(count, words);
  if (ranks.own() != 0) {
    iabc::mpi::serve();
    return 0;
  }
  iabc::mpi::Dispatcher dispatcher(ranks.count());
  const int code = iabc::cli::run_program(dispatcher, count, words);
  std::fflush(stdout);
  dispatcher.dismiss_ranks();
  return code;
}
