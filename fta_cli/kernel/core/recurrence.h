// Sums over a diagram, written down once as a list of steps and then run for many cases.
#pragma once
#include "bdd.h"
#include "zdd.h"

// For each variable a run of cases: its probability, the complement, and its frequency.
struct Cases {
  const double *p, *q, *w;
  size_t count;
};

class Recurrence {
 public:
  // `order` names the variable at each level of the BDD.
  Recurrence(const vector<u32>& order, Meter& meter) : order_(order), meter_(meter) {}

  // That `f` holds and `g` does not.
  u32 without(const Bdd& bdd, u32 f, u32 g) {
    if (f == kFalse || g == kTrue || f == g) return kZero;
    if (f == kTrue && g == kFalse) return kOne;
    return remembered({f, g, 0}, [&] {
      u32 top = std::min(bdd.level(f), bdd.level(g));
      Node a = bdd.split(f, top), b = bdd.split(g, top);
      return Step{order_[top], kP, kQ, without(bdd, a.high, b.high), without(bdd, a.low, b.low), kZero};
    });
  }

  // How often one failure leads from a state without `g` into one with `f`.
  u32 entering(const Bdd& bdd, u32 f, u32 g) {
    if (f == kFalse || g == kTrue || (f == kTrue && g == kFalse)) return kZero;
    return remembered({f, g, 1}, [&] {
      u32 top = std::min(bdd.level(f), bdd.level(g));
      Node a = bdd.split(f, top), b = bdd.split(g, top);
      return Step{order_[top], kP, kQ, entering(bdd, a.high, b.high), entering(bdd, a.low, b.low), without(bdd, a.high, b.low)};
    });
  }

  // The sum over a family's sets of their probabilities, or of their frequencies.
  u32 total(const Zdd& zdd, u32 f, bool frequency) {
    if (f <= kUnit) return f == kUnit && !frequency ? kOne : kZero;
    return remembered({f, frequency, 2}, [&] {
      Node a = zdd.store[f];
      bool negated = a.level & 1;
      return Step{order_[a.level >> 1], negated ? kQ : kP, kAlways, total(zdd, a.high, frequency), total(zdd, a.low, frequency),
                  frequency && !negated ? total(zdd, a.high, false) : kZero};
    });
  }

  vector<double> run(u32 result, const Cases& cases) {
    enum : size_t { kLanes = 16 };
    size_t lanes = std::min<size_t>(kLanes, cases.count);
    vector<double> value((steps_.size() + 2) * lanes), out(cases.count);
    std::fill_n(&value[kOne * lanes], lanes, 1.0);
    for (size_t c = 0; c < cases.count; c += lanes, meter_.step(steps_.size() / 8 + 1)) {
      size_t count = std::min(lanes, cases.count - c);
      double* sum = &value[2 * lanes];
      for (const Step& step : steps_) {
        size_t at = step.variable * cases.count + c;
        const double* factors[] = {cases.p + at, cases.q + at, &value[kOne * lanes]};
        const double *yes = factors[step.yes], *no = factors[step.no], *w = cases.w + at;
        const double *high = &value[step.high * lanes], *low = &value[step.low * lanes], *across = &value[step.across * lanes];
        for (size_t k = 0; k < count; ++k) sum[k] = yes[k] * high[k] + no[k] * low[k];
        if (step.across != kZero)
          for (size_t k = 0; k < count; ++k) sum[k] += w[k] * across[k];
        sum += lanes;
      }
      std::copy_n(&value[result * lanes], count, &out[c]);
    }
    return out;
  }

 private:
  enum : u32 { kZero, kOne };  // the values that come before those of the steps
  enum Factor : u32 { kP, kQ, kAlways };
  // The value yes * high + no * low + w * across.
  struct Step {
    u32 variable;
    Factor yes, no;
    u32 high, low, across;
  };

  template <class Make>
  u32 remembered(Triple key, Make make) {
    u32 known = memo_.find(key);
    if (known != kNone) return known;
    meter_.step();
    Step step = make();
    steps_.push_back(step);
    return memo_.add(key, u32(steps_.size() + 1));
  }

  const vector<u32>& order_;
  Meter& meter_;
  vector<Step> steps_;
  Memo memo_;
};
