// Compiler vector types at this path's width, and the few operations that they lack.
// Only path.cpp includes this.
#pragma once

#include <cstdint>

#if defined(MULTILAT_EMULATED)
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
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

// Bit i is set where a[i] <= b[i].
template <class V>
unsigned at_most(V a, V b) {
  unsigned bits = 0;
  for (unsigned i = 0; i < sizeof a / sizeof a[0]; ++i) bits |= unsigned{a[i] <= b[i]} << i;
  return bits;
}

// Lane i is lane index[i] of the concatenation of a and b.
template <class V, class I>
V pick(const V* a, const V* b, I index) {
  constexpr int lanes = sizeof(V) / sizeof((*a)[0]);
  V picked = {};
  for (int i = 0; i < lanes; ++i) picked[i] = (*(index[i] < lanes ? a : b))[index[i] & (lanes - 1)];
  return picked;
}

using Floats = Vec<float>;
using Indices = Vec<int32_t>;

#if defined(MULTILAT_PATH_avx512)
inline Floats larger(Floats a, Floats b) { return _mm512_maskz_max_ps(0xffff, a, b); }
inline Floats smaller(Floats a, Floats b) { return _mm512_maskz_min_ps(0xffff, a, b); }
inline unsigned at_most(Floats a, Floats b) { return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ); }
inline Floats pick(const Floats* a, const Floats* b, Indices index) {
  return _mm512_permutex2var_ps(*a, (__m512i)index, *b);
}
#elif defined(MULTILAT_PATH_avx2)
inline Floats larger(Floats a, Floats b) { return _mm256_max_ps(a, b); }
inline Floats smaller(Floats a, Floats b) { return _mm256_min_ps(a, b); }
inline unsigned at_most(Floats a, Floats b) {
  return _mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_LE_OQ));
}
inline Floats pick(const Floats* a, const Floats* b, Indices index) {
  return _mm256_blendv_ps(_mm256_permutevar8x32_ps(*a, (__m256i)index),
                          _mm256_permutevar8x32_ps(*b, (__m256i)index), (__m256)(index > 7));
}
#elif defined(MULTILAT_PATH_neon)
inline Floats larger(Floats a, Floats b) { return vmaxq_f32(a, b); }
inline Floats smaller(Floats a, Floats b) { return vminq_f32(a, b); }
inline Floats pick(const Floats* a, const Floats* b, Indices index) {
  const uint8x16x2_t table = {{(uint8x16_t)*a, (uint8x16_t)*b}};
  return (Floats)vqtbl2q_u8(table, (uint8x16_t)(index * 0x04040404 + 0x03020100));
}
#endif

template <class V>
V magnitude(V v) {
  return larger(v, -v);
}

}  // namespace
}  // namespace multilat
