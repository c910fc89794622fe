// Monte Carlo on a circuit, with 64 trials in each word.
#pragma once
#include "runtime.h"

#include <bitset>

class Simulation {
 public:
  // The circuit is as `Builder` takes it.
  Simulation(const vector<double>& p, vector<vector<u32>> gates, u32 output) : gates_(std::move(gates)), output_(output) {
    for (double value : p) {
      require(value >= 0 && value <= 1, "not a probability");
      // A likely event is drawn as its absence, so that 1 is exact too.
      bool likely = value > 0.5;
      events_.push_back({u64(std::ldexp(likely ? 1 - value : value, 64)), likely ? ~u64(0) : 0});
    }
    for (size_t g = 0; g < gates_.size(); ++g) {
      require(gates_[g].size() > 1 && gates_[g][0] < gates_[g].size(), "bad gate");
      for (size_t i = 1; i < gates_[g].size(); ++i) require(gates_[g][i] >> 1 <= p.size() + g, "a gate precedes its input");
    }
    require(output >> 1 <= p.size() + gates_.size(), "no such output");
  }

  // Each word has a random stream of its own, so the count does not depend on the threads.
  u64 count(u64 first, u64 trials, u64 seed) const {
    std::atomic<u64> next{0}, hits{0};
    u64 words = (trials + 63) / 64;
    run(0, words > 4 * kShare ? 2 : 1, [&] {
      vector<u64> value(1 + events_.size() + gates_.size()), counts;
      for (u64 start; (start = next.fetch_add(kShare)) < words; poll()) {
        u64 own = 0;
        for (u64 word = start; word < std::min<u64>(words, start + kShare); ++word) {
          u64 occurs = trial(Random(seed, first + word), value, counts), left = trials - 64 * word;
          own += std::bitset<64>(left < 64 ? occurs << (64 - left) : occurs).count();
        }
        hits += own;
      }
    });
    return hits;
  }

 private:
  enum : u64 { kShare = 64 };  // words that a thread takes at once
  struct Event {
    u64 digits, flip;  // the probability's first 64 binary digits
  };

  // xoshiro256++ (Blackman and Vigna, 2019), seeded through SplitMix64.
  struct Random {
    u64 s[4];
    static u64 scrambled(u64 z) {
      z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9ull;
      z = (z ^ z >> 27) * 0x94D049BB133111EBull;
      return z ^ z >> 31;
    }
    Random(u64 seed, u64 stream) {
      for (u64 i = 0; i < 4; ++i) s[i] = scrambled(scrambled(seed) + (4 * stream + i + 1) * 0x9E3779B97F4A7C15ull);
    }
    static u64 turned(u64 x, int k) { return x << k | x >> (64 - k); }
    u64 operator()() {
      u64 result = turned(s[0] + s[3], 23) + s[0], t = s[1] << 17;
      s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= t, s[3] = turned(s[3], 45);
      return result;
    }
  };

  // Each trial takes the digit of the probability at the place of its first random 1.
  static u64 draw(u64 digits, Random& random) {
    u64 open = ~u64(0), occurs = 0;
    auto place = [&] {
      u64 bits = random();
      occurs |= open & bits & (u64(0) - (digits >> 63));
      open &= ~bits, digits <<= 1;
    };
    for (int i = 0; i < 8; ++i) place();  // mostly enough, and with no branch to mispredict
    while (open && digits) place();
    return occurs;
  }

  u64 trial(Random random, vector<u64>& value, vector<u64>& counts) const {
    auto operand = [&](u32 o) { return value[o >> 1] ^ (u64(0) - (o & 1)); };
    size_t signal = 0;
    value[signal++] = ~u64(0);
    for (const Event& event : events_) value[signal++] = draw(event.digits, random) ^ event.flip;
    for (const vector<u32>& gate : gates_) {
      size_t k = gate[0], n = gate.size() - 1;
      u64 result = k ? ~u64(0) : 0;
      if (k == 0 || k == n) {
        for (size_t i = 1; i <= n; ++i) result = k ? result & operand(gate[i]) : result ^ operand(gate[i]);
      } else {
        counts.assign(k + 1, 0);  // at least j so far
        counts[0] = result;
        for (size_t i = 1; i <= n; ++i)
          for (size_t j = std::min(k, i); j && j + n >= k + i; --j) counts[j] |= counts[j - 1] & operand(gate[i]);
        result = counts[k];
      }
      value[signal++] = result;
    }
    return operand(output_);
  }

  vector<Event> events_;
  vector<vector<u32>> gates_;
  u32 output_;
};
