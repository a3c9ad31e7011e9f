// Operations on whole rows, for lattice reduction. Rows are padded with zeros to a multiple of
// kPad, and `length` may be rounded up to one. Only path.cpp includes this.
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace multilat {
namespace {

constexpr int kReals = kBytes / sizeof(double);

void add_integers(int32_t* to, const int32_t* from, int32_t times, int length) {
  for (int i = 0; i < length; i += kBytes / sizeof(int32_t))
    store(to + i, load(to + i) + load(from + i) * times);
}

void add_reals(double* to, const double* from, double times, int length) {
  for (int i = 0; i < length; i += kReals) store(to + i, load(to + i) + load(from + i) * times);
}

inline Vec<double> reals(const double* from) { return load(from); }

inline Vec<double> reals(const int32_t* from) {
  typedef int32_t Half __attribute__((vector_size(kBytes / 2)));
  Half integers;
  __builtin_memcpy(&integers, from, sizeof integers);
  return __builtin_convertvector(integers, Vec<double>);
}

template <class T>
double dot(const T* x, const T* y, int length) {
  Vec<double> even = {}, odd = {};
  for (int i = 0; i < length; i += 2 * kReals) {
    even += reals(x + i) * reals(y + i);
    odd += reals(x + i + kReals) * reals(y + i + kReals);
  }
  even += odd;
  double sum[kReals];
  store(sum, even);
  for (int half = kReals / 2; half > 0; half /= 2)
    for (int i = 0; i < half; ++i) sum[i] += sum[i + half];
  return sum[0];
}

}  // namespace
}  // namespace multilat
