// Builds children's vectors w + y g, and their sums over blocks of (max w - min w). Only path.cpp
// includes this.
//
// A vector holds one symbol of many blocks, so a maximum needs no shuffle. Where few blocks are
// left, it holds several symbols of each, and is folded at the end. With 16 lanes, 8 blocks and 20
// symbols:
//
//   vector 0   [A of blocks 0..7 | C of blocks 0..7]
//   ...
//   vector 9   [W of blocks 0..7 | Y of blocks 0..7]
//
// W is int16_t, in fixed point, or double.
#pragma once

#include <type_traits>

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace multilat {
namespace {

template <class T, class W>
class Ranges {
  static constexpr bool kFixed = sizeof(W) == 2;
  static constexpr int kLanes = kBytes / sizeof(W);
  using V = Vec<W>;

 public:
  using Factor = std::conditional_t<kFixed, int32_t, double>;
  using Sum = Vec<Factor>;

  Ranges(const Levels<T, W>& tables, int t)
      : mirrored_(tables.mirrored ? tables.width / kLanes : 0),
        group_count_(tables.group_count),
        groups_(tables.groups),
        counted_(tables.counted),
        g_(reinterpret_cast<const V*>(tables.g + size_t(t) * tables.width)) {}

  // In fixed point, the nearest integer to y * gain, in both halves of a word.
  static Vec<Factor> factors(Vec<T> y, T gain) {
    if constexpr (kFixed) {
      const auto low = (Vec<uint32_t>)(y * gain + 0x1.8p23f) & 0xffff;
      return (Vec<Factor>)(low | low << 16);
    } else {
      return y;
    }
  }

  static Vec<T> reaches(const Sum* sums) {
    return __builtin_convertvector(totals<Sum>([&](int i) { return sums[i]; }), Vec<T>);
  }

  // Turns each parent's w into that of its child `first`, and builds its child `second` in `out`.
  // An odd count is rounded up.
  void advance(char* const* slots, int count, const Factor* first, const Factor* second,
               char* const* out, Sum* first_sums, Sum* second_sums) const {
    const V* const g = g_;
    for (int i = 0; i < count; i += 2) {
      V* const w[2] = {vectors(slots[i]), vectors(slots[i + 1])};
      V* const to[2] = {vectors(out[i]), vectors(out[i + 1])};
      const V y[4] = {spread(first[i]), spread(first[i + 1]), spread(second[i]),
                      spread(second[i + 1])};
      Sum sums[4] = {};
      measure(sums, [&](size_t j, V* children) {
        const V slope = g[j], parents[2] = {w[0][j], w[1][j]};
        for (int c = 0; c < 4; ++c) children[c] = plus_product(parents[c % 2], y[c], slope);
        w[0][j] = children[0], w[1][j] = children[1];
        to[0][j] = children[2], to[1][j] = children[3];
      });
      first_sums[i] = sums[0], first_sums[i + 1] = sums[1];
      second_sums[i] = sums[2], second_sums[i + 1] = sums[3];
    }
  }

  // Builds and measures siblings of children that `advance` made. In fixed point, taking the first
  // child's step back is exact.
  void branch(char* const* slots, int count, const Factor* first, const Factor* own,
              char* const* out, Sum* own_sums) const {
    const V* const g = g_;
    for (int i = 0; i < count; i += 2) {
      const V* const from[2] = {vectors(slots[i]), vectors(slots[i + 1])};
      V* const to[2] = {vectors(out[i]), vectors(out[i + 1])};
      const V back[2] = {spread(first[i]), spread(first[i + 1])};
      const V y[2] = {spread(own[i]), spread(own[i + 1])};
      Sum sums[2] = {};
      measure(sums, [&](size_t j, V* children) {
        const V slope = g[j];
        for (int c = 0; c < 2; ++c)
          to[c][j] = children[c] =
              plus_product(minus_product(from[c][j], back[c], slope), y[c], slope);
      });
      own_sums[i] = sums[0], own_sums[i + 1] = sums[1];
    }
  }

 private:
  static V* vectors(char* slot) { return reinterpret_cast<V*>(slot); }
  static V spread(Factor y) { return (V)(Sum{} + y); }

  // `build(j, children)` gives vector j of each child.
  template <int kCount, class Build>
  [[gnu::always_inline]] void measure(Sum (&sums)[kCount], Build build) const {
    V w[kCount], high[kCount], low[kCount];
    if (mirrored_) {
      for (size_t j = 0; j < mirrored_; ++j) {
        build(j, w);
        for (int c = 0; c < kCount; ++c) sums[c] += weighed(magnitude(w[c]), V{} + 2);
      }
      return;
    }
    size_t j = 0;
    for (int group = 0; group < group_count_; ++group) {
      const auto [blocks, vectors] = groups_[group];
      const size_t end = j + vectors;
      build(j++, high);
      for (int c = 0; c < kCount; ++c) low[c] = high[c];
      for (; j < end; ++j) {
        build(j, w);
        for (int c = 0; c < kCount; ++c)
          high[c] = larger(high[c], w[c]), low[c] = smaller(low[c], w[c]);
      }
      fold<kLanes / 2>(blocks, high, low);
      const V ones = load(counted_ + group * kLanes);
      for (int c = 0; c < kCount; ++c) sums[c] += weighed(high[c], ones) - weighed(low[c], ones);
    }
  }

  template <int kApart, int kCount>
  [[gnu::always_inline]] static void fold(int blocks, V (&high)[kCount], V (&low)[kCount]) {
    if constexpr (kApart >= kNarrowest) {
      if (blocks > kApart) return;
      for (int c = 0; c < kCount; ++c) {
        high[c] = larger(high[c], exchanged<kApart>(high[c]));
        low[c] = smaller(low[c], exchanged<kApart>(low[c]));
      }
      fold<kApart / 2>(blocks, high, low);
    }
  }

  const size_t mirrored_;  // The number of vectors, if each lane is a block.
  const int group_count_;
  const Group* const groups_;
  const W* const counted_;
  const V* const g_;
};

}  // namespace
}  // namespace multilat
