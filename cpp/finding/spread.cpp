#include "finding/spread.hpp"

#include <cmath>

#include "random.hpp"

namespace multilat {

std::vector<Symbol> spread_words(int n, int k, int a, uint64_t steps, uint64_t seed, Meter& meter) {
  if (n < 1 || k < 1 || a < 2 || a > 32767 || n > 10000 || k > 10000)
    throw std::invalid_argument("the set's shape is out of range");
  Random random(seed);
  std::vector<std::vector<Symbol>> columns(k, std::vector<Symbol>(n));
  std::vector<int> agreements(size_t(n) * n);
  for (auto& column : columns) {
    meter.tick(uint64_t(n) * n);
    for (int row = 0; row < n; ++row) column[row] = row % a;
    for (int row = n - 1; row > 0; --row) std::swap(column[row], column[random.below(row + 1)]);
    for (int i = 0; i < n; ++i)
      for (int j = 0; j < n; ++j) agreements[i * n + j] += column[i] == column[j];
  }

  // Anneals the sum of squared agreements by exchanging two symbols of a column.
  for (uint64_t step = 0; step < steps; ++step) {
    meter.tick(20 + n);
    auto& column = columns[random.below(k)];
    const int i = random.below(n), j = random.below(n);
    const Symbol first = column[i], second = column[j];
    if (first == second) continue;
    int *row_i = &agreements[i * n], *row_j = &agreements[j * n], change = 0;
    for (int other = 0; other < n; ++other) {
      const int shift = (column[other] == second) - (column[other] == first);
      change += shift * (row_i[other] - row_j[other] + shift);
    }
    change += 2 * (k - row_i[j] - 1);  // Rows i and j themselves do not change their agreement.
    const double temperature = 0.05 + 0.6 * (1 - double(step) / steps);
    if (change > 0 && random.uniform() >= std::exp(-change / temperature)) continue;
    for (int other = 0; other < n; ++other) {
      const int shift = (column[other] == second) - (column[other] == first);
      if (shift == 0 || other == i || other == j) continue;
      agreements[other * n + i] = row_i[other] += shift;
      agreements[other * n + j] = row_j[other] -= shift;
    }
    std::swap(column[i], column[j]);
  }

  std::vector<Symbol> words(size_t(n) * k);
  for (int row = 0; row < n; ++row)
    for (int c = 0; c < k; ++c) words[row * k + c] = columns[c][row];
  return words;
}

}  // namespace multilat
