// Memory, threads and interruption: all that the kernel needs from the system.
#pragma once
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <thread>
#include <tuple>
#include <utility>
#include <vector>
#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <intrin.h>
#include <process.h>
#include <windows.h>
#else
#include <pthread.h>
#include <sys/mman.h>
#endif

// AddressSanitizer knows the bounds only of what comes from the heap.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
#define HUGE_PAGES
#endif

using u32 = uint32_t;
using u64 = uint64_t;
using i64 = int64_t;
using std::vector;

struct PythonError {};  // the Python exception is already set
struct Exhausted {};    // a budget of steps ran out

inline void require(bool condition, const char* what) {
  if (!condition) throw std::invalid_argument(what);
}

inline void prefetch(const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#elif defined(_M_X64)
  _mm_prefetch(static_cast<const char*>(address), _MM_HINT_T0);
#endif
}

// A zeroed array. Large ones ask for huge pages, since diagram work is bound by address misses.
template <class T>
class Block {
 public:
  explicit Block(size_t size = 1) : size_(size) {
#ifdef HUGE_PAGES
    if (mapped()) {
      void* pages = mmap(nullptr, bytes(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      if (pages == MAP_FAILED) throw std::bad_alloc();
      madvise(pages, bytes(), MADV_HUGEPAGE);
      data_ = static_cast<T*>(pages);
      return;
    }
#endif
    data_ = static_cast<T*>(calloc(size, sizeof(T)));
    if (!data_) throw std::bad_alloc();
  }
  Block(const Block&) = delete;
  Block& operator=(Block&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Block() {
#ifdef HUGE_PAGES
    if (mapped()) {
      munmap(data_, bytes());
      return;
    }
#endif
    free(data_);
  }
  T& operator[](size_t i) const { return data_[i]; }
  size_t size() const { return size_; }
  void clear() { memset(data_, 0, bytes()); }

 private:
  size_t bytes() const { return size_ * sizeof(T); }
  bool mapped() const { return bytes() >= (size_t(2) << 20); }
  T* data_;
  size_t size_;
};

// Python ends a daemon thread that asks for the GIL during shutdown by unwinding its stack, which
// would abort the process here. Such a thread sleeps until the process is gone instead.
inline void take_gil(PyThreadState* state) {
  struct Parking {
    bool unwinding = true;
    ~Parking() {
      while (unwinding) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  } parking;
  PyEval_RestoreThread(state);
  parking.unwinding = false;
}

struct Call;
static thread_local Call* current_call = nullptr;
static thread_local bool is_worker = false;

// One call from Python, without the GIL. The calling thread watches for signals; its workers watch
// the flag.
struct Call {
  PyThreadState* state = PyEval_SaveThread();
  std::atomic<bool> interrupted{false};
  ~Call() { take_gil(state); }
  void check_signals() {
    if (interrupted) return;
    // A signal handler may call the kernel, and that is no part of this call.
    Call* paused = std::exchange(current_call, nullptr);
    take_gil(state);
    if (PyErr_CheckSignals() < 0) interrupted = true;
    state = PyEval_SaveThread();
    current_call = paused;
  }
};

// Throws once the call is interrupted. Wherever this, `Meter::step` or an allocation can throw, a
// store of families must be whole. A builder need be so only at `Meter::step`.
inline void poll() {
  if (!current_call) return;
  if (!is_worker) current_call->check_signals();
  if (current_call->interrupted) throw PythonError();
}

// Counts steps of work, so that budgets do not depend on the clock, and polls now and then.
struct Meter {
  u64 steps = 0, limit = UINT64_MAX, next = 0;
  std::function<bool(u64)> overtaken;
  void allow(u64 budget) {
    limit = budget > UINT64_MAX - steps ? UINT64_MAX : steps + budget;
    next = std::min(limit, steps + kInterval);
  }
  void resume(u64 spent, u64 until) {
    steps = spent, limit = until;
    next = std::min(limit, steps + kInterval);
  }
  void step(u64 count = 1) {
    if ((steps += count) > next) pause();
  }
  void pause() {
    poll();
    if (steps > limit || (overtaken && overtaken(steps))) throw Exhausted();
    next = std::min(limit, steps + kInterval);
  }
  enum : u64 { kInterval = 1 << 16 };
};

// A thread with a stack of a chosen size, which std::thread cannot give.
class Thread {
 public:
  Thread(size_t stack, std::function<void()> body) : body_(std::move(body)) {
#ifdef _WIN32
    handle_ = (HANDLE)_beginthreadex(nullptr, unsigned(stack), entry, this, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
    if (!handle_) throw std::bad_alloc();
#else
    auto entry = [](void* self) -> void* { return static_cast<Thread*>(self)->body_(), nullptr; };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    int failed = pthread_attr_setstacksize(&attributes, stack) || pthread_create(&handle_, &attributes, entry, this);
    pthread_attr_destroy(&attributes);
    if (failed) throw std::bad_alloc();
#endif
  }
  ~Thread() {
#ifdef _WIN32
    WaitForSingleObject(handle_, INFINITE);
    CloseHandle(handle_);
#else
    pthread_join(handle_, nullptr);
#endif
  }

 private:
  std::function<void()> body_;
#ifdef _WIN32
  static unsigned __stdcall entry(void* self) { return static_cast<Thread*>(self)->body_(), 0; }
  HANDLE handle_;
#else
  pthread_t handle_;
#endif
};

// Runs `body` on each of `threads` threads without the GIL. Recursion goes about one frame a level,
// so a deep diagram gets a thread whose stack is sized for it.
inline void run(size_t levels, int threads, const std::function<void()>& body) {
  Call call;
  if (threads == 1 && levels <= 400) {
    struct Scope {
      Call* outer = current_call;
      ~Scope() { current_call = outer; }
    } scope;
    current_call = &call;
    return body();
  }
  std::mutex mutex;
  std::condition_variable ended;
  std::exception_ptr failure;
  int done = 0;
  auto work = [&] {
    current_call = &call;
    is_worker = true;
    std::exception_ptr caught;
    try {
      body();
    } catch (...) {
      caught = std::current_exception();
    }
    std::lock_guard<std::mutex> lock(mutex);
    if (caught) failure = caught;
    ++done;
    ended.notify_one();
  };
  vector<std::unique_ptr<Thread>> workers;
  for (int i = 0; i < threads; ++i) workers.emplace_back(new Thread((levels / 1024 + 2) << 20, work));
  std::unique_lock<std::mutex> lock(mutex);
  while (!ended.wait_for(lock, std::chrono::milliseconds(50), [&] { return done == threads; })) call.check_signals();
  lock.unlock();
  if (call.interrupted) throw PythonError();
  if (failure) std::rethrow_exception(failure);
}
