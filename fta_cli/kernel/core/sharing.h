// How threads share each kind of object. ../interface.py has the promises.
#pragma once
#include "binding.h"
#include "builder.h"
#include "families.h"
#include "listing.h"

// Copy on write, so that readers need no lock and run side by side. Both need the GIL.
struct SharedDiagram {
  std::shared_ptr<Diagram> current;

  std::shared_ptr<const Diagram> snapshot() const { return current; }
  Diagram* edit() {
    if (current.use_count() > 1) current = std::make_shared<Diagram>(*current);
    return current.get();
  }
};

// What one thread has set and spent in a store of families.
struct Settings {
  u64 steps = 0, limit = UINT64_MAX;
  Families::Weights weights;
};

struct SharedFamilies : Families {
  using Families::Families;
  Lock lock;

  // The calling thread's own. A threading.local holds them, so they end with the thread.
  Settings& settings() {
    Owned own(checked(PyObject_GetAttrString(local_.get(), "__dict__")));
    PyObject* found = PyDict_GetItemString(own.get(), "settings");
    if (!found) {
      Owned fresh(Object<Settings>::wrap(std::make_unique<Settings>(), nullptr));
      if (PyDict_SetItemString(own.get(), "settings", fresh.get()) < 0) throw PythonError();
      found = fresh.get();
    }
    Settings* result;
    read(found, result);
    return *result;
  }

 private:
  static Owned new_local() {
    Owned threading(checked(PyImport_ImportModule("threading")));
    return Owned(checked(PyObject_CallMethod(threading.get(), "local", nullptr)));
  }
  Owned local_ = new_local();
};

// A listing reads its store's nodes, so it takes its store's lock.
struct SharedListing : Listing {
  SharedListing(SharedFamilies& store, u32 root, vector<u32> ranks)
      : Listing(store.zdd, root, std::move(ranks)), lock(store.lock) {}
  Lock& lock;
  bool broken = false;
};

template <>
struct Turn<Builder*> {
  std::unique_lock<Lock> held;
  explicit Turn(Builder* builder) : held(builder->lock) { require_whole(builder->broken); }
};

template <>
struct Turn<SharedListing*> {
  std::unique_lock<Lock> held;
  explicit Turn(SharedListing* listing) : held(listing->lock) { require_whole(listing->broken); }
};

template <>
struct Turn<SharedFamilies*> {
  std::unique_lock<Lock> held;
  Meter& meter;
  Settings& own;
  explicit Turn(SharedFamilies* store) : held(store->lock), meter(store->meter), own(store->settings()) {
    meter.resume(own.steps, own.limit);
  }
  ~Turn() { own.steps = meter.steps, own.limit = meter.limit; }
};
