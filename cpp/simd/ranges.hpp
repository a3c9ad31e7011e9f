// Builds children's vectors w + y g, and their sums over blocks of (max w - min w). Only path.cpp
// includes this.
//
// A vector holds one symbol of many blocks, so a maximum needs no shuffle. Where few blocks are
// left, it holds several symbols of each, and many nodes are folded together. With 16 lanes, 8
// blocks and 20 symbols:
//
//   vector 0   [A of blocks 0..7 | C of blocks 0..7]
//   ...
//   vector 9   [W of blocks 0..7 | Y of blocks 0..7]
//
// W is int16_t, in fixed point, or double.
#pragma once

#include <array>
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

  struct Extremes {
    V high, low;
  };
  struct Scratch {
    Extremes extremes[2][kLanesOf<Sum>];
    Sum sums[2][kLanesOf<Sum>];
  };

  Ranges(const Levels<T, W>& tables, int t, Scratch& scratch)
      : scratch_(scratch),
        vectors_(tables.width / kLanes),
        mirrored_(tables.mirrored),
        group_count_(tables.group_count),
        groups_(tables.groups),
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

  // These take a vector's worth of nodes, of which the first `count` matter, and give the sums by
  // lane. An odd count is rounded up.

  // Turns each parent's w into that of its child `first`, and measures its child `second` too.
  std::array<Sum, 2> advance(char* const* slots, int count, const Factor* first,
                             const Factor* second) const {
    return measure<2>(count, [=, g = g_](int i) {
      V* const w[2] = {vectors(slots[i]), vectors(slots[i + 1])};
      const V y[4] = {spread(first[i]), spread(first[i + 1]), spread(second[i]),
                      spread(second[i + 1])};
      return [=](size_t j, V* children) {
        const V slope = g[j], parents[2] = {w[0][j], w[1][j]};
        for (int c = 0; c < 4; ++c) children[c] = plus_product(parents[c % 2], y[c], slope);
        w[0][j] = children[0], w[1][j] = children[1];
      };
    });
  }

  // Measures siblings of children that `advance` made.
  Sum branch(char* const* slots, int count, const Factor* first, const Factor* own) const {
    return measure<1>(count, [=, g = g_](int i) {
      const V* const w[2] = {vectors(slots[i]), vectors(slots[i + 1])};
      const V back[2] = {spread(first[i]), spread(first[i + 1])};
      const V y[2] = {spread(own[i]), spread(own[i + 1])};
      return [=](size_t j, V* children) {
        for (int c = 0; c < 2; ++c) children[c] = sibling(w[c][j], back[c], y[c], g[j]);
      };
    })[0];
  }

  // Builds one such sibling. Few pass, so this is cheaper than storing them all.
  void build_sibling(char* slot, Factor first, Factor own, char* out) const {
    const V back = spread(first), y = spread(own), *const w = vectors(slot), *const g = g_;
    for (size_t j = 0, end = vectors_; j < end; ++j) vectors(out)[j] = sibling(w[j], back, y, g[j]);
  }

 private:
  static constexpr int kNodes = kLanesOf<Sum>;

  static V* vectors(char* slot) { return reinterpret_cast<V*>(slot); }
  static V spread(Factor y) { return (V)(Sum{} + y); }
  // In fixed point, taking the first child's step back is exact.
  static V sibling(V w, V back, V y, V g) { return plus_product(minus_product(w, back, g), y, g); }

  // `builder(i)(j, children)` gives vector j of each child of nodes i and i + 1, in turn.
  template <int kChildren, class Builder>
  [[gnu::always_inline]] std::array<Sum, kChildren> measure(int count, Builder builder) const {
    constexpr int kCount = 2 * kChildren;
    std::array<Sum, kChildren> result = {};
    V w[kCount], high[kCount], low[kCount];
    if (mirrored_) {
      for (int i = 0; i < count; i += 2) {
        const auto build = builder(i);
        Sum sums[kCount] = {};
        for (size_t j = 0; j < vectors_; ++j) {
          build(j, w);
          for (int c = 0; c < kCount; ++c) sums[c] += weighed(magnitude(w[c]), V{} + 2);
        }
        for (int c = 0; c < kCount; ++c) scratch_.sums[c / 2][i + c % 2] = sums[c];
      }
      for (int c = 0; c < kChildren; ++c)
        result[c] = totals<Sum>([&](int i) { return scratch_.sums[c][i]; });
      return result;
    }
    size_t begin = 0;
    for (int group = 0; group < group_count_; ++group) {
      const size_t end = begin + groups_[group].vectors;
      for (int i = 0; i < count; i += 2) {
        const auto build = builder(i);
        build(begin, high);
        for (int c = 0; c < kCount; ++c) low[c] = high[c];
        for (size_t j = begin + 1; j < end; ++j) {
          build(j, w);
          for (int c = 0; c < kCount; ++c)
            high[c] = larger(high[c], w[c]), low[c] = smaller(low[c], w[c]);
        }
        for (int c = 0; c < kCount; ++c) {
          Extremes& own = scratch_.extremes[c / 2][i + c % 2];
          own.high = high[c], own.low = low[c];
        }
      }
      for (int c = 0; c < kChildren; ++c)
        result[c] += summed<kNodes>(groups_[group].blocks, scratch_.extremes[c]);
      begin = end;
    }
    return result;
  }

  // Lane i is the sum of node i's ranges. A run of kWidth lanes of a Sum covers all the blocks.
  template <int kWidth>
  static Sum summed(int blocks, const Extremes* nodes) {
    if constexpr (kWidth > 1) {
      if (blocks < kWidth * (kLanes / kNodes)) return summed<kWidth / 2>(blocks, nodes);
    }
    return totals<Sum, kWidth>([=](int i) {
      const auto [high, low] = folded<kWidth>(nodes, i);
      return weighed(high, V{} + 1) - weighed(low, V{} + 1);
    });
  }

  // Run r of kWidth lanes has the extremes of the blocks of node i + r * kWidth.
  template <int kWidth>
  [[gnu::always_inline]] static Extremes folded(const Extremes* nodes, int i) {
    if constexpr (kWidth == kNodes) {
      return {nodes[i].high, nodes[i].low};
    } else {
      const Extremes a = folded<2 * kWidth>(nodes, i), b = folded<2 * kWidth>(nodes, i + kWidth);
      const auto highs = paired<kWidth>((Sum)a.high, (Sum)b.high);
      const auto lows = paired<kWidth>((Sum)a.low, (Sum)b.low);
      return {larger((V)highs.first, (V)highs.second), smaller((V)lows.first, (V)lows.second)};
    }
  }

  Scratch& scratch_;
  const size_t vectors_;
  const bool mirrored_;
  const int group_count_;
  const Group* const groups_;
  const V* const g_;
};

}  // namespace
}  // namespace multilat
