#include "iabc/sharing.hpp"

#include <utility>

#include "check/methods/explorer.hpp"
#include "check/solver/inquiry.hpp"
#include "check/solver/serialise.hpp"
#include "core/threat/requirements.hpp"

namespace iabc {
namespace {

using nlohmann::json;

class SharedExplorer : public solver::Explorer {
 public:
  SharedExplorer(const Network& network, std::vector<NodeId> trusted, Helpers& helpers)
      : unsent_network_(&network), trusted_(std::move(trusted)), helpers_(helpers) {}

  // Every job's remainder comes back to `open` before this returns, so nothing is ever in flight at a
  // checkpoint.
  std::optional<solver::Solution> explore(const solver::Slice& slice, std::vector<solver::Subproblem>& open,
                                          const Deadline& deadline) override {
    if (unsent_network_ != nullptr) helpers_.introduce(*std::exchange(unsent_network_, nullptr));
    std::optional<solver::Solution> solution;
    const Deadline slice_end = deadline.within(static_cast<double>(slice.effort) * 3e-8);
    const auto take_back = [&](const Message& message) {
      const json reply = json::from_cbor(message);
      for (const json& path : reply.at("open")) open.push_back(path);
      if (reply.contains("solution")) solution = reply["solution"].get<solver::Solution>();
    };
    while (!solution && !slice_end.passed() && !(open.empty() && helpers_.busy() == 0)) {
      const std::size_t idle = helpers_.idle();
      solver::split_into(open, idle + (helpers_.works_too() ? 1 : 0));
      if (!open.empty() && (idle > 0 || helpers_.works_too())) {
        // Short jobs while workers are idle, so that there is soon something to split.
        const std::uint64_t effort = idle == 0 ? 100'000 : (open.size() < idle ? 200'000 : slice.effort / 8);
        const json job{{"question", slice.question}, {"least_size", slice.least_size},
                       {"effort", effort},           {"symmetric", slice.symmetric},
                       {"trusted", trusted_},        {"path", open.back()}};
        open.pop_back();
        helpers_.start(json::to_cbor(job), take_back);
      } else {
        helpers_.collect(true);
      }
      helpers_.collect(false);
    }
    while (helpers_.busy() > 0) helpers_.collect(true);
    return solution;
  }

 private:
  const Network* unsent_network_;
  std::vector<NodeId> trusted_;
  Helpers& helpers_;
};

}  // namespace

struct SearchWorker::State {
  State(Network given, std::vector<NodeId> trusted_nodes)
      : network(std::move(given)), trusted(std::move(trusted_nodes)) {}

  Network network;
  std::vector<NodeId> trusted;
  solver::Graph graph{network, Trust(trusted)};
  Workers one_thread{1};
  solver::ThreadExplorer explorer{graph, one_thread};
};

SearchWorker::SearchWorker(Network network)
    : state_(std::make_unique<State>(std::move(network), std::vector<NodeId>())) {}
SearchWorker::~SearchWorker() = default;

Message SearchWorker::perform(const Message& job) {
  const json task = json::from_cbor(job);
  if (auto trusted = task.at("trusted").get<std::vector<NodeId>>(); trusted != state_->trusted)
    state_ = std::make_unique<State>(std::move(state_->network), std::move(trusted));
  std::vector<solver::Subproblem> open{task.at("path").get<solver::Subproblem>()};
  const auto solution = state_->explorer.explore(
      {task.at("question"), task.at("least_size"), task.at("effort"), task.at("symmetric")}, open,
      Deadline());
  json reply{{"open", open}};
  if (solution) reply["solution"] = *solution;
  return json::to_cbor(reply);
}

Finding ask(const Network& network, const Inquiry& inquiry, const SearchOptions& options, Helpers& helpers) {
  SharedExplorer explorer(inquiry.is_about_faults() ? links_that_count(network, inquiry.model) : network,
                          inquiry.trusted, helpers);
  return solver::ask_through(&explorer, network, inquiry, options);
}

}  // namespace iabc
