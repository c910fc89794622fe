// From BDDs to their minimal solutions or prime implicants, and back to a probability.
#pragma once
#include "diagram.h"
#include "dropped.h"
#include "recurrence.h"

class Families {
 public:
  enum Kind : u32 { kFromFalse, kFromTrue, kPrime };
  Meter meter;
  Zdd zdd{meter};

  // The probabilities for `chance`, and those of the edges that it has summed with them so far.
  struct Weights {
    vector<double> p, q, value;
  };

  Families(std::shared_ptr<const Diagram> diagram, vector<u32> order, u32 kind, bool monotone)
      : snapshot_(std::move(diagram)), diagram_(*snapshot_), order_(std::move(order)), kind_(kind), monotone_(monotone) {
    require(order_.size() == diagram_.definitions.size(), "the order must have every variable");
    position_.resize(order_.size());
    for (u32 i = 0; i < order_.size(); ++i) position_.at(order_[i]) = i;
    // A defined variable rests at the value that its definition has when all the others rest.
    vector<char> value(diagram_.nodes.size(), true);
    auto at_rest = [&](u32 variable) {
      u32 defined = diagram_.definitions[variable];
      return defined == kNone ? kind_ == kFromTrue : bool(value[defined >> 1] ^ (defined & 1));
    };
    for (size_t i = 1; i < value.size(); ++i) {
      const Diagram::Branch& node = diagram_.nodes[i];
      u32 next = at_rest(node.variable) ? node.high : node.low;
      value[i] = value[next >> 1] ^ (next & 1);
    }
    for (u32 v = 0; v < order_.size(); ++v) rest_.push_back(at_rest(v));
    solved_ = Block<u32>(2 * value.size());
    imported_ = Block<u32>(2 * value.size());
  }

  size_t depth() const { return 2 * order_.size(); }
  u32 level(u32 literal) const { return 2 * position_.at(literal >> 1) + (literal & 1); }

  template <class T>
  vector<T> by_level(const vector<T>& by_literal) const {
    require(by_literal.size() == depth(), "one value for each literal");
    vector<T> result(depth());
    for (u32 literal = 0; literal < depth(); ++literal) result[level(literal)] = by_literal[literal];
    return result;
  }

  u32 solutions(u32 edge) {
    require(edge < solved_.size(), "no such edge");
    return kind_ == kPrime ? primes(import(edge)) : minimal(edge);
  }

  u32 collect(const vector<vector<u32>>& sets) {
    vector<u32> parts{kEmpty};
    for (vector<u32> set : sets) {
      for (u32& member : set) member = level(member);
      std::sort(set.rbegin(), set.rend());
      parts.push_back(kUnit);
      for (u32 member : set) parts.back() = zdd.make(member, kEmpty, parts.back());
    }
    // In pairs, since adding sets one by one would copy the family each time.
    for (size_t i = 0; i + 1 < parts.size(); i += 2) parts.push_back(zdd.unite(parts[i], parts[i + 1]));
    return parts.back();
  }

  void set_costs(const vector<u32>& sizes, const vector<u32>& costs, const vector<double>& weights) {
    require(!products_, "the prices are set once");
    vector<u32> size = by_level(sizes), cost = by_level(costs);
    vector<Products::Room> prices;
    for (size_t i = 0; i < depth(); ++i) prices.push_back({int(size[i]), int(cost[i])});
    vector<double> weight = by_level(weights);
    auto products = std::make_unique<Products>(zdd, prices);
    dropped_ = std::make_unique<Dropped>(zdd, *products, std::move(weight));
    products_ = std::move(products);
  }

  u32 join(u32 f, u32 g, u32 size, u32 cost) {
    require(products_ && size <= Products::kMost && cost <= Products::kMost, "no prices, or too much room");
    return products_->join(f, g, {int(size), int(cost)});
  }

  vector<double> dropped(u32 f, u32 g, u32 size, u32 cost) {
    u32 kept = join(f, g, size, cost);
    return {dropped_->of(f, g, {int(size), int(cost)}), dropped_->total(kept)};
  }

  // Replaces each defined variable by the solutions of its definition.
  u32 expand(u32 f) { return substitute(f, kUnit, kEmpty); }

  Weights weigh(vector<double> p, vector<double> q) const {
    require(p.size() == order_.size() && q.size() == p.size(), "one value for each variable");
    return {std::move(p), std::move(q), {1.0, 0.0}};
  }

  // The probability that some set of `f` holds together with `edge`, and its complement.
  vector<double> chance(u32 f, u32 edge, Weights& weights) {
    vector<double>& value = weights.value;
    require(!value.empty() && edge < imported_.size(), "no weights, or no such edge");
    u32 root = bdd_.both(cover(f), import(edge));
    while (value.size() <= root) {
      const Node& node = bdd_.store[u32(value.size() / 2)];
      double p = weights.p[order_[node.level]], q = weights.q[order_[node.level]];
      auto sum = [&](u32 sign) { return p * value[node.high ^ sign] + q * value[node.low ^ sign]; };
      value.insert(value.end(), {sum(0), sum(1)});  // both or, if memory runs out, neither
    }
    return {std::min(1.0, value[root]), std::min(1.0, value[root ^ 1])};
  }

  vector<double> chances(u32 f, u32 edge, bool entering, const Cases& cases) {
    require(edge < imported_.size(), "no such edge");
    u32 holds = cover(f), other = import(edge);
    Recurrence sums(order_, meter);
    return sums.run(entering ? sums.entering(bdd_, holds, other) : sums.without(bdd_, holds, other ^ 1), cases);
  }

  vector<double> totals(u32 f, bool frequency, const Cases& cases) {
    Recurrence sums(order_, meter);
    return sums.run(sums.total(zdd, f, frequency), cases);
  }

  // The BDD of "some set of `f` holds", for `copy`.
  u32 union_of(u32 f) { return cover(f); }
  u32 copy(u32 edge, Diagram* into) const {
    require(into->definitions.size() == order_.size(), "another number of variables");
    return into->append(bdd_, {edge}, order_)[0];
  }

 private:
  // Rauzy (1993). In a monotone function a solution that is not minimal is one of the low branch too.
  u32 minimal(u32 f) {
    if (f <= kFalse) return f == kTrue ? kUnit : kEmpty;
    if (solved_[f]) return solved_[f] - 1;
    meter.step();
    Diagram::Branch node = diagram_.nodes[f >> 1];
    bool flip = rest_[node.variable];
    u32 low = minimal((flip ? node.high : node.low) ^ (f & 1));
    u32 high = low == kUnit ? kEmpty : minimal((flip ? node.low : node.high) ^ (f & 1));
    high = monotone_ ? zdd.subtract(high, low) : zdd.without(high, low);
    u32 result = zdd.make(level(2 * node.variable + flip), low, high);
    solved_[f] = result + 1;
    return result;
  }

  u32 import(u32 f) {
    if (f <= kFalse) return f;
    if (!imported_[f & ~1u]) {
      meter.step();
      Diagram::Branch node = diagram_.nodes[f >> 1];
      u32 low = import(node.low), high = import(node.high);
      imported_[f & ~1u] = bdd_.make(position_[node.variable], low, high);
    }
    return imported_[f & ~1u] ^ (f & 1);
  }

  // Coudert and Madre (1992): a prime lacks the top variable just when it is one of both branches.
  u32 primes(u32 f) {
    if (f <= kFalse) return f == kTrue ? kUnit : kEmpty;
    u32 known = primes_.find({f, 0, 0});
    if (known != kNone) return known;
    meter.step();
    Node a = bdd_.split(f, bdd_.level(f));
    u32 neither = primes(bdd_.both(a.low, a.high));
    u32 low = zdd.subtract(primes(a.low), neither), high = zdd.subtract(primes(a.high), neither);
    return primes_.add({f, 0, 0}, zdd.make(2 * a.level, zdd.make(2 * a.level + 1, neither, low), high));
  }

  // Each set of `f` joined to each of `tail`, and also `rest`. Those two lie below all of `f`, which
  // holds as the variables of a definition directly follow its own in the order.
  u32 substitute(u32 f, u32 tail, u32 rest) {
    if (f <= kUnit) return f == kEmpty ? rest : zdd.unite(tail, rest);
    u32 result = substituted_.find({f, tail, rest});
    if (result != kNone) return result;
    meter.step();
    Node a = zdd.store[f];
    u32 high = substitute(a.high, tail, kEmpty), low = substitute(a.low, tail, rest);
    u32 defined = diagram_.definitions[order_[a.level >> 1]];
    if (defined == kNone) result = zdd.make(a.level, low, high);
    else if (kind_ != kPrime) result = substitute(solutions(defined ^ (a.level & 1)), high, low);
    else result = zdd.unite(substitute(solutions(defined ^ (a.level & 1)), high, kEmpty), low);
    return substituted_.add({f, tail, rest}, result);
  }

  u32 cover(u32 f) {
    if (f <= kUnit) return f == kUnit ? kTrue : kFalse;
    u32 known = covers_.find({f, 0, 0});
    if (known != kNone) return known;
    meter.step();
    Node a = zdd.store[f];
    u32 low = cover(a.low), high = cover(a.high), top = a.level >> 1;
    Node result = bdd_.split(low, top);
    u32& branch = a.level & 1 ? result.low : result.high;
    branch = bdd_.either(branch, high);
    return covers_.add({f, 0, 0}, bdd_.make(top, result.low, result.high));
  }

  std::shared_ptr<const Diagram> snapshot_;
  const Diagram& diagram_;
  vector<u32> order_, position_;
  u32 kind_;
  bool monotone_;
  vector<char> rest_;
  Block<u32> solved_, imported_;
  Bdd bdd_{meter};
  std::unique_ptr<Products> products_;
  std::unique_ptr<Dropped> dropped_;
  Memo primes_, substituted_, covers_;
};
