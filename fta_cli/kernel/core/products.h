// Products of families that keep only their minimal sets, and only those within a size and a cost.
#pragma once
#include "zdd.h"

class Products {
 public:
  struct Room {
    int size, cost;
  };
  enum : int { kMost = (1 << 14) - 1 };

  // `prices` is the room that the literal at each level takes.
  Products(Zdd& zdd, vector<Room> prices) : zdd_(zdd), prices_(std::move(prices)) {}

  u32 join(u32 f, u32 g, Room room) {
    if (f > g) std::swap(f, g);
    if (f == kEmpty) return kEmpty;
    if (f == kUnit || f == g) return trim(g, room);
    Span x = span(f), y = span(g);
    if (!fits(x.least, room) || !fits(y.least, room)) return kEmpty;
    room = {std::min(room.size, x.most.size + y.most.size), std::min(room.cost, x.most.cost + y.most.cost)};
    u32 op = key(room), known = zdd_.store.recall(op, f, g);
    if (known != kNone) return known;
    zdd_.meter.step();
    u32 top = std::min(zdd_.store[f].level, zdd_.store[g].level);
    Node a = zdd_.split(f, top), b = zdd_.split(g, top);
    Room left = after(room, top);
    u32 low = join(a.low, b.low, room), high = kEmpty;
    if (fits({0, 0}, left)) {
      u32 a1 = trim(a.high, left), b1 = trim(b.high, left);
      if (a1 != kEmpty) high = join(a1, zdd_.merge(trim(b.low, left), b1), left);
      if (b1 != kEmpty) high = zdd_.merge(high, join(trim(a.low, left), b1, left));
      if (!(top & 1)) high = zdd_.split(high, top + 1).low;  // never with its own negation
    }
    return zdd_.store.remember(op, f, g, zdd_.make(top, low, zdd_.without(high, low)));
  }

 private:
  friend class Dropped;
  struct Span {
    Room least, most;
  };
  static bool fits(Room need, Room room) { return need.size <= room.size && need.cost <= room.cost; }
  static u32 key(Room room) { return 1u << 31 | room.size << 14 | room.cost; }
  Room after(Room room, u32 level) const { return {room.size - prices_[level].size, room.cost - prices_[level].cost}; }

  Span span(u32 f) {
    while (spans_.size() <= f) {
      Node a = zdd_.store[u32(spans_.size())];
      auto plus = [&](Room r) {
        return Room{std::min(r.size + prices_[a.level].size, 2 * kMost), std::min(r.cost + prices_[a.level].cost, 2 * kMost)};
      };
      Span low = spans_[a.low], high = {plus(spans_[a.high].least), plus(spans_[a.high].most)};
      spans_.push_back({{std::min(low.least.size, high.least.size), std::min(low.least.cost, high.least.cost)},
                        {std::max(low.most.size, high.most.size), std::max(low.most.cost, high.most.cost)}});
    }
    return spans_[f];
  }

  u32 trim(u32 f, Room room) {
    Span x = span(f);
    if (!fits(x.least, room)) return kEmpty;
    if (fits(x.most, room)) return f;
    u32 op = key(room), known = zdd_.store.recall(op, f, kUnit);
    if (known != kNone) return known;
    zdd_.meter.step();
    Node a = zdd_.store[f];
    u32 low = trim(a.low, room), high = trim(a.high, after(room, a.level));
    return zdd_.store.remember(op, f, kUnit, zdd_.make(a.level, low, high));
  }

  Zdd& zdd_;
  vector<Room> prices_;
  vector<Span> spans_{{{2 * kMost, 2 * kMost}, {0, 0}}, {{0, 0}, {0, 0}}};
};
