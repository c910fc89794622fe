// Builds the BDDs of a circuit gate by gate, in instalments, so that several orders can race.
#pragma once
#include "diagram.h"
#include "lock.h"
#include "sift.h"

class Builder {
 public:
  Lock lock;
  bool broken = false;  // stopped by anything but its budget, perhaps in the midst of sifting

  Builder(vector<u32> order, vector<vector<u32>> gates, vector<u32> outputs, bool sifts)
      : order_(std::move(order)), gates_(std::move(gates)), outputs_(std::move(outputs)), sifts_(sifts) {
    size_t first = order_.size() + 1;
    values_.assign(first + gates_.size(), kTrue);
    uses_.assign(values_.size(), 0);
    for (size_t g = 0; g < gates_.size(); ++g) {
      require(gates_[g].size() > 1 && gates_[g][0] < gates_[g].size(), "bad gate");
      for (size_t i = 1; i < gates_[g].size(); ++i) {
        require(gates_[g][i] >> 1 < first + g, "a gate precedes its input");
        ++uses_[gates_[g][i] >> 1];
      }
    }
    for (u32 output : outputs_) ++uses_.at(output >> 1);
    for (u32 input : order_) require(input < order_.size(), "bad order");
    level_.resize(order_.size());
    note_levels();
    collect_at_ = sifts_ ? sift_at_ : u32(kFirstCollection);
  }

  vector<u64> trail() { return trail_; }
  u64 size() { return bdd_.store.size(); }
  u64 work() { return meter_.steps; }
  vector<u32> order() { return order_; }

  vector<u32> finish(Diagram* diagram, vector<u32> variables) {
    require(gate_ == gates_.size() && variables.size() == order_.size(), "not ready");
    vector<u32> roots, by_level;
    for (u32 output : outputs_) roots.push_back(value(output));
    for (u32 input : order_) {
      require(variables[input] < diagram->definitions.size(), "no such variable");
      by_level.push_back(variables[input]);
    }
    return diagram->append(bdd_, roots, by_level);
  }

  // Gives each builder its budget. The winner is the one that ends on the smallest share of its
  // own, whichever thread is quicker, so the outcome is the same on every run.
  static i64 advance(vector<Builder*> builders, vector<u64> budgets) {
    require(!builders.empty() && builders.size() == budgets.size(), "one budget for each builder");
    vector<double> shares(builders.size(), INFINITY);
    std::atomic<double> best{INFINITY};
    std::atomic<size_t> next{0};
    std::mutex mutex;
    size_t levels = 0;
    for (Builder* builder : builders) levels = std::max(levels, builder->order_.size());
    run(levels, builders.size() > 1 ? 2 : 1, [&] {
      for (size_t i; (i = next++) < builders.size();) {
        Meter& meter = builders[i]->meter_;
        auto share = [start = meter.steps, budget = budgets[i]](u64 steps) { return double(steps - start) / budget; };
        meter.overtaken = [&best, share](u64 steps) { return share(steps) > best; };
        meter.allow(budgets[i]);
        try {
          builders[i]->build();
        } catch (Exhausted&) {
          continue;
        } catch (...) {
          builders[i]->broken = true;
          throw;
        }
        std::lock_guard<std::mutex> held(mutex);
        shares[i] = share(meter.steps);
        best = std::min<double>(best, shares[i]);
      }
    });
    return best == INFINITY ? -1 : std::min_element(shares.begin(), shares.end()) - shares.begin();
  }

 private:
  enum : u32 { kFirstCollection = 1 << 19, kMaxKept = 1 << 23 };

  void note_levels() {
    for (u32 level = 0; level < order_.size(); ++level) level_[order_[level]] = level;
  }

  u32 value(u32 literal) {
    u32 index = literal >> 1;
    bool is_input = index && index <= order_.size();
    return (is_input ? bdd_.make(level_[index - 1], kFalse, kTrue) : values_[index]) ^ (literal & 1);
  }

  void build() {
    for (; gate_ < gates_.size(); ++gate_) {
      const vector<u32>& gate = gates_[gate_];
      u32 k = gate[0], n = u32(gate.size()) - 1;
      if (partial_.empty()) open(gate);
      while (!operands_.empty()) {
        // What an operand had built when its budget ran out would pass for garbage.
        if (size() > kMaxKept) is_absorbing_ = false;
        if (!is_absorbing_) tidy();
        is_absorbing_ = true;
        absorb(k, n);
        is_absorbing_ = false;
        operands_.pop_back();
        trail_.push_back(meter_.steps);
      }
      values_[order_.size() + 1 + gate_] = partial_.back();
      partial_.clear();
    }
  }

  void open(const vector<u32>& gate) {
    for (size_t i = 1; i < gate.size(); ++i) {
      operands_.push_back(value(gate[i]));
      if (!--uses_[gate[i] >> 1]) values_[gate[i] >> 1] = kTrue;
    }
    // The deepest operand goes first: then independent ones are joined without copying the rest.
    std::stable_sort(operands_.begin(), operands_.end(), [&](u32 f, u32 g) { return bdd_.level(f) < bdd_.level(g); });
    u32 k = gate[0], n = u32(gate.size()) - 1;
    partial_.assign(k == 0 || k == n ? 1 : k + 1, kFalse);
    if (k) partial_[0] = kTrue;
  }

  // Takes in the last operand. Repeating it after a spent budget does no harm.
  void absorb(u32 k, u32 n) {
    u32 f = operands_.back(), left = u32(operands_.size()) - 1;
    if (k == n) {
      partial_[0] = bdd_.both(partial_[0], f);
    } else if (k == 0) {
      u32 one = bdd_.both(partial_[0], f ^ 1), other = bdd_.both(partial_[0] ^ 1, f);
      partial_[0] = bdd_.either(one, other);
    } else {
      // partial_[j] is "at least j so far"; counts that cannot reach k any more are skipped.
      if (!count_) count_ = std::min(k, n - left);
      for (; count_ && count_ + left >= k; --count_)
        partial_[count_] = bdd_.either(partial_[count_], bdd_.both(partial_[count_ - 1], f));
      count_ = 0;
    }
  }

  vector<u32*> roots() {
    vector<u32*> all;
    for (vector<u32>* edges : {&values_, &operands_, &partial_})
      for (u32& edge : *edges)
        if (edge > kFalse) all.push_back(&edge);
    return all;
  }

  // Collects garbage once the store has doubled, and sifts once the live nodes have.
  void tidy() {
    if (!sifter_) {
      if (size() < collect_at_) return;
      bdd_.store.collect(roots(), 1);
      if (sifts_ && size() >= sift_at_) sifter_.reset(new Sifter(bdd_, roots(), u32(order_.size())));
    }
    if (sifter_) {
      sifter_->run();
      vector<u32> moved = sifter_->finish(bdd_, roots());
      sifter_.reset();
      for (u32& level : moved) level = order_[level];
      order_ = moved;
      note_levels();
      sift_at_ = std::max(sift_at_, 2 * size());
    }
    collect_at_ = std::max(2 * size(), sifts_ ? sift_at_ : u64(kFirstCollection));
  }

  Meter meter_;
  Bdd bdd_{meter_};
  vector<u32> order_, level_;
  vector<vector<u32>> gates_;
  vector<u32> outputs_, values_, uses_, operands_, partial_;
  std::unique_ptr<Sifter> sifter_;
  bool sifts_, is_absorbing_ = false;
  size_t gate_ = 0;
  u32 count_ = 0;
  vector<u64> trail_;
  u64 sift_at_ = 2000, collect_at_;
};
