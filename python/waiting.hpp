// Long calls work on another thread without the GIL, while Python's own watches for Ctrl-C and makes the
// callbacks.
#pragma once

#include <future>
#include <utility>

#include "exiting.hpp"
#include "iabc/check.hpp"
#include "keywords.hpp"

namespace iabc::python {

/// Calls that the working thread leaves for Python's.
class Mailbox {
 public:
  void post(std::function<void()> call) {
    const std::scoped_lock lock(mutex_);
    calls_.push_back(std::move(call));
  }

  void deliver() {
    std::unique_lock lock(mutex_);
    const std::vector<std::function<void()>> calls = std::exchange(calls_, {});
    lock.unlock();
    for (const auto& call : calls) call();
  }

 private:
  std::mutex mutex_;
  std::vector<std::function<void()>> calls_;
};

/// An exception from a signal or a callback cancels the work, and is raised once that has ended.
template <class Work>
auto interruptibly(Work work) {
  leave_if_exiting();
  const Engagement engagement;
  std::atomic<bool> cancel{false};
  Mailbox mailbox;
  auto outcome = std::async(std::launch::async, [&] { return work(&cancel, mailbox); });
  try {
    for (bool is_over = false; !is_over;) {
      {
        const Released release;
        is_over = outcome.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
      }
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      leave_if_exiting();
      mailbox.deliver();
    }
  } catch (...) {
    cancel = true;
    const Released release;
    outcome.wait();
    throw;
  }
  return outcome.get();
}

/// Calls `ask` with the search's options, which come from the keywords. Their `progress` is a function of a
/// line.
template <class Ask>
auto searching(const Keywords& given, Ask ask) {
  SearchOptions options =
      filled<option::Searching, option::Saving, option::Certifying>(given, SearchOptions());
  const py::object progress = given.attr("get")("progress");
  return interruptibly([&, reports = !progress.is_none()](const std::atomic<bool>* cancel, Mailbox& mailbox) {
    options.cancel = cancel;
    if (reports)
      options.on_progress = [&](const std::string& line) {
        mailbox.post([&progress, line] { progress(line); });
      };
    return ask(options);
  });
}

}  // namespace iabc::python
