#include "checking/lattice/reduce.hpp"

#include <cmath>

namespace multilat {
namespace {

constexpr int kMost = 64;  // Rows in a block.
constexpr double kDelta = 0.99;
constexpr double kWear = 1500;  // A row's share of the multipliers between two refreshes.

}  // namespace

Reducer::Reducer(Basis& basis, Meter& meter) : basis_(basis), meter_(meter) { refresh(); }

// Recomputes all Gram-Schmidt data from the exact basis, since updates let it drift.
void Reducer::refresh() {
  Matrix star;
  orthogonalise(basis_, star, mu_, r_, meter_);
  wear_ = 0;
}

void Reducer::add(int i, int j, double times) {
  if (!(std::abs(times) < Basis::kLargest)) throw Imprecise("a basis entry would overflow");
  basis_.add(i, j, static_cast<int64_t>(times));
  ops_.add_reals(mu_[i].data(), mu_[j].data(), times, j);
  mu_[i][j] += times;
  wear_ += std::abs(times);
}

void Reducer::size_reduce(int i) {
  int steps = 0;
  const double* mu = mu_[i].data();
  for (int j = i - 1; j >= 0; --j) {
    if (std::abs(mu[j]) <= 0.51) continue;
    add(i, j, -nearest(mu[j]));
    ++steps;
  }
  meter_.tick(i + steps * (30 + basis_.length() / 8));
}

// Exchanges rows i - 1 and i.
void Reducer::swap_down(int i) {
  const double mu = mu_[i][i - 1], r = r_[i] + mu * mu * r_[i - 1], back = mu * r_[i - 1] / r;
  r_[i] *= r_[i - 1] / r;
  r_[i - 1] = r;
  basis_.swap(i - 1, i);
  mu_[i - 1].swap(mu_[i]);
  mu_[i - 1][i - 1] = 0;
  mu_[i][i - 1] = back;
  for (int row = i + 1; row < basis_.size(); ++row) {
    double* pair = &mu_[row][i - 1];
    const double second = pair[0] - mu * pair[1];
    pair[0] = pair[1] + back * second;
    pair[1] = second;
  }
  meter_.tick(30 + 2 * (basis_.size() - i));
}

void Reducer::lll(int from, int to, double delta) {
  for (int i = from; i < to;) {
    if (wear_ > kWear * basis_.size()) refresh(), i = 0;
    if (i > 0) {
      if (std::abs(mu_[i][i - 1]) > 0.51) add(i, i - 1, -nearest(mu_[i][i - 1]));
      const double mu = mu_[i][i - 1];
      if (!(r_[i] > 0)) throw Imprecise("lattice reduction ran out of precision");
      if (r_[i] < (delta - mu * mu) * r_[i - 1]) {
        swap_down(i--);
        continue;
      }
      size_reduce(i);
    }
    ++i;
  }
}

// The Gram-Schmidt data of a few rows, or of their dual basis from the last row back.
struct Reducer::Block {
  Block(const Reducer& whole, int from, int to, bool dual) : size(to - from) {
    for (int i = 0; i < size; ++i) r[i] = dual ? 1 / whole.r_[to - 1 - i] : whole.r_[from + i];
    for (int i = size - 1; i >= 0; --i) {
      double* row = mu[i];
      for (int j = i + 1; j < size; ++j)
        row[j] = dual ? -whole.mu_[to - 1 - i][to - 1 - j] : whole.mu_[from + j][from + i];
      // The dual's coefficients are those of the inverse matrix.
      for (int l = size - 2; dual && l > i; --l)
        for (int j = l + 1; j < size; ++j) row[j] += row[l] * mu[l][j];
    }
  }

  int size;
  double mu[kMost][kMost], r[kMost];  // mu[i][j] is row j's coefficient on vector i.
};

// Looks for a vector shorter than the block's first. Large blocks are pruned: missing a short
// vector costs only quality.
bool Reducer::shortest(const Block& block, std::vector<double>& best) {
  const auto& [size, mu, r] = block;
  double sums[kMost][kMost + 1], x[kMost + 1] = {}, centre[kMost] = {};
  double norm[kMost + 1] = {}, step[kMost] = {}, share[kMost];
  int dirty[kMost + 1];
  for (int i = 0; i < size; ++i) {
    std::fill_n(sums[i], size + 1, 0.0);
    dirty[i] = i;
    share[i] = size < 16 ? 1 : std::min(1.0, 0.15 + 1.05 * (size - i) / size);
  }
  double radius = kDelta * r[0];
  bool found = false;
  x[0] = 1;
  uint64_t nodes = 0;
  for (int i = 0;;) {
    if (++nodes % 4096 == 0) meter_.tick(4096 * 15);
    const double y = x[i] - centre[i], length = norm[i + 1] + y * y * r[i];
    if (length < radius * share[i]) {
      if (i > 0) {
        norm[i--] = length;
        const int top = dirty[i] = std::max(dirty[i], i + 1);
        for (int j = top; j > i; --j) sums[i][j] = sums[i][j + 1] - x[j] * mu[i][j];
        if (i > 0) dirty[i - 1] = std::max(dirty[i - 1], top);
        dirty[i] = i;
        centre[i] = sums[i][i + 1];
        x[i] = nearest(centre[i]);
        step[i] = centre[i] >= x[i] ? 1 : -1;
        continue;
      }
      radius = length, found = true;
      best.assign(x, x + size);
    }
    if (++i == size) break;
    if (norm[i + 1] == 0) {
      x[i] += 1;
    } else {
      x[i] += step[i];
      step[i] = -step[i] + (step[i] > 0 ? -1 : 1);
    }
  }
  meter_.tick(nodes % 4096 * 15 + size * size);
  return found;
}

// Makes the combination x of the rows from `from` on the first of them, by Euclid's algorithm.
void Reducer::insert(int from, std::vector<double>& x) {
  for (int j = static_cast<int>(x.size()) - 1; j > 0; --j) {
    while (x[j] != 0) {
      const double times = nearest(x[j - 1] / x[j]);
      if (times != 0) add(from + j, from + j - 1, times);
      x[j - 1] -= times * x[j];
      swap_down(from + j);
      std::swap(x[j - 1], x[j]);
    }
  }
}

void Reducer::bkz_tour(int block) {
  if (block < 2 || block > kMost) throw std::invalid_argument("the block size is out of range");
  const int size = basis_.size();
  std::vector<double> x;
  int reduced = 0;
  for (int from = 0; from + 1 < size; ++from) {
    const int to = std::min(size, from + block);
    lll(reduced, to, kDelta);
    reduced = to;
    if (!shortest(Block(*this, from, to, false), x)) continue;
    insert(from, x);
    reduced = from;
  }
  lll(reduced, size, kDelta);
}

// A short dual vector, x, gives the values of an integer function on the rows. Euclid's algorithm
// leaves it non-zero on the last row alone, whose height is then as large as the vector is short.
void Reducer::dual_tour(int block) {
  if (block < 2 || block > kMost) throw std::invalid_argument("the block size is out of range");
  std::vector<double> x;
  for (int to = basis_.size(); to > 1; --to) {
    const int from = std::max(0, to - block);
    meter_.tick(uint64_t(to - from) * (to - from) * (to - from) / 12);
    if (!shortest(Block(*this, from, to, true), x)) continue;
    std::reverse(x.begin(), x.end());
    for (int j = 1; j < to - from; ++j) {
      while (x[j - 1] != 0) {
        const double times = -nearest(x[j] / x[j - 1]);
        if (times != 0) add(from + j, from + j - 1, times);
        x[j] += times * x[j - 1];
        swap_down(from + j);
        std::swap(x[j - 1], x[j]);
      }
    }
    lll(from, to, kDelta);
  }
  lll(kDelta);
}

}  // namespace multilat
