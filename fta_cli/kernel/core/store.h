// The node store under both kinds of diagram: a unique table and a lossy cache of results.
// Nodes are only appended, so children precede parents and a pass in index order is bottom-up.
#pragma once
#include "runtime.h"

constexpr u32 kNone = UINT32_MAX;  // no node; also the level of a terminal

struct Node {
  u32 level, low, high;
};

inline u64 mix(u32 a, u32 b, u32 c) {
  u64 h = ((u64(a) << 32 | b) + c * 0xD6E8FEB86659FD93ull) * 0x9E3779B97F4A7C15ull;
  return (h ^ h >> 32) * 0xC2B2AE3D27D4EB4Full;
}

class Store {
 public:
  explicit Store(u32 terminals) : terminals_(terminals) { reset(0); }

  const Node& operator[](u32 index) const { return nodes_[index]; }
  u32 size() const { return size_; }

  u32 intern(u32 level, u32 low, u32 high) {
    u64 h = mix(low, high, level);
    prefetch(&slots_[u32(h >> 32) & mask_]);
    while (entered_ < size_) enter(slots_, entered_++);
    // The bits of a slot above its index hold part of the hash, which saves reading most nodes.
    u32 tag = u32(h) & ~mask_;
    for (u32 at = u32(h >> 32) & mask_;; at = (at + 1) & mask_) {
      u32 slot = slots_[at];
      if (!slot) {
        if (size_ == room_) return grow_and_intern(level, low, high);
        u32 index = size_;
        entered_ = ++size_;
        slots_[at] = tag | index;
        nodes_[index] = {level, low, high};
        return index;
      }
      if ((slot & ~mask_) != tag) continue;
      const Node& node = nodes_[slot & mask_];
      if (node.low == low && node.high == high && node.level == level) return slot & mask_;
    }
  }

  // As `intern`, for a node whose later child has the index `child`. The node can only come after
  // that child, so if the child is recent the table need not be read. Reading it is a cache miss,
  // so a new node is entered later, once its slot has been fetched.
  u32 intern_after(u32 child, u32 level, u32 low, u32 high) {
    if (size_ - child > kRecent || size_ == room_) return intern(level, low, high);
    for (u32 i = child + 1; i < size_; ++i)
      if (nodes_[i].low == low && nodes_[i].high == high && nodes_[i].level == level) return i;
    if (size_ - entered_ == kRecent) enter(slots_, entered_++);
    prefetch(&slots_[u32(mix(low, high, level) >> 32) & mask_]);
    nodes_[size_] = {level, low, high};
    return size_++;
  }

  // `a` is never 0, which marks an empty entry.
  u32 recall(u32 op, u32 a, u32 b) const {
    const Entry& entry = cache_[place(op, a, b)];
    return entry.a == a && entry.b == b && entry.op == op ? entry.result : kNone;
  }
  void expect(u32 op, u32 a, u32 b) const { prefetch(&cache_[place(op, a, b)]); }
  u32 remember(u32 op, u32 a, u32 b, u32 result) {
    cache_[place(op, a, b)] = {op, a, b, result};
    return result;
  }

  // Empties the store and makes room for `expected` nodes. If this or `collect` throws, the store
  // is lost. Only a builder calls them on a store in use.
  void reset(size_t expected) {
    size_t slots = 64;
    while (slots < 2 * expected) slots *= 2;
    nodes_ = Block<Node>(capacity(slots));
    for (size_ = 0; size_ < terminals_; ++size_) nodes_[size_] = {kNone, 0, 0};
    cache_ = Block<Entry>(cache_size(slots));
    cache_mask_ = u32(cache_.size() - 1);
    index(slots);
  }

  // Garbage collection: keeps what `roots` reach, renumbers it in order and updates `roots`.
  // An edge is a node's index shifted left by `shift` bits.
  void collect(const vector<u32*>& roots, int shift) {
    Block<u32> moved(size_);
    for (u32* root : roots) moved[*root >> shift] = 1;
    for (u32 i = size_; i-- > terminals_;)
      if (moved[i]) moved[nodes_[i].low >> shift] = moved[nodes_[i].high >> shift] = 1;
    poll();
    auto renamed = [&](u32 edge) { return moved[edge >> shift] << shift | (edge & shift); };
    u32 kept = 0;
    for (; kept < terminals_; ++kept) moved[kept] = kept;
    for (u32 i = terminals_; i < size_; ++i) {
      if (!moved[i]) continue;
      nodes_[kept] = {nodes_[i].level, renamed(nodes_[i].low), renamed(nodes_[i].high)};
      moved[i] = kept++;
    }
    for (u32* root : roots) *root = renamed(*root);
    size_ = kept;
    cache_.clear();
    slots_.clear();
    enter_all(slots_);
    entered_ = size_;
  }

 private:
  enum : u32 { kRecent = 8 };
  struct Entry {
    u32 op, a, b, result;
  };
  static size_t capacity(size_t slots) { return slots / 4 * 3; }
  static size_t cache_size(size_t slots) { return slots <= (1 << 18) ? slots : std::max<size_t>(1 << 18, slots / 8); }
  u32 place(u32 op, u32 a, u32 b) const { return u32(mix(a, b, op) >> 32) & cache_mask_; }

  u64 hash(u32 i) const { return mix(nodes_[i].low, nodes_[i].high, nodes_[i].level); }

  void enter(Block<u32>& table, u32 i) const {
    u64 h = hash(i);
    u32 mask = u32(table.size() - 1), at = u32(h >> 32) & mask;
    while (table[at]) at = (at + 1) & mask;
    table[at] = (u32(h) & ~mask) | i;
  }

  void enter_all(Block<u32>& table) const {
    for (u32 i = terminals_; i < size_; ++i) {
      if (i + 16 < size_) prefetch(&table[(hash(i + 16) >> 32) & (table.size() - 1)]);
      if (!(i & 0xFFFFF)) poll();
      enter(table, i);
    }
  }

  // The table, its mask and its room change together, after the last thing that can throw.
  void index(size_t slots) {
    Block<u32> table(slots);
    enter_all(table);
    slots_ = std::move(table);
    entered_ = size_;
    mask_ = u32(slots - 1);
    room_ = u32(capacity(slots));
  }

  u32 grow_and_intern(u32 level, u32 low, u32 high) {
    grow();
    return intern(level, low, high);
  }

  // Nodes, table and cache grow in turn, and the store is whole wherever that stops.
  void grow() {
    u64 wanted = u64(slots_.size()) * (slots_.size() < (1 << 16) ? 4 : 2);
    if (wanted > (u64(1) << 31)) throw std::bad_alloc();
    size_t slots = size_t(wanted);
    if (nodes_.size() < capacity(slots)) {
      Block<Node> nodes(capacity(slots));
      for (size_t i = 0; i < size_; i += 1 << 22, poll())
        memcpy(&nodes[i], &nodes_[i], std::min<size_t>(1 << 22, size_ - i) * sizeof(Node));
      nodes_ = std::move(nodes);
    }
    index(slots);
    if (cache_size(slots) == cache_.size()) return;
    Block<Entry> other(cache_size(slots));
    cache_ = std::move(other);  // a swap: `other` now holds the old entries
    cache_mask_ = u32(cache_.size() - 1);
    for (size_t i = 0; i < other.size(); ++i) {
      if (other[i].a) remember(other[i].op, other[i].a, other[i].b, other[i].result);
      if (!(~i & 0xFFFFF)) poll();
    }
  }

  Block<Node> nodes_;
  Block<u32> slots_;
  Block<Entry> cache_;
  u32 terminals_, size_ = 0, room_ = 0, mask_ = 0, cache_mask_ = 0;
  u32 entered_ = 0;  // the nodes from here on are not in the table yet
};
