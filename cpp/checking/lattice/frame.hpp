// A basis's Gram-Schmidt vectors in doubles, and proved bounds on a collision's coefficients.
// The vectors are only approximate. Each bound is computed afterwards from their measured
// residuals, as docs/exactness.md derives.
#pragma once

#include <vector>

#include "checking/lattice/basis.hpp"
#include "jobs/control.hpp"

namespace multilat {

using Matrix = std::vector<Aligned<double>>;

// Covers the rounding in a bound made of fewer than 2^20 operations on non-negative doubles.
inline double rounded_up(double bound) { return bound * (1 + 0x1p-30); }

// Rounds to an integer. The value must be below 2^51 in size.
inline double nearest(double value) { return (value + 0x1.8p52) - 0x1.8p52; }

// Higham's gamma: the relative error of `count` operations with unit roundoff `unit`.
inline double gamma(int count, double unit) { return count * unit / (1 - count * unit); }

// The largest <v, z> over all z whose blocks are zero or a difference of two unit vectors.
double reach(const double* v, int blocks, int symbols);

// Modified Gram-Schmidt: row i = star[i] + sum over j < i of mu[i][j] star[j], approximately.
void orthogonalise(const Basis& basis, Matrix& star, Matrix& mu, std::vector<double>& height,
                   Meter& meter);

struct Frame {
  // With no `symbols`, the bounds are for vectors of length at most 1, and not for collisions.
  Frame(const Basis& basis, int symbols, Meter& meter);

  double dot(const Aligned<double>& x, const Aligned<double>& y) const {
    return kernels().dot_reals(x.data(), y.data(), length);
  }
  // The error of `dot` is at most this times the product of the norms.
  double dot_error() const { return gamma(length + 1, 0x1p-53); }

  // Gershgorin's bound on how far some vectors g / sqrt(q) are from orthonormal.
  double skewness(const Aligned<double>* g, const std::vector<double>& q, Meter& meter) const;
  // Sets x_max, from whatever the other members hold.
  void bound_coefficients(Meter& meter);

  int size, length, blocks, symbols;
  Matrix rows, star, mu;  // The basis, its Gram-Schmidt vectors, and their coefficients.
  std::vector<double> row_norm, height;  // |row| and |star|^2
  std::vector<double> x_max;             // Every collision has |coefficient of row i| <= x_max[i].
};

}  // namespace multilat
