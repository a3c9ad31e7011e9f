// The `lattice` method's search tree. A subtree is named by the integer coefficients of the last
// basis vectors, so its name means the same on every machine that has the same basis.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "checking/lattice/plan.hpp"
#include "problem.hpp"

namespace multilat {

class LatticeTree {
 public:
  // Single precision and 16-bit vectors are used where their error bounds allow, unless `precise`.
  LatticeTree(Problem problem, Basis basis, bool precise, Meter& meter);

  const Problem& problem() const { return problem_; }
  const Basis& basis() const { return basis_; }
  bool precise() const { return double_.has_value(); }

  void search(const std::vector<Path>& paths, Findings& findings, Meter& meter) const;
  // Looks for one collision where one is likeliest, until the meter's budget is spent or it has no
  // more to try. Finding none proves nothing.
  void probe(Findings& findings, Meter& meter) const;
  // About `count` disjoint subtrees that hold every collision, the likely largest first.
  std::vector<Path> split(int count, Meter& meter) const;
  // The work of a whole search, estimated from about `samples` nodes a level.
  double estimate(int samples, Meter& meter) const;

 private:
  using Visitor = std::function<bool(int start, const int32_t* x, double norm)>;

  uint64_t descend(const Path& starts, int count, int from, int to, Meter& meter,
                   const Visitor& visit, double pruning = 0) const;
  bool in_range(const Path& path) const;
  bool examine(const int32_t* x, Findings& findings) const;
  void tabulate_guesses(const Frame& frame);
  double guess(int depth, double norm) const;
  int coords() const { return problem_.a == 2 ? problem_.k : basis_.length(); }
  uint64_t node_work() const { return 7 + coords() / (precise() ? 2 : 8); }

  Problem problem_;
  Basis basis_;
  const Kernels* path_ = &kernels();  // The tables are laid out for its vectors.
  std::optional<Plan<float, int16_t>> single_;
  std::optional<Plan<double, double>> double_;
  std::vector<double> guesses_;
};

}  // namespace multilat
