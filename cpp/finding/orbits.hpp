// Starting sets that a shift of the symbols leaves unchanged, and that have few short cycles.
//
// Let G count the columns in which two words agree. In a large alphabet a collision is much like a
// cycle of this graph, and the annealing lowers tr G^4 most of all. The three weights were fitted
// to counts of collisions. Raising the kernel's determinant further makes those counts worse.
#pragma once

#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

// The first word of each of some orbits. Each column uses its symbols as evenly as it can.
std::vector<Symbol> spread_orbits(int orbits, int order, int k, int a, uint64_t steps,
                                  uint64_t seed, Meter& meter);

}  // namespace multilat
