#include "lattice/frame.hpp"

#include <cmath>

namespace multilat {

double reach(const double* v, int blocks, int symbols) {
  double sum = 0;
  for (int block = 0; block < blocks; ++block, v += symbols) {
    double high = v[0], low = v[0];
    for (int s = 1; s < symbols; ++s) high = std::max(high, v[s]), low = std::min(low, v[s]);
    sum += high - low;
  }
  return rounded_up(sum);
}

Frame::Frame(const Basis& basis, int symbols, Meter& meter)
    : size(basis.size()),
      length(basis.length()),
      blocks(length / symbols),
      symbols(symbols),
      rows(size, Aligned<double>(padded(length))),
      mu(size, Aligned<double>(size)) {
  for (int i = 0; i < size; ++i) {
    meter.tick(uint64_t(i + 1) * (20 + length / 3));
    std::copy_n(basis[i], length, rows[i].begin());
    Aligned<double> v = rows[i];
    for (int j = 0; j < i; ++j) {
      mu[i][j] = dot(v, star[j]) / height[j];
      if (mu[i][j] != 0) kernels().add_reals(v.data(), star[j].data(), -mu[i][j], length);
    }
    row_norm.push_back(std::sqrt(dot(rows[i], rows[i])));
    height.push_back(dot(v, v));
    star.push_back(std::move(v));
    if (!(height[i] > 0x1p-40)) throw Imprecise("the basis is too skewed");
  }
  bound_coefficients(meter);
}

// With d an approximate dual basis, <z, d_i> = x_i + sum over j of x_j (<b_j, d_i> - [i = j]).
void Frame::bound_coefficients(Meter& meter) {
  Matrix dual(size, Aligned<double>(padded(length)));
  double residual = 0, widest = 0;
  x_max.resize(size);
  for (int i = size - 1; i >= 0; --i) {
    meter.tick(uint64_t(size) * (20 + length / 4));
    kernels().add_reals(dual[i].data(), star[i].data(), 1 / height[i], length);
    for (int j = i + 1; j < size; ++j)
      if (mu[j][i] != 0) kernels().add_reals(dual[i].data(), dual[j].data(), -mu[j][i], length);
    const double error = dot_error() * std::sqrt(dot(dual[i], dual[i]));
    double sum = 0;
    for (int j = 0; j < size; ++j)
      sum += std::abs(dot(rows[j], dual[i]) - (i == j)) + error * row_norm[j];
    if (!(rounded_up(sum) <= 0.5)) throw Imprecise("the dual basis is too inaccurate");
    residual = std::max(residual, sum);
    x_max[i] = reach(dual[i].data(), blocks, symbols);
    widest = std::max(widest, x_max[i]);
  }
  for (double& bound : x_max) bound = std::floor(rounded_up(bound + 2 * residual * widest));
}

}  // namespace multilat
