// The plain lattice method, for comparison: scalar doubles, LLL with deep insertions, and a
// depth-first enumeration with the same pruning test. It has no error bound, and is no proof.
// Reads n, k, a and the symbols. Prints collisions, nodes, and the seconds of both phases.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <numeric>
#include <vector>

namespace {

using Vector = std::vector<double>;
using Matrix = std::vector<Vector>;

double dot(const Vector& x, const Vector& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

void add(Vector& to, const Vector& from, double times) {
  for (size_t j = 0; j < to.size(); ++j) to[j] += times * from[j];
}

void reduce(Matrix& basis, bool deep) {
  const int size = int(basis.size());
  Matrix gram(size, Vector(size)), mu = gram, products = gram;
  Vector height(size);
  std::vector<int> valid(size), order(size);  // Rows stay put; `order` says which comes where.
  std::iota(order.begin(), order.end(), 0);
  for (int i = 0; i < size; ++i)
    for (int j = 0; j <= i; ++j) gram[i][j] = gram[j][i] = dot(basis[i], basis[j]);
  for (int at = 0; at < size;) {
    const int row = order[at];
    for (int& j = valid[row]; j < at; ++j) {
      double product = gram[row][order[j]];
      for (int l = 0; l < j; ++l) product -= mu[order[j]][l] * products[row][l];
      products[row][j] = product, mu[row][j] = product / height[j];
    }
    bool changed = false;
    for (int j = at - 1; j >= 0; --j) {
      if (std::abs(mu[row][j]) <= 0.51) continue;
      const double times = -std::round(mu[row][j]);
      add(basis[row], basis[order[j]], times);
      const double square = gram[row][row], product = gram[row][order[j]];
      add(gram[row], gram[order[j]], times);
      gram[row][row] = square + times * (product + gram[row][order[j]]);
      for (int l = 0; l < j; ++l) mu[row][l] += times * mu[order[j]][l];
      mu[row][j] += times, changed = true;
    }
    if (changed) {
      for (int i = 0; i < size; ++i) gram[i][row] = gram[row][i];
      valid[row] = 0;
      continue;
    }
    double norm = gram[row][row];
    int to = 0;
    for (; to < at && (norm >= 0.99 * height[to] || (!deep && to < at - 1)); ++to)
      norm -= mu[row][to] * products[row][to];
    height[to] = norm;
    std::rotate(order.begin() + to, order.begin() + at, order.begin() + at + 1);
    if (to < at)
      for (int& known : valid) known = std::min(known, to);
    at = to + 1;
  }
  const Matrix rows = basis;
  for (int i = 0; i < size; ++i) basis[i] = rows[order[i]];
}

void cut(Matrix& basis, const Vector& equation) {
  for (Vector values;; values.clear()) {
    int pivot = -1, open = 0;
    for (const Vector& row : basis) values.push_back(dot(row, equation));
    for (int i = 0; i < int(basis.size()); ++i) {
      open += values[i] != 0;
      if (values[i] != 0 && (pivot < 0 || std::abs(values[i]) < std::abs(values[pivot]))) pivot = i;
    }
    if (open == 1) basis.erase(basis.begin() + pivot);
    if (open <= 1) return;
    for (int i = 0; i < int(basis.size()); ++i)
      if (i != pivot) add(basis[i], basis[pivot], -std::round(values[i] / values[pivot]));
  }
}

struct Search {
  Search(const Matrix& basis, int k, int a)
      : k(k), a(a), star(basis), w(basis.size() + 1, Vector(k * a)) {
    mu.assign(basis.size(), Vector(basis.size())), x.resize(basis.size());
    for (size_t i = 0; i < basis.size(); ++i) {
      for (size_t j = 0; j < i; ++j)
        add(star[i], star[j], -(mu[j][i] = dot(star[i], star[j]) / height[j]));
      height.push_back(dot(star[i], star[i]));
    }
  }

  void descend(int level, double norm) {
    ++nodes;
    if (level < 0) return void(collisions += norm > 0.5 && is_collision());
    double centre = 0;
    for (size_t j = level + 1; j < x.size(); ++j) centre += x[j] * mu[level][j];
    const double width = std::sqrt(std::max(2 * k + 1e-6 - norm, 0.0) / height[level]);
    for (x[level] = norm > 0 ? std::ceil(-centre - width) : 0; x[level] <= width - centre;
         ++x[level]) {
      const double y = x[level] + centre, next = norm + y * y * height[level];
      const double *parent = w[level + 1].data(), *slope = star[level].data();
      double *child = w[level].data(), reach = 0;
      for (int block = 0, j = 0; block < k; ++block) {
        double high = 0, low = 0;
        for (int s = 0; s < a; ++s, ++j) {
          const double entry = child[j] = parent[j] + y * slope[j];
          high = high > entry ? high : entry, low = low < entry ? low : entry;
        }
        reach += high - low;
      }
      if (next <= reach + 1e-6) descend(level - 1, next);
    }
  }

  bool is_collision() const {
    for (int block = 0; block < k; ++block) {
      double size = 0;
      for (int s = 0; s < a; ++s) size += std::abs(w[0][block * a + s]);
      if (size > 2.5) return false;
    }
    return true;
  }

  int k, a;
  Matrix star, w, mu;
  Vector height, x;
  long nodes = 0, collisions = 0;
};

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

int main() {
  int n, k, a;
  std::cin >> n >> k >> a;
  const double started = now();
  Matrix basis;
  for (int j = 0; j < k * a; ++j) {
    if (j % a == 0) continue;
    basis.emplace_back(k * a);
    basis.back()[j] = 1, basis.back()[j - 1] = -1;
  }
  for (int row = 0, symbol; row < n; ++row) {
    Vector equation(k * a);
    for (int c = 0; c < k && std::cin >> symbol; ++c) equation[c * a + symbol] = 1;
    cut(basis, equation);
    if (std::any_of(basis.begin(), basis.end(), [](auto& b) { return dot(b, b) > 1e4; }))
      reduce(basis, false);
  }
  reduce(basis, false), reduce(basis, true);
  const double reduced = now();
  Search search(basis, k, a);
  search.descend(int(basis.size()) - 1, 0);
  std::printf("%ld %ld %f %f\n", search.collisions, search.nodes, reduced - started,
              now() - reduced);
}
