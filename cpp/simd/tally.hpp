// Many up-down counters side by side, one to a bit position, with a vector for each binary digit.
// Only path.cpp includes this.
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace multilat {
namespace {

template <int kPlanes>
void zero_tallies_of(const Tallies& job) {
  using V = Vec<uint64_t>;
  const int planes = kPlanes ? kPlanes : job.planes;
  for (size_t at = 0; at < job.length; at += kBytes / sizeof(uint64_t)) {
    V digits[kPlanes ? kPlanes : 16];
    for (int plane = 0; plane < planes; ++plane)
      digits[plane] = load(job.start + plane * job.length + at);
    for (int i = 0; i < job.row_count; ++i) {
      const V down = load(job.down + job.rows[i] + at);
      V carry = load(job.up + job.rows[i] + at) | down;
      for (int plane = 0; plane < planes; ++plane) {
        const V next = carry & (digits[plane] ^ down);
        digits[plane] ^= carry;
        carry = next;
      }
    }
    V any = {};
    for (int plane = 0; plane < planes; ++plane) any |= digits[plane];
    store(job.zero + at, ~any);
  }
}

void zero_tallies(const Tallies& job) {
  switch (job.planes) {
    case 3:
      return zero_tallies_of<3>(job);
    case 4:
      return zero_tallies_of<4>(job);
    case 5:
      return zero_tallies_of<5>(job);
    default:
      return zero_tallies_of<0>(job);
  }
}

}  // namespace
}  // namespace multilat
