// Finished BDDs in one array, to evaluate many times. A variable may stand for an earlier BDD.
#pragma once
#include <unordered_map>

#include "bdd.h"

class Diagram {
 public:
  struct Branch {
    u32 variable, level, low, high;
  };
  vector<Branch> nodes{{kNone, kNone, 0, 0}};
  vector<u32> definitions;  // for each variable an edge, or kNone

  explicit Diagram(u32 variables) : definitions(variables, kNone) {}

  u64 size() const { return nodes.size(); }

  void define(u32 variable, u32 edge) {
    check(edge);
    definitions.at(variable) = edge;
  }

  void check(u32 edge) const { require(edge >> 1 < nodes.size(), "no such edge"); }

  // Copies what `roots` reach in `bdd`. `variables` names the variable at each level.
  vector<u32> append(const Bdd& bdd, vector<u32> roots, const vector<u32>& variables) {
    u32 size = bdd.store.size();
    Block<u32> moved(size);
    for (u32 root : roots) moved[root >> 1] = 1;
    for (u32 i = size; --i;)
      if (moved[i]) moved[bdd.store[i].low >> 1] = moved[bdd.store[i].high >> 1] = 1;
    moved[0] = 0;
    auto renamed = [&](u32 edge) { return moved[edge >> 1] << 1 | (edge & 1); };
    for (u32 i = 1; i < size; ++i) {
      if (!moved[i]) continue;
      const Node& node = bdd.store[i];
      moved[i] = u32(nodes.size());
      nodes.push_back({variables[node.level], node.level, renamed(node.low), renamed(node.high)});
    }
    for (u32& root : roots) root = renamed(root);
    return roots;
  }

  // `p` and `q` hold, variable by variable, a run of cases. The result has a run for each root.
  vector<double> evaluate(const double* p, const double* q, size_t cases, const vector<u32>& roots) const {
    for (u32 root : roots) check(root);
    vector<double> result(roots.size() * cases);
    if (cases >= 4) return sweep(p, q, cases, roots);
    vector<double> value(2 * nodes.size());
    for (size_t c = 0; c < cases; ++c) {
      fill(p + c, q + c, cases, value.data());
      for (size_t r = 0; r < roots.size(); ++r) result[r * cases + c] = std::min(1.0, value[roots[r]]);
    }
    return result;
  }

  // The derivative of P(root) by each variable's probability: one pass up and one down a case.
  vector<double> gradient(const double* p, const double* q, size_t cases, u32 root) const {
    check(root);
    vector<double> result(definitions.size() * cases), value(2 * nodes.size()), weight(nodes.size());
    Meter meter;
    for (size_t c = 0; c < cases; ++c) {
      fill(p + c, q + c, cases, value.data());
      Differences differences{*this, p + c, q + c, cases, value, meter, {}};
      std::fill(weight.begin(), weight.end(), 0.0);
      auto add = [&](u32 edge, double amount) { weight[edge >> 1] += edge & 1 ? -amount : amount; };
      add(root, 1);
      for (u32 i = root >> 1; i; --i) {
        if (weight[i] == 0) continue;
        meter.step();
        const Branch& node = nodes[i];
        double slope = weight[i] * differences.of(node.high, node.low);
        result[node.variable * cases + c] += slope;
        if (definitions[node.variable] != kNone) add(definitions[node.variable], slope);
        add(node.high, weight[i] * differences.chance(node.variable, true));
        add(node.low, weight[i] * differences.chance(node.variable, false));
      }
    }
    return result;
  }

  // The derivative of the root's frequency by each variable's probability. The frequency of a node
  // is p W(high) + q W(low) + w (P(high) - P(low)), and this runs that sum backwards.
  vector<double> frequency_gradient(const double* p, const double* q, const double* w, size_t cases, u32 root) const {
    check(root);
    vector<double> result(definitions.size() * cases), value(2 * nodes.size()), flow(nodes.size()), step(nodes.size());
    vector<double> by_flow(nodes.size()), by_value(nodes.size());
    auto sign = [](u32 edge, double amount) { return edge & 1 ? -amount : amount; };
    auto flow_of = [&](u32 edge) { return sign(edge, flow[edge >> 1]); };
    auto add = [&](u32 edge, double a, double b) { by_flow[edge >> 1] += sign(edge, a), by_value[edge >> 1] += sign(edge, b); };
    Meter meter;
    for (size_t c = 0; c < cases; ++c) {
      fill(p + c, q + c, cases, value.data());
      Differences differences{*this, p + c, q + c, cases, value, meter, {}};
      auto rate = [&](u32 v) { return definitions[v] == kNone ? w[v * cases + c] : flow_of(definitions[v]); };
      for (u32 i = 1; i <= root >> 1; ++i, meter.step()) {
        const Branch& node = nodes[i];
        step[i] = differences.of(node.high, node.low);
        flow[i] = differences.chance(node.variable, true) * flow_of(node.high) +
                  differences.chance(node.variable, false) * flow_of(node.low) + rate(node.variable) * step[i];
        by_flow[i] = by_value[i] = 0;
      }
      add(root, 1, 0);
      for (u32 i = root >> 1; i; --i) {
        const Branch& node = nodes[i];
        double a = by_flow[i], b = by_value[i], slope = a * (flow_of(node.high) - flow_of(node.low)) + b * step[i];
        double yes = differences.chance(node.variable, true), no = differences.chance(node.variable, false);
        result[node.variable * cases + c] += slope;
        if (definitions[node.variable] != kNone) add(definitions[node.variable], a * step[i], slope);
        add(node.high, a * yes, b * yes + a * rate(node.variable));
        add(node.low, a * no, b * no - a * rate(node.variable));
      }
    }
    return result;
  }

 private:
  // Each edge and its complement get a sum of their own: 1 - x would lose a small one's digits.
  void fill(const double* p, const double* q, size_t cases, double* value) const {
    value[kTrue] = 1, value[kFalse] = 0;
    for (size_t i = 1; i < nodes.size(); ++i) {
      const Branch& node = nodes[i];
      u32 defined = definitions[node.variable];
      double yes = defined == kNone ? p[node.variable * cases] : value[defined];
      double no = defined == kNone ? q[node.variable * cases] : value[defined ^ 1];
      for (u32 sign : {0, 1}) value[2 * i + sign] = yes * value[node.high ^ sign] + no * value[node.low ^ sign];
    }
  }

  // Many cases, several at a time. Only the edges that the roots need are summed, and a slot is
  // used again once its last reader is done, which keeps the work in the processor's cache.
  vector<double> sweep(const double* p, const double* q, size_t cases, const vector<u32>& roots) const {
    struct Step {
      u32 to, yes, no, high, low;
    };
    vector<Step> steps;
    vector<u32> slot(2 * nodes.size(), kNone), spare;
    u32 slots = 2 + 2 * u32(definitions.size());
    slot[kTrue] = 0, slot[kFalse] = 1;
    auto claim = [&](u32 edge) {
      if (slot[edge] == kNone && spare.empty()) spare.push_back(slots++);
      if (slot[edge] == kNone) slot[edge] = spare.back(), spare.pop_back();
      return slot[edge];
    };
    for (u32 root : roots) claim(root);
    for (u32 edge = u32(slot.size()); --edge > kFalse;) {
      if (slot[edge] == kNone) continue;
      const Branch& node = nodes[edge >> 1];
      u32 defined = definitions[node.variable], own = 2 + 2 * node.variable, sign = edge & 1;
      steps.push_back({slot[edge], defined == kNone ? own : claim(defined), defined == kNone ? own + 1 : claim(defined ^ 1),
                       claim(node.high ^ sign), claim(node.low ^ sign)});
      spare.push_back(slot[edge]);
    }
    std::reverse(steps.begin(), steps.end());

    enum : size_t { kLanes = 16 };
    struct Lanes {
      double at[kLanes];
    };
    Block<Lanes> value(slots);
    vector<double> result(roots.size() * cases);
    std::fill_n(value[0].at, kLanes, 1.0);
    Meter meter;
    for (size_t c = 0; c < cases; c += kLanes, meter.step(steps.size() + 1)) {
      size_t count = std::min<size_t>(kLanes, cases - c);
      for (size_t v = 0; v < definitions.size(); ++v) {
        std::copy_n(p + v * cases + c, count, value[2 + 2 * v].at);
        std::copy_n(q + v * cases + c, count, value[3 + 2 * v].at);
      }
      for (const Step& step : steps) {
        const Lanes &yes = value[step.yes], &no = value[step.no], &high = value[step.high], &low = value[step.low];
        Lanes sum;
        for (size_t k = 0; k < kLanes; ++k) sum.at[k] = yes.at[k] * high.at[k] + no.at[k] * low.at[k];
        value[step.to] = sum;
      }
      for (size_t r = 0; r < roots.size(); ++r)
        for (size_t k = 0; k < count; ++k) result[r * cases + c + k] = std::min(1.0, value[slot[roots[r]]].at[k]);
    }
    return result;
  }

  // P(f) - P(g). Where subtracting would cancel the digits, it expands both until it does not.
  struct Differences {
    const Diagram& diagram;
    const double *p, *q;
    size_t cases;
    const vector<double>& value;
    Meter& meter;
    std::unordered_map<u64, double> known;

    double chance(u32 variable, bool occurs) const {
      u32 defined = diagram.definitions[variable];
      return defined == kNone ? (occurs ? p : q)[variable * cases] : value[defined ^ !occurs];
    }

    double of(u32 f, u32 g) {
      if (f == g) return 0;
      if (value[f] + value[g] > 1) return of_small(g ^ 1, f ^ 1);
      return of_small(f, g);
    }

    double of_small(u32 f, u32 g) {
      double plain = value[f] - value[g];
      if (std::fabs(plain) >= 1e-6 * value[f]) return plain;
      auto found = known.find(u64(f) << 32 | g);
      if (found != known.end()) return found->second;
      meter.step();
      const Branch &a = diagram.nodes[f >> 1], &b = diagram.nodes[g >> 1], &top = a.level < b.level ? a : b;
      auto branch = [&](const Branch& node, u32 edge, bool high) {
        return node.level == top.level ? (high ? node.high : node.low) ^ (edge & 1) : edge;
      };
      double sum = 0;
      for (bool high : {true, false}) sum += chance(top.variable, high) * of(branch(a, f, high), branch(b, g, high));
      return known[u64(f) << 32 | g] = sum;
    }
  };
};
