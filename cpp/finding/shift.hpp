// A symmetry of order g: it turns the symbols round in cycles of g, and fixes those left over.
#pragma once

#include "problem.hpp"

namespace multilat {

inline Symbol shifted(int symbol, int times, int order, int a) {
  return Symbol(symbol >= a - a % order ? symbol
                                        : symbol - symbol % order + (symbol + times) % order);
}

}  // namespace multilat
