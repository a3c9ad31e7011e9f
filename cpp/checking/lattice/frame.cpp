#include "checking/lattice/frame.hpp"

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

void orthogonalise(const Basis& basis, Matrix& star, Matrix& mu, std::vector<double>& height,
                   Meter& meter) {
  const Kernels& ops = kernels();
  const int size = basis.size(), length = basis.length();
  star.assign(size, Aligned<double>(padded(length)));
  mu.assign(size, Aligned<double>(padded(size)));
  height.resize(size);
  for (int i = 0; i < size; ++i) std::copy_n(basis[i], length, star[i].begin());
  for (int j = 0; j < size; ++j) {
    meter.tick(uint64_t(size - j) * (20 + length / 4));
    height[j] = ops.dot_reals(star[j].data(), star[j].data(), length);
    if (!(height[j] > 0x1p-60)) throw Imprecise("the basis is too skewed");
    const double inverse = 1 / height[j];
    for (int i = j + 1; i < size; ++i) {
      mu[i][j] = ops.dot_reals(star[i].data(), star[j].data(), length) * inverse;
      if (mu[i][j] != 0) ops.add_reals(star[i].data(), star[j].data(), -mu[i][j], length);
    }
  }
}

Frame::Frame(const Basis& basis, int symbols, Meter& meter)
    : size(basis.size()),
      length(basis.length()),
      blocks(symbols ? length / symbols : 0),
      symbols(symbols),
      rows(size, Aligned<double>(padded(length))) {
  orthogonalise(basis, star, mu, height, meter);
  for (int i = 0; i < size; ++i) {
    std::copy_n(basis[i], length, rows[i].begin());
    row_norm.push_back(std::sqrt(dot(rows[i], rows[i])));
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
    x_max[i] = symbols ? reach(dual[i].data(), blocks, symbols)
                       : rounded_up(std::sqrt(dot(dual[i], dual[i])));
    widest = std::max(widest, x_max[i]);
  }
  for (double& bound : x_max) {
    bound = rounded_up(bound + 2 * residual * widest);
    if (symbols) bound = std::floor(bound);
  }
}

double Frame::skewness(const Aligned<double>* g, const std::vector<double>& q, Meter& meter) const {
  std::vector<double> sums(size + 1), root(size), norm(size);
  for (int t = 0; t < size; ++t) {
    meter.tick(uint64_t(t + 1) * (15 + length / 8));
    root[t] = std::sqrt(q[t]);
    const double square = dot(g[t], g[t]);
    norm[t] = std::sqrt(square);
    sums[t] += (std::abs(square - q[t]) + dot_error() * square) / q[t];
    for (int s = 0; s < t; ++s) {
      const double entry = std::abs(dot(g[s], g[t])) + dot_error() * norm[s] * norm[t];
      sums[s] += entry / (root[s] * root[t]);
      sums[t] += entry / (root[s] * root[t]);
    }
  }
  return rounded_up(*std::max_element(sums.begin(), sums.end()));
}

}  // namespace multilat
