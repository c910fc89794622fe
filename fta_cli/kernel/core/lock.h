// One caller at a time for an object that calls change. The GIL is not enough: a long call gives
// it up, and runs signal handlers on its way.
#pragma once
#include "runtime.h"

struct Refused : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Taken and released with the GIL held, which is what guards `owner_`.
class Lock {
 public:
  Lock() : lock_(PyThread_allocate_lock()) {
    if (!lock_) throw std::bad_alloc();
  }
  Lock(const Lock&) = delete;
  ~Lock() { PyThread_free_lock(lock_); }

  void lock() {
    // Waiting for this very thread would never end.
    if (owner_ == PyThreadState_Get()) throw Refused("the kernel object is already in use by this thread");
    for (bool taken = PyThread_acquire_lock(lock_, NOWAIT_LOCK) != 0; !taken;) {
      if (PyErr_CheckSignals() < 0) throw PythonError();
      Call without_gil;
      taken = PyThread_acquire_lock_timed(lock_, kWaitMicroseconds, 0) == PY_LOCK_ACQUIRED;
    }
    owner_ = PyThreadState_Get();
  }

  void unlock() {
    owner_ = nullptr;
    PyThread_release_lock(lock_);
  }

 private:
  enum : int { kWaitMicroseconds = 50000 };
  PyThread_type_lock lock_;
  PyThreadState* owner_ = nullptr;
};

inline void require_whole(bool broken) {
  if (broken) throw Refused("the kernel object was stopped half way, and cannot be used again");
}
