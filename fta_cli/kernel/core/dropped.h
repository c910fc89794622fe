// What a truncated product leaves out: the sum of the probabilities of the unions that do not fit.
#pragma once
#include "products.h"

class Dropped {
 public:
  using Room = Products::Room;

  // `weights` has the probability of the literal at each level.
  Dropped(Zdd& zdd, Products& products, vector<double> weights)
      : zdd_(zdd), products_(products), weights_(std::move(weights)) {}

  double of(u32 f, u32 g, Room room) {
    if (f > g) std::swap(f, g);
    if (f == kEmpty) return 0;
    if (f == g) f = kUnit;  // a set with itself is that set, and with another contains it
    Products::Span x = products_.span(f), y = products_.span(g);
    if (!Products::fits(x.least, room) || !Products::fits(y.least, room)) {
      room = kNoRoom;
      if (f == kUnit) return total(g);
    } else {
      Room most{x.most.size + y.most.size, x.most.cost + y.most.cost};
      if (Products::fits(most, room)) return 0;
      room = {std::min(room.size, most.size), std::min(room.cost, most.cost)};
    }
    u32 key = room.size < 0 ? 0 : Products::key(room);
    const Entry& known = cache_[place(f, g, key)];
    if (known.f == f && known.g == g && known.key == key) return known.value;
    zdd_.meter.step();
    u32 top = std::min(zdd_.store[f].level, zdd_.store[g].level);
    Node a = zdd_.split(f, top), b = zdd_.split(g, top);
    Room left = room.size < 0 ? room : products_.after(room, top);
    double with = of(a.high, b.high, left) + of(a.high, b.low, left) + of(a.low, b.high, left);
    // It bounds a probability, so it need not pass 1, or the sum over either family.
    double sum = std::min({of(a.low, b.low, room) + weights_[top] * with, total(f), total(g)});
    if (++misses_ > cache_.size() && cache_.size() < kMaxCache) cache_ = Block<Entry>(4 * cache_.size()), misses_ = 0;
    cache_[place(f, g, key)] = {f, g, key, sum};
    return sum;
  }

  double total(u32 f) {
    while (totals_.size() <= f) {
      Node a = zdd_.store[u32(totals_.size())];
      totals_.push_back(std::min(1.0, totals_[a.low] + weights_[a.level] * totals_[a.high]));
    }
    return totals_[f];
  }

 private:
  struct Entry {
    u32 f, g, key;
    double value;
  };
  static constexpr Room kNoRoom{-1, -1};
  static constexpr size_t kMaxCache = 1 << 22;
  size_t place(u32 f, u32 g, u32 key) const { return (mix(f, g, key) >> 32) & (cache_.size() - 1); }

  Zdd& zdd_;
  Products& products_;
  vector<double> weights_, totals_{0.0, 1.0};
  Block<Entry> cache_{1 << 12};
  size_t misses_ = 0;
};
