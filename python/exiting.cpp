#include "exiting.hpp"

#include <cxxabi.h>
#include <pthread.h>
#include <unistd.h>

#include <chrono>
#include <thread>

namespace iabc::python {
namespace {

std::atomic<int> engagements{0};
std::atomic<unsigned long> exiting_thread{0};

// Cancelled work ends within a second, unless a function of the caller's holds it up.
void await_engagements() {
  exiting_thread = PyThread_get_thread_ident();
  const Released released;
  for (int waits = 0; engagements > 0 && waits < 500; ++waits)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
}

}  // namespace

Released::~Released() {
  try {
    PyEval_RestoreThread(state_);
  } catch (const abi::__forced_unwind&) {
    for (;;) ::pause();
  }
}

Engagement::Engagement() { ++engagements; }
Engagement::~Engagement() { --engagements; }

void leave_if_exiting() {
  if (exiting_thread == 0 || exiting_thread == PyThread_get_thread_ident()) return;
  PyErr_SetNone(PyExc_SystemExit);
  throw pybind11::error_already_set();
}

void bind_exit() {
  pybind11::module_::import("atexit").attr("register")(pybind11::cpp_function(await_engagements));
  ::pthread_atfork(nullptr, nullptr, [] { engagements = 0; });  // A child has none of the threads.
}

}  // namespace iabc::python
