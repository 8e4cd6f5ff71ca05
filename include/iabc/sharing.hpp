/// @file
/// One search, shared among processes that run the same build of iabc. You carry the bytes between them, as
/// iabc-mpi does.
#pragma once

#include <memory>

#include "iabc/inquiry.hpp"

namespace iabc {

using Message = std::vector<std::uint8_t>;

/// Does jobs, in any process.
class SearchWorker {
 public:
  /// Of what `Helpers::introduce` was given.
  explicit SearchWorker(Network network);
  ~SearchWorker();

  Message perform(const Message& job);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The workers, as the process that asks the question sees them. A job that is lost must end the search with
/// an exception, or it could pass for a proof.
class Helpers {
 public:
  using Receiver = std::function<void(const Message& reply)>;
  virtual ~Helpers() = default;

  /// Gives every worker the network. Called before the first job, and not at all for an easy question.
  virtual void introduce(const Network& network) = 0;
  virtual std::size_t idle() const = 0;
  virtual std::size_t busy() const = 0;
  /// Whether `start` does a job itself when no worker is idle.
  virtual bool works_too() const = 0;
  virtual void start(const Message& job, Receiver receiver) = 0;
  /// Passes on the replies that have come, after waiting for one if `wait`.
  virtual void collect(bool wait) = 0;
};

Finding ask(const Network& network, const Inquiry& inquiry, const SearchOptions& options, Helpers& helpers);

}  // namespace iabc
