// Distances from many words to the landmarks, in lanes of type T, which holds a symbol and k.
#pragma once

#include <limits>

#include "aligned.hpp"
#include "jobs/control.hpp"
#include "problem.hpp"
#include "simd/dispatch.hpp"

namespace multilat {

template <class T>
class Distances {
 public:
  explicit Distances(const Problem& problem)
      : n(problem.n), k(problem.k), stride_((n * sizeof(T) + 63) / 64 * 64 / sizeof(T)) {
    problem.require_words();
    if (k > std::numeric_limits<T>::max() || size_t(problem.a) > std::numeric_limits<T>::max())
      throw std::invalid_argument("the lanes are too narrow");
    columns_.resize(k * stride_);
    for (size_t row = 0; row < n; ++row)
      for (size_t c = 0; c < k; ++c) columns_[c * stride_ + row] = T(problem.word(int(row))[c]);
  }

  // Row i of `out` is for the word that begins at symbols[starts[i]].
  void fill(const T* symbols, size_t length, const int32_t* starts, size_t count, T* out,
            Meter& meter) const {
    uint32_t furthest = 0;
    for (size_t i = 0; i < count; ++i) furthest = std::max(furthest, uint32_t(starts[i]));
    if (count && (furthest >> 31 || furthest + k > length))
      throw std::invalid_argument("a word is out of range");
    const size_t work = 2 + k * stride_ * sizeof(T) / 128, step = 1 + 20'000 / work;
    for (size_t at = 0; at < count; at += step) {
      const size_t rows = std::min(step, count - at);
      meter.tick(rows * work);
      run({columns_.data(), n, k, stride_, symbols, starts + at, rows, out + at * n});
    }
  }

  const size_t n, k;

 private:
  static void run(const Mismatches<T>& job) {
    if constexpr (sizeof(T) == 1) kernels().mismatches_8(job);
    if constexpr (sizeof(T) == 2) kernels().mismatches_16(job);
    if constexpr (sizeof(T) == 4) kernels().mismatches_32(job);
  }

  const size_t stride_;
  Aligned<T> columns_;
};

// Replaces each byte by its entry in a table of 256.
inline void translate(const uint8_t* from, size_t length, const uint8_t* table, uint8_t* to) {
#pragma GCC unroll 8
  for (size_t i = 0; i < length; ++i) to[i] = table[from[i]];
}

}  // namespace multilat
