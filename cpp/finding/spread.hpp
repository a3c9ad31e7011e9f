// Starting sets whose words agree with one another as evenly as possible.
//
// Take the one-hot rows less their mean 1/a. Their Gram matrix has a fixed trace, so making its
// off-diagonal entries (agreements - k/a) small makes its determinant large. That is the squared
// volume of the kernel lattice: a sparser lattice has fewer collisions and a smaller search tree.
// It also evens out the pairs of symbols in every two columns, which rules out short collisions.
#pragma once

#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

// n rows of k symbols. If `balanced`, each column uses its symbols as evenly as n allows.
std::vector<Symbol> spread_words(int n, int k, int a, bool balanced, uint64_t steps, uint64_t seed,
                                 Meter& meter);

// The same for a weighted block, whose cells each have `pieces` symbols that count +1 and -1 in
// turn: n rows of k cells. The rows are made nearly orthogonal, with squared lengths near `norm`.
std::vector<Symbol> spread_weights(int n, int k, int a, int pieces, double norm, uint64_t steps,
                                   uint64_t seed, Meter& meter);

}  // namespace multilat
