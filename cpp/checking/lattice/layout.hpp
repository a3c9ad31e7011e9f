// Where each coordinate of a node's vector lies among the lanes. simd/ranges.hpp draws it out.
#pragma once

#include <algorithm>
#include <vector>

#include "simd/kernels.hpp"

namespace multilat {

struct Layout {
  // With two symbols, a block's second coordinate is minus its first, and is left out.
  Layout(int blocks, int symbols, int lanes) {
    for (int first = 0; first < blocks;) {
      const int width = symbols == 2 ? lanes : cheapest(blocks - first, symbols, lanes).second;
      const int vectors = symbols == 2 ? 1 : vectors_for(width, symbols, lanes);
      groups.push_back({width, vectors});
      // A spare lane repeats its block's last symbol, and a spare block is zero.
      for (int at = 0; at < vectors * lanes; ++at) {
        const int block = first + at % width, symbol = std::min(at / width, symbols - 1);
        coordinates.push_back(block < blocks ? block * symbols + symbol : -1);
      }
      first += width;
    }
  }

  std::vector<Group> groups;
  std::vector<int> coordinates;

 private:
  static int vectors_for(int width, int symbols, int lanes) {
    return (symbols * width + lanes - 1) / lanes;
  }

  // Roughly the cost of so many blocks, in vectors, and the width of their first group.
  static std::pair<int, int> cheapest(int blocks, int symbols, int lanes) {
    if (blocks >= lanes) return {0, lanes};
    std::pair best(symbols + 2, lanes);
    for (int width = lanes / 2; width >= kNarrowest; width /= 2) {
      const int rest = blocks > width ? cheapest(blocks - width, symbols, lanes).first : 0;
      best = std::min(best, {vectors_for(width, symbols, lanes) + 2 + rest, width});
      if (blocks > width) break;
    }
    return best;
  }
};

}  // namespace multilat
