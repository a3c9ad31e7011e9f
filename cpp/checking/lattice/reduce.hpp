// Lattice reduction: LLL (Lenstra, Lenstra and Lovász 1982) and BKZ (Schnorr and Euchner 1994).
// Floating point only chooses the steps, and Basis takes them exactly. So reduction affects the
// size of the search tree and never the answer.
#pragma once

#include <vector>

#include "checking/lattice/frame.hpp"
#include "jobs/control.hpp"

namespace multilat {

class Reducer {
 public:
  Reducer(Basis& basis, Meter& meter);

  void lll(double delta) { lll(0, basis_.size(), delta); }
  void bkz_tour(int block);
  // Raises the last heights, which decide the size of a search (Micciancio and Walter 2016).
  void dual_tour(int block);
  double squared_height(int i) const { return r_[i]; }  // Of row i over those before it.

 private:
  struct Block;

  void lll(int from, int to, double delta);
  void refresh();
  void size_reduce(int i);
  void add(int i, int j, double times);
  void swap_down(int i);
  bool shortest(const Block& block, std::vector<double>& best);
  void insert(int from, std::vector<double>& x);

  Basis& basis_;
  Meter& meter_;
  const Kernels& ops_ = kernels();
  double wear_ = 0;  // The multipliers used since the last refresh.
  // mu_[i][j] is the Gram-Schmidt coefficient for j < i, and zero from i on.
  Matrix mu_;
  std::vector<double> r_;
};

}  // namespace multilat
