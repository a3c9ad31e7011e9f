// SplitMix64 (Steele, Lea and Flood 2014). Unlike the standard distributions, it gives the same
// numbers with every compiler.
#pragma once

#include <cstdint>

namespace multilat {

class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t next() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  int below(int bound) { return static_cast<int>(((next() >> 32) * bound) >> 32); }
  double uniform() { return (next() >> 11) * 0x1p-53; }

 private:
  uint64_t state_;
};

}  // namespace multilat
