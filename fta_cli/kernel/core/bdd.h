// Binary decision diagrams with complement edges (Brace, Rudell and Bryant, 1990).
// An edge is twice a node's index, plus one if complemented. A high edge is never complemented.
#pragma once
#include "store.h"

constexpr u32 kTrue = 0, kFalse = 1;

struct Bdd {
  Store store{1};
  Meter& meter;
  explicit Bdd(Meter& meter) : meter(meter) {}

  u32 level(u32 f) const { return store[f >> 1].level; }

  // The branches of `f` at `top`, which is at or above its own level.
  Node split(u32 f, u32 top) const {
    const Node& node = store[f >> 1];
    if (node.level != top) return {top, f, f};
    return {top, node.low ^ (f & 1), node.high ^ (f & 1)};
  }

  u32 make(u32 level, u32 low, u32 high) {
    if (low == high) return low;
    u32 sign = high & 1;
    return store.intern_after(std::max(low, high) >> 1, level, low ^ sign, high ^ sign) << 1 | sign;
  }

  u32 both(u32 f, u32 g) {
    if (f > g) std::swap(f, g);
    if (f == kTrue || f == g) return g;
    if (f == kFalse || (f ^ g) == 1) return kFalse;
    return conjoin(f, g);
  }

  u32 either(u32 f, u32 g) { return both(f ^ 1, g ^ 1) ^ 1; }

 private:
  // If the budget runs out, this puts a result back into the cache, which may have lost it. The next
  // try then goes on from where this one stopped.
  struct FinishedHalf {
    Store* store;
    u32 f, g, result;
    ~FinishedHalf() {
      if (store && f > kFalse && g > kFalse) store->remember(0, std::min(f, g), std::max(f, g), result);
    }
  };

  u32 conjoin(u32 f, u32 g) {
    u32 top = std::min(level(f), level(g));
    u32 known = store.recall(0, f, g);
    if (known != kNone) return known;
    meter.step();
    Node a = split(f, top), b = split(g, top);
    store.expect(0, std::min(a.high, b.high), std::max(a.high, b.high));
    prefetch(&store[a.high >> 1]);
    prefetch(&store[b.high >> 1]);
    u32 low = both(a.low, b.low);
    FinishedHalf half{&store, a.low, b.low, low};
    u32 high = both(a.high, b.high);
    half.store = nullptr;
    u32 result = low == a.low && high == a.high ? f : low == b.low && high == b.high ? g : make(top, low, high);
    return store.remember(0, f, g, result);
  }
};
