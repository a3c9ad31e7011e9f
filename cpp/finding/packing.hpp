// The exhaustive search for a small weighted block.
//
// A candidate column is given by the differences between its symbols' weight vectors, each packed
// into one integer so that sums do not carry. Columns have no collision when no choice of at most
// one difference from each, with either sign, sums to zero. A node marks every sum of its columns'
// differences, and keeps the later candidates that have no marked difference.
#pragma once

#include <vector>

#include "jobs/control.hpp"

namespace multilat {

struct Candidates {
  int width;                         // Differences a column, up to sign.
  std::vector<int32_t> differences;  // A row for each candidate.
  std::vector<int32_t> firsts;       // Some solution, if there is one, begins with one of these.
};

// The numbers of k candidates with no collision, or nothing if there are none.
std::vector<int32_t> pack_columns(const Candidates& candidates, int k, Meter& meter);

}  // namespace multilat
