// Compiler vector types at this path's width, and the few operations that they lack.
// Only path.cpp includes this.
#pragma once

#include <cstdint>
#include <utility>

#if defined(MULTILAT_EMULATED)
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#undef _mm512_madd_epi16  // SIMDe 0.7 gives this alias four parameters.
#define _mm512_madd_epi16 simde_mm512_madd_epi16
#elif defined(MULTILAT_PATH_avx512) || defined(MULTILAT_PATH_avx2)
#include <immintrin.h>
#elif defined(MULTILAT_PATH_neon)
#include <arm_neon.h>
#endif

namespace multilat {
namespace {

#if defined(MULTILAT_PATH_avx512)
constexpr int kBytes = 64;
#elif defined(MULTILAT_PATH_avx2)
constexpr int kBytes = 32;
#else
constexpr int kBytes = 16;
#endif

template <class T>
struct VectorOf {
  typedef T type __attribute__((vector_size(kBytes)));
};
template <class T>
using Vec = typename VectorOf<T>::type;

template <class T>
Vec<T> load(const T* from) {
  Vec<T> v;
  __builtin_memcpy(&v, from, sizeof v);
  return v;
}

template <class T>
void store(T* to, Vec<T> v) {
  __builtin_memcpy(to, &v, sizeof v);
}

template <class V>
V larger(V a, V b) {
  return a > b ? a : b;
}

template <class V>
V smaller(V a, V b) {
  return a < b ? a : b;
}

// Bit i is set where a comparison holds in lane i.
template <class Mask>
unsigned lanes_of(Mask holds) {
  unsigned bits = 0;
  for (unsigned i = 0; i < sizeof holds / sizeof holds[0]; ++i) bits |= (holds[i] & 1) << i;
  return bits;
}

using Floats = Vec<float>;
using Shorts = Vec<int16_t>;
using Integers = Vec<int32_t>;

// Lane by lane: `scaled` is the nearest integer to a b / 2^15, for factors other than -2^15, and
// `weighed` sums the products of each two neighbours.
#if defined(MULTILAT_PATH_avx512)
inline unsigned lanes_of(Integers holds) { return _mm512_movepi32_mask((__m512i)holds); }
inline Shorts scaled(Shorts a, Shorts b) {
  return (Shorts)_mm512_mulhrs_epi16((__m512i)a, (__m512i)b);
}
inline Integers weighed(Shorts a, Shorts b) {
  return (Integers)_mm512_madd_epi16((__m512i)a, (__m512i)b);
}
inline Shorts larger(Shorts a, Shorts b) {
  return (Shorts)_mm512_max_epi16((__m512i)a, (__m512i)b);
}
inline Shorts smaller(Shorts a, Shorts b) {
  return (Shorts)_mm512_min_epi16((__m512i)a, (__m512i)b);
}
inline Shorts magnitude(Shorts a) { return (Shorts)_mm512_abs_epi16((__m512i)a); }
#elif defined(MULTILAT_PATH_avx2)
inline unsigned lanes_of(Integers holds) { return _mm256_movemask_ps((__m256)holds); }
inline Shorts scaled(Shorts a, Shorts b) {
  return (Shorts)_mm256_mulhrs_epi16((__m256i)a, (__m256i)b);
}
inline Integers weighed(Shorts a, Shorts b) {
  return (Integers)_mm256_madd_epi16((__m256i)a, (__m256i)b);
}
inline Shorts larger(Shorts a, Shorts b) {
  return (Shorts)_mm256_max_epi16((__m256i)a, (__m256i)b);
}
inline Shorts smaller(Shorts a, Shorts b) {
  return (Shorts)_mm256_min_epi16((__m256i)a, (__m256i)b);
}
inline Shorts magnitude(Shorts a) { return (Shorts)_mm256_abs_epi16((__m256i)a); }
#elif defined(MULTILAT_PATH_neon)
inline Shorts scaled(Shorts a, Shorts b) { return vqrdmulhq_s16(a, b); }
inline Integers weighed(Shorts a, Shorts b) {
  return vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b));
}
inline Shorts magnitude(Shorts a) { return vabsq_s16(a); }
#else
inline Shorts scaled(Shorts a, Shorts b) {
  typedef int32_t Wide __attribute__((vector_size(2 * kBytes)));
  const Wide product = __builtin_convertvector(a, Wide) * __builtin_convertvector(b, Wide);
  return __builtin_convertvector((product + 0x4000) >> 15, Shorts);
}
inline Integers weighed(Shorts a, Shorts b) {
  const auto even = [](Shorts v) { return (Integers)((Vec<uint32_t>)v << 16) >> 16; };
  return even(a) * even(b) + ((Integers)a >> 16) * ((Integers)b >> 16);
}
inline Shorts magnitude(Shorts a) { return larger(a, (Shorts)(0 - (Vec<uint16_t>)a)); }
#endif

// The sum wraps round, which it never does on the way to a collision.
inline Shorts plus_product(Shorts w, Shorts y, Shorts g) {
  return (Shorts)((Vec<uint16_t>)w + (Vec<uint16_t>)scaled(y, g));
}
inline Shorts minus_product(Shorts w, Shorts y, Shorts g) {
  return (Shorts)((Vec<uint16_t>)w - (Vec<uint16_t>)scaled(y, g));
}
inline Vec<double> minus_product(Vec<double> w, Vec<double> y, Vec<double> g) { return w - y * g; }
inline Vec<double> plus_product(Vec<double> w, Vec<double> y, Vec<double> g) { return w + y * g; }
inline Vec<double> weighed(Vec<double> a, Vec<double> b) { return a * b; }

template <class V>
constexpr int kLanesOf = sizeof(V) / sizeof(V{}[0]);

template <class V>
using LaneNumbers = std::make_integer_sequence<int, kLanesOf<V>>;

// Lane i is lane kIndex[i] of the concatenation of a and b.
template <int... kIndex, class V>
V shuffled(V a, V b) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, kIndex...);
#else
  return __builtin_shuffle(a, b, decltype(a < b){kIndex...});
#endif
}

template <int kApart, class V, int... kLane>
V exchanged(V v, std::integer_sequence<int, kLane...>) {
  return shuffled<(kLane ^ kApart)...>(v, v);
}

// Lane i is lane i ^ kApart.
template <int kApart, class V>
V exchanged(V v) {
#if defined(MULTILAT_PATH_avx2)
  // Compilers choose a general permutation here, which is twice as slow on AMD processors.
  if constexpr (2 * kApart == kLanesOf<V>)
    return (V)_mm256_permute2f128_ps((__m256)v, (__m256)v, 1);
#endif
  return exchanged<kApart>(v, LaneNumbers<V>());
}

template <int kBit, class V, int... kLane>
V blended(V a, V b, std::integer_sequence<int, kLane...>) {
  return shuffled<(kLane & kBit ? kLanesOf<V> + kLane : kLane)...>(a, b);
}

template <int kApart, class V, int... kLane>
std::pair<V, V> transposed(V a, V b, std::integer_sequence<int, kLane...>) {
  constexpr int kSize = kLanesOf<V>;
  return {shuffled<(kLane & kApart ? kSize + kLane - kApart : kLane)...>(a, b),
          shuffled<(kLane & kApart ? kSize + kLane : kLane + kApart)...>(a, b)};
}

// The two results hold, in some order, lanes i and i ^ kApart: of b if i has that bit, else of a.
template <int kApart, class V>
[[gnu::always_inline]] inline std::pair<V, V> paired(V a, V b) {
  if constexpr (kBytes == 64) return transposed<kApart>(a, b, LaneNumbers<V>());
  return {blended<kApart>(a, b, LaneNumbers<V>()),
          exchanged<kApart>(blended<kApart>(b, a, LaneNumbers<V>()))};
}

// Within each run of kWidth lanes, lane i is the sum of that run in vector(i).
template <class V, int kWidth = kLanesOf<V>, int kApart = 1, class Source>
[[gnu::always_inline]] inline V totals(Source vector, int first = 0) {
  if constexpr (kApart == kWidth) {
    return vector(first);
  } else {
    const auto [x, y] = paired<kApart>(totals<V, kWidth, 2 * kApart>(vector, first),
                                       totals<V, kWidth, 2 * kApart>(vector, first + kApart));
    return x + y;
  }
}

template <class V>
V magnitude(V v) {
  return larger(v, -v);
}

}  // namespace
}  // namespace multilat
