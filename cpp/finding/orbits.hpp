// Spreading words (see spread.hpp) while they stay invariant under a group.
//
// The group ties the cells of the n by k table into orbits, and each orbit of cells can be filled
// in a few ways. Words of one orbit have the same agreements, so only the first of each is scored.
#pragma once

#include "control.hpp"
#include "problem.hpp"

namespace multilat {

class Pattern {
 public:
  // `orbits` are the sizes of the runs of rows. `cells[i]` are places column * n + row, and
  // `options[i]` holds the ways to fill them, one after another.
  Pattern(int n, int k, std::vector<int> orbits, std::vector<std::vector<int>> cells,
          std::vector<std::vector<Symbol>> options);

  int n() const { return n_; }
  int k() const { return k_; }
  // Anneals the sum of (agreements - mean)^2, down to `heat`. Returns n rows of k symbols.
  std::vector<Symbol> spread(double mean, double heat, uint64_t steps, uint64_t seed,
                             Meter& meter) const;

 private:
  double energy(const std::vector<Symbol>& table, double mean, std::vector<int16_t>& agree) const;

  int n_, k_;
  std::vector<int> orbits_;
  std::vector<std::vector<int>> cells_;
  std::vector<std::vector<Symbol>> options_;
};

}  // namespace multilat
