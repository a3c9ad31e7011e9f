// A reduced basis of a lattice that lies in the kernel of A and holds every collision.
//
// Start from all integer vectors whose blocks sum to zero. For each landmark, Euclid's algorithm
// on the rows' values leaves one row with a non-zero value, and the other rows span the whole
// integer kernel of that equation. A row is also dropped once Frame proves that no collision uses
// it, which keeps the numbers small however many landmarks there are.
#pragma once

#include "checking/lattice/basis.hpp"
#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

constexpr int kMostCoordinates = 2048;

Basis kernel_basis(const Problem& problem, Meter& meter);

// Tours of BKZ on the basis and on its dual, which may also drop rows unless it is to stay `whole`.
void improve(Basis& basis, int symbols, int block, int tours, Meter& meter, bool whole = false);

}  // namespace multilat
