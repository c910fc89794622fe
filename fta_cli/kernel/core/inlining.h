// Copies BDDs out of a finished diagram, with some variables replaced by their definitions.
#pragma once
#include "diagram.h"
#include "zdd.h"

class Inliner {
 public:
  Inliner(const Diagram& source, const vector<u32>& variables, const vector<u32>& order)
      : source_(source), replaced_(source.definitions.size()), position_(source.definitions.size()) {
    require(order.size() == position_.size(), "the order must have every variable");
    for (u32 i = 0; i < order.size(); ++i) position_.at(order[i]) = i;
    for (u32 variable : variables) {
      require(source.definitions.at(variable) != kNone, "not a defined variable");
      replaced_[variable] = true;
    }
  }

  // The copy of `f` that leads to `no` where it is false, and to `yes` where it is true.
  u32 graft(u32 f, u32 no, u32 yes) {
    if (f & 1) std::swap(no, yes), f ^= 1;
    if (f == kTrue) return yes;
    if (yes & 1) return graft(f, no ^ 1, yes ^ 1) ^ 1;
    u32 known = memo_.find({f, no, yes});
    if (known != kNone) return known;
    meter_.step();
    Diagram::Branch node = source_.nodes[f >> 1];
    u32 low = graft(node.low, no, yes), high = graft(node.high, no, yes);
    u32 result = replaced_[node.variable] ? graft(source_.definitions[node.variable], low, high)
                                          : bdd.make(position_[node.variable], low, high);
    return memo_.add({f, no, yes}, result);
  }

 private:
  const Diagram& source_;
  vector<char> replaced_;
  vector<u32> position_;
  Memo memo_;
  Meter meter_;

 public:
  Bdd bdd{meter_};
};
