// Static variable orders. ../circuits.py says what each is.
#pragma once
#include <bitset>
#include <numeric>

#include "store.h"

struct Netlist {
  u32 inputs = 0;
  vector<vector<u32>> gates;
  vector<u32> outputs;
};

class OrderGraph {
 public:
  using Order = vector<u32>;

  explicit OrderGraph(const Netlist& net) : inputs_(net.inputs), below_(size_t(net.inputs) + 1) {
    users_.resize(below_.size() + net.gates.size());
    for (const vector<u32>& gate : net.gates) {
      require(gate.size() > 1, "bad gate");
      vector<u32> signals;
      for (size_t i = 1; i < gate.size(); ++i) {
        require(gate[i] >> 1 < size(), "a gate precedes its input");
        signals.push_back(gate[i] >> 1);
        ++users_[gate[i] >> 1];
      }
      below_.push_back(std::move(signals));
    }
    for (u32 output : net.outputs) {
      require(output >> 1 < size(), "no such output");
      roots_.push_back(output >> 1);
    }
    std::sort(roots_.rbegin(), roots_.rend());
  }

  Order largest_first(double sign) const {
    vector<double> weight(size(), 1.0);
    for (u32 gate = inputs_ + 1; gate < size(); ++gate) weight[gate] = sum(0, weight, below_[gate]);
    auto key = [&](u32 signal) { return std::pair(-sign * weight[signal], -i64(users_[signal])); };
    return walk([](u32) {}, [&](vector<u32>& left) {
      sort_by(left.begin(), left.end(), key);
      return left.size();
    });
  }

  Order most_familiar_first() const {
    size_t words = inputs_ / 64 + 1;
    vector<vector<u64>> support(size());  // of gates only
    vector<u64> unplaced(words, ~u64(0));
    auto bit = [](u32 signal) { return u64(1) << signal % 64; };
    auto count_unplaced = [&](u32 signal) {
      if (signal <= inputs_) return size_t((unplaced[signal / 64] & bit(signal)) != 0);
      size_t count = 0;
      for (size_t w = 0; w < words; ++w)
        if (u64 word = support[signal][w] & unplaced[w]) count += std::bitset<64>(word).count();
      return count;
    };
    vector<std::pair<double, size_t>> novelty(size(), {1, 1});  // the share not placed, and the size
    for (u32 gate = inputs_ + 1; gate < size(); ++gate) {
      support[gate].resize(words);
      for (u32 signal : below_[gate]) {
        if (signal <= inputs_) support[gate][signal / 64] |= bit(signal);
        for (size_t w = 0; w < support[signal].size(); ++w) support[gate][w] |= support[signal][w];
      }
      novelty[gate].second = count_unplaced(gate);
    }
    auto place = [&](u32 signal) { unplaced[signal / 64] &= ~bit(signal); };
    return walk(place, [&](vector<u32>& left) {
      for (u32 signal : left) novelty[signal].first = double(count_unplaced(signal)) / novelty[signal].second;
      sort_by(left.begin(), left.end(), [&](u32 signal) { return novelty[signal]; });
      return 1 + left.size() / kMaxCompared * 8;
    });
  }

  Order closed_up(const Order& order) const {
    using Place = std::pair<u32, u32>;
    vector<Place> place(size());
    check(order);
    for (u32 level = 0; level < inputs_; ++level) place[order[level] + 1].first = level;
    auto is_own = [&](u32 signal) { return signal <= inputs_ && users_[signal] == 1; };
    for (u32 gate = inputs_ + 1; gate < size(); ++gate) {
      i64 end = -1;
      for (u32 signal : below_[gate])
        if (!is_own(signal)) end = std::max<i64>(end, place[signal].first);
      for (u32 signal : below_[gate]) {
        if (end >= 0 && is_own(signal)) place[signal] = {u32(end), gate};
        place[gate] = std::max(place[gate], place[signal]);
      }
    }
    return inputs_by(place);
  }

  Order balanced(const Order& order, u32 rounds) const {
    vector<double> place(size()), centre(size()), pull(size());
    check(order);
    for (u32 level = 0; level < inputs_; ++level) place[order[level] + 1] = level;
    vector<vector<u32>> ties(size());
    for (u32 gate = inputs_ + 1; gate < size(); ++gate) {
      place[gate] = sum(0, place, below_[gate]) / below_[gate].size();
      ties[gate].push_back(gate);
      for (u32 signal : below_[gate]) ties[signal].push_back(gate);
    }
    vector<u32> signals(size());
    for (; rounds; --rounds, poll()) {
      for (u32 s = 0; s < size(); ++s) centre[s] = sum(place[s], place, below_[s]) / (below_[s].size() + 1);
      for (u32 s = 0; s < size(); ++s) pull[s] = sum(0, centre, ties[s]) / std::max<size_t>(ties[s].size(), 1);
      std::iota(signals.begin(), signals.end(), 0);
      sort_by(signals.begin(), signals.end(), [&](u32 signal) { return pull[signal]; });
      for (u32 level = 0; level < size(); ++level) place[signals[level]] = level;
    }
    return inputs_by(place);
  }

 private:
  enum : size_t { kMaxCompared = 64 };  // operands of one gate, if they are compared again at each turn

  u32 size() const { return u32(below_.size()); }

  void check(const Order& order) const {
    require(order.size() == inputs_, "bad order");
    for (u32 input : order) require(input < inputs_, "bad order");
  }

  static double sum(double total, const vector<double>& values, const vector<u32>& signals) {
    for (u32 signal : signals) total += values[signal];
    return total;
  }

  template <class Iterator, class Key>
  static void sort_by(Iterator begin, Iterator end, Key key) {
    std::stable_sort(begin, end, [&](u32 a, u32 b) { return key(a) < key(b); });
  }

  template <class Place>
  Order inputs_by(const vector<Place>& place) const {
    Order order(inputs_);
    std::iota(order.begin(), order.end(), 0);
    sort_by(order.begin(), order.end(), [&](u32 input) { return place[input + 1]; });
    return order;
  }

  // The inputs as a depth-first walk meets them. `arrange` sorts the operands that a gate has left,
  // and says how many of them to take before it is asked again.
  template <class OnInput, class Arrange>
  Order walk(OnInput on_input, Arrange arrange) const {
    struct Frame {
      vector<u32> left;
      size_t next, end;
    };
    vector<u32> seen(size(), kNone);
    u32 clock = 0;
    for (vector<Frame> stack{{roots_, 0, roots_.size()}}; !stack.empty();) {
      Frame& top = stack.back();
      if (top.next == top.left.size()) {
        stack.pop_back();
        continue;
      }
      if (top.next == top.end) {
        top.left.erase(top.left.begin(), top.left.begin() + top.next);
        top.next = 0, top.end = arrange(top.left);
      }
      u32 signal = top.left[top.next++];
      if (seen[signal] != kNone) continue;
      seen[signal] = clock++;
      if (signal <= inputs_) on_input(signal);
      else stack.push_back({below_[signal], 0, 0});
    }
    return inputs_by(seen);
  }

  u32 inputs_;
  vector<vector<u32>> below_;
  vector<u32> users_, roots_;
};
