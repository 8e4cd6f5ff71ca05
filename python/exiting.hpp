// The interpreter may exit while a daemon thread is in the library.
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>

namespace iabc::python {

/// Lets go of the GIL. Before 3.14, a thread that asks for it back during the exit is unwound, which aborts
/// the process from a destructor. This one sleeps until the process is gone instead.
class Released {
 public:
  Released() : state_(PyEval_SaveThread()) {}
  ~Released();
  Released(const Released&) = delete;
  Released& operator=(const Released&) = delete;

 private:
  PyThreadState* state_;
};

/// Work on another thread. The exit waits for it to end, since it would otherwise outlive what it uses.
class Engagement {
 public:
  Engagement();
  ~Engagement();
  Engagement(const Engagement&) = delete;
  Engagement& operator=(const Engagement&) = delete;
};

/// Raises SystemExit, which ends a thread quietly, if another thread is ending the interpreter.
void leave_if_exiting();
void bind_exit();

}  // namespace iabc::python
