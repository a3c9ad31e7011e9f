// The `rows` method: a depth-first search over the symbols of a witness (u, v), in integers.
//
// The residual r is Az for the symbols placed so far. A landmark with r > 0 matches u more often
// than v, so v must match it in some open column, and the reverse for r < 0. The search branches
// on those columns for the landmark that has fewest, barring each choice from its later siblings.
//
// The bound: placing a symbol lowers <sign(r), r> by its gain, and the gains must total |r|_1. So
// the open slots' best gains must reach that, and a choice that wastes more than the surplus is
// out.
//
// It shares no arithmetic with the lattice method, which makes it the second opinion.
#pragma once

#include <vector>

#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

class RowsTree {
 public:
  static constexpr int kLongestWord = 2000;  // The recursion is 2k deep.

  explicit RowsTree(Problem problem);

  const Problem& problem() const { return problem_; }
  // A path holds the constant c of Az = c, and then the index of each branch taken. One that ends
  // in -1 names a node without its descendants.
  void search(const std::vector<Path>& paths, Findings& findings, Meter& meter) const;
  std::vector<Path> split(int count, Meter& meter) const;
  // Knuth's estimate of a whole search's work, from random descents.
  double estimate(int samples, Meter& meter) const;

 private:
  class State;

  Problem problem_;
  std::vector<std::vector<int>> holders_;  // The landmarks with each symbol in each column.
};

}  // namespace multilat
