// Families of sets as zero-suppressed diagrams (Minato, 1993). An edge is a node's index.
// Levels 2i and 2i + 1 hold a variable and its negation.
#pragma once
#include "store.h"

constexpr u32 kEmpty = 0, kUnit = 1;  // no set; the empty set alone

struct Triple {
  u32 a, b, c;
  bool operator==(const Triple& other) const { return a == other.a && b == other.b && c == other.c; }
};

// A memo that forgets nothing, for recursions that a lossy cache would make exponential.
class Memo {
 public:
  u32 find(Triple key) const { return slot(entries_, key).result - 1; }
  u32 add(Triple key, u32 result) {
    if (used_ * 3 >= entries_.size() * 2) grow();
    slot(entries_, key) = {key, result + 1};
    ++used_;
    return result;
  }

 private:
  struct Entry {
    Triple key;
    u32 result;
  };
  static Entry& slot(const Block<Entry>& entries, Triple key) {
    size_t mask = entries.size() - 1, at = (mix(key.a, key.b, key.c) >> 32) & mask;
    while (entries[at].result && !(entries[at].key == key)) at = (at + 1) & mask;
    return entries[at];
  }
  void grow() {
    Block<Entry> larger(entries_.size() * 2);
    for (size_t i = 0; i < entries_.size(); ++i) {
      if (entries_[i].result) slot(larger, entries_[i].key) = entries_[i];
      if (!(~i & 0xFFFFF)) poll();
    }
    entries_ = std::move(larger);
  }
  Block<Entry> entries_{64};
  size_t used_ = 0;
};

struct Zdd {
  Store store{2};
  Meter& meter;
  explicit Zdd(Meter& meter) : meter(meter) {}

  u32 make(u32 level, u32 low, u32 high) { return high == kEmpty ? low : store.intern(level, low, high); }

  Node split(u32 f, u32 top) const { return store[f].level == top ? store[f] : Node{top, f, kEmpty}; }

  // The nodes that `f` reaches, children first, without the terminals.
  vector<u32> reach(u32 f) const {
    vector<char> seen(std::max(f, kUnit) + 1);
    vector<u32> nodes;
    seen[f] = true;
    for (u32 i = f; i > kUnit; --i)
      if (seen[i]) seen[store[i].low] = seen[store[i].high] = true, nodes.push_back(i);
    std::reverse(nodes.begin(), nodes.end());
    return nodes;
  }

  u32 unite(u32 f, u32 g) {
    if (f > g) std::swap(f, g);
    if (f == kEmpty || f == g) return g;
    u32 known = store.recall(kUnite, f, g);
    if (known != kNone) return known;
    meter.step();
    u32 top = std::min(store[f].level, store[g].level);
    Node a = split(f, top), b = split(g, top);
    u32 low = unite(a.low, b.low), high = unite(a.high, b.high);
    return store.remember(kUnite, f, g, make(top, low, high));
  }

  u32 subtract(u32 f, u32 g) {
    if (f == kEmpty) return kEmpty;
    Node a = store[f];
    while (store[g].level < a.level) g = store[g].low;
    if (f == g) return kEmpty;
    if (g == kEmpty) return f;
    u32 known = store.recall(kSubtract, f, g);
    if (known != kNone) return known;
    meter.step();
    Node b = split(g, a.level);
    u32 low = subtract(a.low, b.low), high = subtract(a.high, b.high);
    return store.remember(kSubtract, f, g, low == a.low && high == a.high ? f : make(a.level, low, high));
  }

  // The sets of `f` that contain no set of `g` (Rauzy, 1993). No set of `g` contains another.
  u32 without(u32 f, u32 g) {
    if (f == kEmpty) return kEmpty;
    Node a = store[f];
    while (store[g].level < a.level) g = store[g].low;
    if (f == g || g == kUnit) return kEmpty;
    if (g == kEmpty) return f;
    u32 known = store.recall(kWithout, f, g);
    if (known != kNone) return known;
    meter.step();
    Node b = split(g, a.level);
    u32 low = without(a.low, b.low), high = without(without(a.high, b.high), b.low);
    return store.remember(kWithout, f, g, low == a.low && high == a.high ? f : make(a.level, low, high));
  }

  // The minimal sets of two families of minimal sets together.
  u32 merge(u32 f, u32 g) {
    if (f > g) std::swap(f, g);
    if (f == kEmpty || f == g) return g;
    if (f == kUnit) return kUnit;
    u32 known = store.recall(kMerge, f, g);
    if (known != kNone) return known;
    meter.step();
    u32 top = std::min(store[f].level, store[g].level);
    Node a = split(f, top), b = split(g, top);
    u32 low = merge(a.low, b.low), high = merge(without(a.high, b.low), without(b.high, a.low));
    return store.remember(kMerge, f, g, make(top, low, high));
  }

  // The minimal sets that are left once the literals of one sign are struck out.
  u32 strike(u32 f, u32 sign) {
    if (f <= kUnit) return f;
    u32 known = store.recall(kStrike, f, sign);
    if (known != kNone) return known;
    meter.step();
    Node a = store[f];
    u32 low = strike(a.low, sign), high = strike(a.high, sign);
    u32 result = (a.level & 1) == sign ? merge(low, high) : make(a.level, low, without(high, low));
    return store.remember(kStrike, f, sign, result);
  }

  u32 containing(u32 f, u32 level) {
    Node a = store[f];
    if (a.level > level) return kEmpty;
    if (a.level == level) return make(level, kEmpty, a.high);
    u32 known = store.recall(kContaining, f, level);
    if (known != kNone) return known;
    meter.step();
    u32 low = containing(a.low, level), high = containing(a.high, level);
    return store.remember(kContaining, f, level, make(a.level, low, high));
  }

  // The sets whose costs, given for each level, add up to at most `limit`.
  u32 within(u32 root, const vector<i64>& costs, i64 limit) {
    if (root == kEmpty) return kEmpty;
    vector<i64> least(root + 1), most(root + 1);
    for (u32 i : reach(root)) {
      Node a = store[i];
      least[i] = least[a.high] + costs[a.level], most[i] = most[a.high] + costs[a.level];
      if (a.low != kEmpty) least[i] = std::min(least[i], least[a.low]), most[i] = std::max(most[i], most[a.low]);
    }
    Memo memo;
    std::function<u32(u32, i64)> keep = [&](u32 f, i64 left) {
      if (f == kEmpty || left < least[f]) return kEmpty;
      if (left >= most[f]) return f;
      Triple key{f, u32(left), u32(left >> 32)};
      u32 known = memo.find(key);
      if (known != kNone) return known;
      meter.step();
      Node a = store[f];
      u32 low = keep(a.low, left), high = keep(a.high, left - costs[a.level]);
      return memo.add(key, make(a.level, low, high));
    };
    return keep(root, limit);
  }

  // The sum over the sets of the product of their weights, given for each level.
  double total(u32 f, const vector<double>& weights) const {
    vector<double> sum(std::max(f, kUnit) + 1);
    sum[kUnit] = 1;
    for (u32 i : reach(f)) {
      double weight = weights[store[i].level];
      sum[i] = sum[store[i].low] + (weight ? weight * sum[store[i].high] : 0);
    }
    return sum[f];
  }

  // How many sets there are of each size, as numbers of `limbs` 64-bit digits.
  struct Counts {
    size_t first = 0, limbs = 1;
    vector<u64> digits;
  };

  Counts count(u32 f) const {
    vector<u32> nodes = reach(f);
    size_t limbs = size_t(log2_count(f, nodes) + 1) / 64 + 1;
    // Paths are counted from the root down, and a node's counts are freed once passed on.
    vector<Counts> paths(std::max(f, kUnit) + 1);
    paths[f].digits.assign(limbs, 0);
    paths[f].digits[0] = f != kEmpty;
    for (size_t n = nodes.size(); n--;) {
      Counts from = std::move(paths[nodes[n]]);
      Node a = store[nodes[n]];
      meter.step(from.digits.size() / 16 + 1);
      if (a.low != kEmpty) add(paths[a.low], from, limbs);
      ++from.first;
      if (paths[a.high].digits.empty()) paths[a.high] = std::move(from);
      else add(paths[a.high], from, limbs);
    }
    paths[kUnit].limbs = limbs;
    return std::move(paths[kUnit]);
  }

  enum : u32 { kUnite, kSubtract, kWithout, kContaining, kMerge, kStrike };

 private:
  double log2_count(u32 f, const vector<u32>& nodes) const {
    vector<double> bits(std::max(f, kUnit) + 1);
    for (u32 i : nodes) {
      double a = bits[store[i].high], b = bits[store[i].low];
      bits[i] = store[i].low == kEmpty ? a : std::max(a, b) + std::log2(1 + std::exp2(-std::fabs(a - b)));
    }
    return bits[f];
  }

  static void add(Counts& to, const Counts& from, size_t limbs) {
    if (to.digits.empty()) to.first = from.first;
    if (from.first < to.first) to.digits.insert(to.digits.begin(), (to.first - from.first) * limbs, 0), to.first = from.first;
    size_t offset = (from.first - to.first) * limbs;
    if (to.digits.size() < offset + from.digits.size()) to.digits.resize(offset + from.digits.size());
    u64 carry = 0;  // it never passes from one count to the next, as each has room for the total
    for (size_t i = 0; i < from.digits.size(); ++i) {
      u64 sum = to.digits[offset + i] + from.digits[i];
      to.digits[offset + i] = sum + carry;
      carry = sum < from.digits[i] || sum + carry < sum;
    }
  }
};
