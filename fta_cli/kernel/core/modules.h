// Independent modules: gates that share no event with the rest (Dutuit and Rauzy, 1996).
#pragma once
#include "simplify.h"

struct Module {
  u32 root;  // 0 for the part that holds all the others
  vector<u32> leaves, gates;
};

// A signal on the stack of a depth-first walk, on the way down or on the way back.
struct Visit {
  u32 signal;
  bool is_return;
};

// When a depth-first walk reaches each signal. A module's signals all fall within its visit.
struct Dates {
  vector<u32> enter, leave, first, last, finished, roots;  // `first` and `last` span all below too
  vector<bool> is_module;

  explicit Dates(const Circuit& circuit)
      : enter(circuit.size()), leave(circuit.size()), last(circuit.size()), is_module(circuit.size()) {
    // Outputs go from the top down; one that lies inside another starts no walk of its own.
    Operands outputs = circuit.outputs;
    std::sort(outputs.rbegin(), outputs.rend());
    for (u32 output : outputs)
      if (output > kFalse && !enter[output >> 1]) walk(circuit, output >> 1);
    first = enter;
    for (u32 signal : finished) {
      u32 earliest = kNone, latest = 0;
      for (u32 operand : circuit.operands[signal]) {
        earliest = std::min(earliest, first[operand >> 1]);
        latest = std::max(latest, last[operand >> 1]);
      }
      is_module[signal] = is_within(signal, earliest, latest);
      first[signal] = std::min(earliest, enter[signal]);
      last[signal] = std::max(latest, last[signal]);
    }
  }

  bool is_within(u32 signal, u32 earliest, u32 latest) const { return enter[signal] < earliest && latest < leave[signal]; }

 private:
  void walk(const Circuit& circuit, u32 root) {
    roots.push_back(root);
    for (vector<Visit> stack{{root, false}}; !stack.empty();) {
      auto [signal, is_return] = stack.back();
      stack.pop_back();
      last[signal] = ++clock_;
      if (is_return) {
        leave[signal] = clock_;
        finished.push_back(signal);
      } else if (!enter[signal]) {
        enter[signal] = clock_;
        if (signal > circuit.events) stack.push_back({signal, true});
        for (u32 operand : circuit.operands[signal]) stack.push_back({operand >> 1, false});
      }
    }
  }
  u32 clock_ = 0;
};

// Makes modules of those operands of an AND that are independent only as a group.
inline Circuit isolate(const Circuit& circuit) {
  Dates dates(circuit);
  rewrite::Groups groups;
  for (u32 signal : dates.finished) {
    Operands operands = circuit.operands[signal], single;
    if (operands.size() < 3 || !circuit.is_and(signal)) continue;
    auto key = [&](u32 operand) { return std::tuple(dates.first[operand >> 1], dates.last[operand >> 1], operand); };
    std::sort(operands.begin(), operands.end(), [&](u32 a, u32 b) { return key(a) < key(b); });
    auto offer = [&](const Operands& group) {
      if (1 < group.size() && group.size() < operands.size()) groups[signal].push_back(group);
    };
    // Each cluster is a run of operands whose spans overlap.
    for (size_t i = 0; i < operands.size();) {
      Operands cluster;
      u32 first = dates.first[operands[i] >> 1], last = first;
      for (; i < operands.size() && dates.first[operands[i] >> 1] <= last; ++i) {
        cluster.push_back(operands[i]);
        last = std::max(last, dates.last[operands[i] >> 1]);
      }
      if (!dates.is_within(signal, first, last)) continue;
      if (cluster.size() == 1) single.push_back(cluster[0]);
      offer(cluster);
    }
    offer(single);
  }
  std::sort(dates.finished.begin(), dates.finished.end());
  return rewrite::with_groups(circuit, dates.finished, groups);
}

// Every module, inner ones first.
inline vector<Module> find_modules(const Circuit& circuit) {
  Dates dates(circuit);
  vector<Module> modules;
  vector<u32> seen_in(circuit.size(), kNone);
  vector<Visit> stack;
  auto collect = [&](u32 root) {
    Module found{root, {}, {}};
    while (!stack.empty()) {
      auto [signal, is_return] = stack.back();
      stack.pop_back();
      if (is_return) found.gates.push_back(signal);
      if (std::exchange(seen_in[signal], root) == root) continue;
      if (signal <= circuit.events || (dates.is_module[signal] && signal != root)) {
        found.leaves.push_back(signal);
        continue;
      }
      stack.push_back({signal, true});
      const Operands& operands = circuit.operands[signal];
      for (size_t i = operands.size(); i--;) stack.push_back({operands[i] >> 1, false});
    }
    modules.push_back(std::move(found));
  };
  for (u32 signal : dates.finished) {
    if (!dates.is_module[signal]) continue;
    stack.push_back({signal, false});
    collect(signal);
  }
  for (u32 root : dates.roots) stack.push_back({root, false});
  collect(0);
  return modules;
}
