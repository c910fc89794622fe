// Rewrites that keep every output's function and make its decision diagram cheaper to build.
#pragma once
#include <iterator>
#include <map>
#include <numeric>
#include <unordered_set>

#include "circuit.h"

namespace rewrite {

constexpr int kMaxRounds = 8;
constexpr u32 kMaxTracked = 4096;  // shared signals, each of which takes two bits at every gate

using Image = Circuit::Image;
using Groups = std::unordered_map<u32, vector<Operands>>;  // by gate

// These two take and give sorted operands.
inline Operands in_both(const Operands& a, const Operands& b) {
  Operands result;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(result));
  return result;
}
inline Operands without(const Operands& a, const Operands& b) {
  Operands result;
  std::set_difference(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(result));
  return result;
}

// A set of small numbers, no longer than its largest member needs.
struct Bits {
  vector<u64> words;
  bool has(u32 bit) const { return bit / 64 < words.size() && (words[bit / 64] >> bit % 64 & 1); }
  void add(u32 bit) {
    if (bit / 64 >= words.size()) words.resize(bit / 64 + 1);
    words[bit / 64] |= u64(1) << bit % 64;
  }
  void keep(const Bits& other) {
    words.resize(std::min(words.size(), other.words.size()));
    for (size_t i = 0; i < words.size(); ++i) words[i] &= other.words[i];
  }
};

// Under an AND, its other operands may be taken as true: a·(a + b) = a, at any depth.
inline Circuit propagate(const Circuit& circuit) {
  vector<u32> uses = circuit.uses(), gates = circuit.live(uses), rank(circuit.size(), kNone);
  for (u32 signal = 0, shared = 0; signal < circuit.size() && shared < kMaxTracked; ++signal)
    if (uses[signal] > 1) rank[signal] = shared++;
  auto is_tracked = [&](u32 operand) { return rank[operand >> 1] != kNone; };
  auto bit = [&](u32 operand) { return 2 * rank[operand >> 1] + (operand & 1); };
  // For each gate, the operands that are true on every way down to it.
  vector<Bits> known(circuit.size());
  vector<bool> reached(circuit.size());
  for (u32 output : circuit.outputs) reached[output >> 1] = true;
  for (size_t i = gates.size(); i--;) {
    const Operands& operands = circuit.operands[gates[i]];
    Bits context = known[gates[i]];
    if (circuit.is_and(gates[i]))
      for (u32 operand : operands)
        if (is_tracked(operand)) context.add(bit(operand));
    for (u32 operand : operands) {
      u32 below = operand >> 1;
      if (below <= circuit.events) continue;
      if (reached[below]) known[below].keep(context);
      else known[below] = context;
      reached[below] = true;
    }
  }
  return circuit.rebuilt(gates, [&](Circuit& fresh, u32 signal, const Image& image) {
    Operands operands = circuit.operands[signal];
    for (u32& operand : operands) {
      if (is_tracked(operand) && known[signal].has(bit(operand))) operand = kTrue;
      else if (is_tracked(operand) && known[signal].has(bit(operand ^ 1))) operand = kFalse;
      else operand = image[operand];
    }
    return fresh.gate(circuit.thresholds[signal], std::move(operands));
  });
}

// The operands that the gates of `group` have in common, and for each gate the AND of its others.
inline std::pair<Operands, Operands> common_and_rests(Circuit& fresh, const Operands& group) {
  Operands common = fresh.operands[group[0] >> 1], rests;
  for (u32 operand : group) common = in_both(common, fresh.operands[operand >> 1]);
  if (!common.empty())
    for (u32 operand : group) rests.push_back(fresh.all_of(without(fresh.operands[operand >> 1], common)));
  return {common, rests};
}

inline u32 factor_and(Circuit& fresh, Operands operands, const Operands& shared_operands) {
  auto is_or = [&](u32 operand) { return (operand & 1) && fresh.is_and(operand >> 1); };
  if (std::count_if(operands.begin(), operands.end(), is_or) < 2) return fresh.all_of(std::move(operands));
  std::unordered_set<u32> kept, shared(shared_operands.begin(), shared_operands.end());
  std::unordered_map<u32, size_t> place;
  vector<Operands> holders;  // of each member, as they are first met
  size_t parts = 0;
  for (u32 operand : operands) {
    if (!kept.insert(operand).second || !is_or(operand)) continue;
    ++parts;
    for (u32 member : fresh.operands[operand >> 1]) {
      auto [at, is_new] = place.emplace(member, holders.size());
      if (is_new) holders.emplace_back();
      holders[at->second].push_back(operand);
    }
  }
  std::stable_sort(holders.begin(), holders.end(), [](auto& a, auto& b) { return a.size() > b.size(); });
  for (Operands& group : holders) {
    group.erase(std::remove_if(group.begin(), group.end(), [&](u32 o) { return !kept.count(o); }), group.end());
    // A shared gate stays for its other users, so it is split only for a factor of them all.
    bool any_shared = std::any_of(group.begin(), group.end(), [&](u32 o) { return shared.count(o) > 0; });
    if (group.size() < 2 || (group.size() < parts && any_shared)) continue;
    auto [common, rests] = common_and_rests(fresh, group);
    for (u32 operand : group) kept.erase(operand);
    common.push_back(fresh.any_of(rests));
    kept.insert(fresh.all_of(common) ^ 1);
  }
  return fresh.all_of(Operands(kept.begin(), kept.end()));
}

// Takes out what the inputs of a gate have in common: (a + x)·(a + y) = a + x·y.
inline Circuit factor(const Circuit& circuit) {
  vector<u32> uses = circuit.uses();
  return circuit.rebuilt(circuit.live(uses), [&](Circuit& fresh, u32 signal, const Image& image) {
    u32 k = circuit.thresholds[signal];
    Operands operands = image.of(circuit.operands[signal]);
    if (k == operands.size()) {
      Operands shared;
      for (u32 old : circuit.operands[signal])
        if (uses[old >> 1] > 1) shared.push_back(image[old]);
      return factor_and(fresh, std::move(operands), shared);
    }
    u32 sign = operands[0] & 1;
    auto is_alike = [&](u32 operand) { return (operand & 1) == sign && fresh.is_and(operand >> 1); };
    if (k != kOdd && std::all_of(operands.begin(), operands.end(), is_alike)) {
      auto [common, rests] = common_and_rests(fresh, operands);
      if (!common.empty()) {
        common.push_back(fresh.gate(sign ? u32(operands.size()) - k + 1 : k, rests));
        return fresh.all_of(common) ^ sign;
      }
    }
    return fresh.gate(k, std::move(operands));
  });
}

// Merges an AND into the AND that alone uses it.
inline Circuit flatten(const Circuit& circuit) {
  vector<u32> uses = circuit.uses(), gates = circuit.live(uses);
  vector<bool> merged(2 * size_t(circuit.size()));  // by operand
  for (u32 signal : gates)
    if (circuit.is_and(signal))
      for (u32 operand : circuit.operands[signal])
        if (!(operand & 1) && uses[operand >> 1] == 1 && circuit.is_and(operand >> 1)) merged[operand] = true;
  gates.erase(std::remove_if(gates.begin(), gates.end(), [&](u32 s) { return bool(merged[2 * s]); }), gates.end());
  return circuit.rebuilt(gates, [&](Circuit& fresh, u32 signal, const Image& image) {
    if (!circuit.is_and(signal)) return fresh.gate(circuit.thresholds[signal], image.of(circuit.operands[signal]));
    Operands found = circuit.operands[signal], kept;
    for (size_t i = 0; i < found.size(); ++i) {
      const Operands& inner = circuit.operands[found[i] >> 1];
      if (merged[found[i]]) found.insert(found.end(), inner.begin(), inner.end());
      else kept.push_back(image[found[i]]);
    }
    return fresh.all_of(std::move(kept));
  });
}

// Replaces each group of an AND's operands by their own AND.
inline Circuit with_groups(const Circuit& circuit, const vector<u32>& gates, const Groups& groups) {
  if (groups.empty()) return circuit;
  return circuit.rebuilt(gates, [&](Circuit& fresh, u32 signal, const Image& image) {
    auto own = groups.find(signal);
    if (own == groups.end()) return fresh.gate(circuit.thresholds[signal], image.of(circuit.operands[signal]));
    Operands parts, grouped;
    for (const Operands& group : own->second) {
      parts.push_back(fresh.all_of(image.of(group)));
      grouped.insert(grouped.end(), group.begin(), group.end());
    }
    std::sort(grouped.begin(), grouped.end());
    for (u32 operand : without(circuit.operands[signal], grouped)) parts.push_back(image[operand]);
    return fresh.all_of(std::move(parts));
  });
}

// Gives operands that always stand together, in several ANDs, one gate of their own.
inline Circuit group(const Circuit& circuit) {
  vector<u32> uses = circuit.uses(), gates = circuit.live(uses), met;
  vector<vector<u32>> parents(2 * size_t(circuit.size()));
  for (u32 signal : gates) {
    if (!circuit.is_and(signal)) continue;
    for (u32 operand : circuit.operands[signal]) {
      if (uses[operand >> 1] < 2) continue;
      if (parents[operand].empty()) met.push_back(operand);
      parents[operand].push_back(signal);
    }
  }
  std::map<vector<u32>, size_t> place;
  vector<Operands> together;
  for (u32 operand : met) {
    if (parents[operand].size() < 2) continue;
    auto [at, is_new] = place.emplace(parents[operand], together.size());
    if (is_new) together.emplace_back();
    together[at->second].push_back(operand);
  }
  Groups groups;
  for (const Operands& members : together)
    if (members.size() > 1)
      for (u32 signal : parents[members[0]]) groups[signal].push_back(members);
  return with_groups(circuit, gates, groups);
}

inline Circuit simplify(const Circuit& given) {
  Circuit circuit = flatten(given);
  double before = INFINITY;
  for (int round = 0; round < kMaxRounds; ++round) {
    vector<u32> uses = circuit.uses();
    double size = std::accumulate(uses.begin(), uses.end(), 0.0);
    if (*std::max_element(uses.begin(), uses.end()) < 2 || size > 0.99 * before) break;
    before = size;
    circuit = flatten(factor(flatten(propagate(group(circuit)))));
  }
  return circuit;
}

}  // namespace rewrite
