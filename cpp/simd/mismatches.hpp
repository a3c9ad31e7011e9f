// A word's distances to a vector of landmarks at a time. Only path.cpp includes this.
//
//   landmarks   AC CC CA AA          word CA
//   column 1     A  C  C  A  == C     0 -1 -1  0
//   column 2     C  C  A  A  == A     0  0 -1 -1
//                            k + sum  2  1  0  1
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace multilat {
namespace {

// Fills kVectors vectors of each row, from landmark `first` on.
template <class T, int kVectors>
void mismatch_strip(const Mismatches<T>& job, size_t first) {
  constexpr size_t kLanes = kBytes / sizeof(T);
  const size_t k = job.k, n = job.n, stride = job.stride, count = job.count;
  const size_t width = n - first < kVectors * kLanes ? n - first : kVectors * kLanes;
  // A whole store may spill into later rows, as long as they are still to be written.
  const bool whole = width == kVectors * kLanes, spills = first == 0;
  const T *symbols = job.symbols, *columns = job.columns + first;
  const int32_t* starts = job.starts;
  T* out = job.out + first;
  for (size_t row = 0; row < count; ++row, out += n) {
    const T *word = symbols + starts[row], *column = columns;
    Vec<T> sums[kVectors];
    for (auto& sum : sums) sum = Vec<T>{} + T(k);
#pragma GCC unroll 4
    for (size_t c = 0; c < k; ++c, column += stride)
      for (int v = 0; v < kVectors; ++v) sums[v] += Vec<T>(load(column + v * kLanes) == word[c]);
    if (whole || (spills && (count - row) * n >= kVectors * kLanes)) {
      for (int v = 0; v < kVectors; ++v) store(out + v * kLanes, sums[v]);
    } else {
      T last[kVectors * kLanes];
      for (int v = 0; v < kVectors; ++v) store(last + v * kLanes, sums[v]);
      __builtin_memcpy(out, last, width * sizeof(T));
    }
  }
}

template <class T>
void mismatches(const Mismatches<T>& job) {
  constexpr size_t kLanes = kBytes / sizeof(T);
  constexpr decltype(&mismatch_strip<T, 1>) strips[] = {mismatch_strip<T, 1>, mismatch_strip<T, 2>,
                                                        mismatch_strip<T, 3>, mismatch_strip<T, 4>};
  for (size_t first = 0; first < job.n; first += 4 * kLanes) {
    const size_t more = (job.n - first - 1) / kLanes;
    strips[more < 3 ? more : 3](job, first);
  }
}

}  // namespace
}  // namespace multilat
