// A Boolean circuit over integers. ../boolean_circuit.py describes it, and has the same methods.
#pragma once
#include <unordered_map>

#include "bdd.h"

using Operands = vector<u32>;
constexpr u32 kOdd = 0;  // as a threshold

class Circuit {
 public:
  u32 events;
  vector<u32> thresholds;  // kNone for an event
  vector<Operands> operands;
  Operands outputs;

  explicit Circuit(u32 events = 0) : events(events), thresholds(events + 1, kNone), operands(events + 1) {}

  u32 size() const { return u32(operands.size()); }
  bool is_and(u32 signal) const { return thresholds[signal] == operands[signal].size(); }

  u32 all_of(Operands kept) {
    std::sort(kept.begin(), kept.end());
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
    if (!kept.empty() && kept[0] == kTrue) kept.erase(kept.begin());
    for (size_t i = 0; i < kept.size(); ++i)
      if (kept[i] == kFalse || (i && kept[i] == (kept[i - 1] ^ 1))) return kFalse;
    if (kept.size() < 2) return kept.empty() ? kTrue : kept[0];
    u32 k = u32(kept.size());
    return intern(k, std::move(kept));
  }

  u32 any_of(Operands given) {
    for (u32& operand : given) operand ^= 1;
    return all_of(std::move(given)) ^ 1;
  }

  u32 gate(u32 k, Operands given) {
    if (k == given.size()) return all_of(std::move(given));
    if (k == kOdd) return odd_of(std::move(given));
    std::sort(given.begin(), given.end());
    size_t certain = std::count(given.begin(), given.end(), kTrue);
    if (k <= certain) return kTrue;
    k -= u32(certain);
    given.erase(given.begin(), std::upper_bound(given.begin(), given.end(), kFalse));
    if (k > given.size()) return kFalse;
    if (k == 1) return any_of(std::move(given));
    return k == given.size() ? all_of(std::move(given)) : intern(k, std::move(given));
  }

  vector<u32> uses() const {
    vector<u32> uses(size());
    for (u32 output : outputs) ++uses[output >> 1];
    for (u32 signal = size(); --signal > events;)
      if (uses[signal])
        for (u32 operand : operands[signal]) ++uses[operand >> 1];
    return uses;
  }

  vector<u32> live(const vector<u32>& uses) const {
    vector<u32> gates;
    for (u32 signal = events + 1; signal < size(); ++signal)
      if (uses[signal]) gates.push_back(signal);
    return gates;
  }

  // What each operand of one circuit has become in another.
  struct Image {
    vector<u32> of_signal;
    u32 operator[](u32 operand) const { return of_signal[operand >> 1] ^ (operand & 1); }
    Operands of(Operands operands) const {
      for (u32& operand : operands) operand = (*this)[operand];
      return operands;
    }
  };

  template <class Rule>
  Circuit rebuilt(const vector<u32>& gates, Rule rule) const {
    poll();
    Circuit fresh(events);
    fresh.known_.reserve(gates.size());
    Image image;
    for (u32 signal = 0; signal < size(); ++signal) image.of_signal.push_back(2 * signal);
    for (u32 signal : gates) image.of_signal[signal] = rule(fresh, signal, image);
    fresh.outputs = image.of(outputs);
    return fresh;
  }

 private:
  u32 odd_of(Operands given) {
    std::sort(given.begin(), given.end());
    Operands odd;
    u32 sign = 0;
    for (u32 operand : given) {
      sign ^= (operand & 1) ^ u32(operand <= kFalse);
      if (operand <= kFalse) continue;
      if (!odd.empty() && odd.back() == (operand & ~1u)) odd.pop_back();
      else odd.push_back(operand & ~1u);
    }
    if (odd.size() < 2) return (odd.empty() ? kFalse : odd[0]) ^ sign;
    return intern(kOdd, std::move(odd)) ^ sign;
  }

  u32 intern(u32 k, Operands sorted) {
    u64 hash = k;
    for (u32 operand : sorted) hash = mix(u32(hash >> 32), u32(hash), operand);
    for (auto [at, end] = known_.equal_range(hash); at != end; ++at)
      if (thresholds[at->second] == k && operands[at->second] == sorted) return 2 * at->second;
    known_.emplace(hash, size());
    thresholds.push_back(k);
    operands.push_back(std::move(sorted));
    return 2 * (size() - 1);
  }

  std::unordered_multimap<u64, u32> known_;  // signals, by the hash of their gate
};
