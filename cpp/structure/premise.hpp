// The premise of a decomposition: in some columns, two lists of words hold the same symbols.
#pragma once

#include <vector>

#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

// `codes` has n rows of k. An equation is `side` numbers of words, and then `side` more.
inline std::vector<uint8_t> balanced(const Symbol* codes, size_t n, size_t k, Symbol a,
                                     const std::vector<int32_t>& equations, size_t side,
                                     const std::vector<int32_t>& columns, Meter& meter) {
  const auto beyond = [](const std::vector<int32_t>& values, size_t end) {
    return std::any_of(values.begin(), values.end(), [&](int32_t x) { return size_t(x) >= end; });
  };
  if (side == 0 || beyond(equations, n) || beyond(columns, k))
    throw std::invalid_argument("a word or a column is out of range");
  std::vector<uint8_t> holds(equations.size() / (2 * side), 1);
  // Some columns at a time, so that their counts stay in the cache. Counts end at zero.
  constexpr size_t kStrip = 32;
  std::vector<int32_t> counts(kStrip * a);
  for (size_t equation = 0; equation < holds.size(); ++equation) {
    const int32_t* words = &equations[equation * 2 * side];
    for (size_t first = 0; first < columns.size() && holds[equation]; first += kStrip) {
      const size_t width = std::min(kStrip, columns.size() - first);
      meter.tick(4 * side * width);
      const auto each = [&](size_t from, size_t to, auto visit) {
        for (size_t at = from; at < to; ++at) {
          const Symbol* word = codes + words[at] * k;
          for (size_t c = 0; c < width; ++c) {
            const Symbol symbol = word[columns[first + c]];
            if (symbol >= a) throw std::invalid_argument("a symbol is outside the alphabet");
            visit(counts[symbol * kStrip + c]);
          }
        }
      };
      int32_t lowest = 0;
      each(0, side, [](int32_t& count) { ++count; });
      // The sides are equally long, so they differ only if the second has more of some symbol.
      each(side, 2 * side, [&](int32_t& count) { lowest |= --count; });
      if (lowest >= 0) continue;
      holds[equation] = 0;
      each(0, 2 * side, [](int32_t& count) { count = 0; });
    }
  }
  return holds;
}

}  // namespace multilat
