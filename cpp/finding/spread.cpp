#include "finding/spread.hpp"

#include <cmath>

#include "random.hpp"

namespace multilat {

std::vector<Symbol> spread_words(int n, int k, int a, bool balanced, uint64_t steps, uint64_t seed,
                                 Meter& meter) {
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

  // Anneals half the sum of (agreements - k/a)^2, by changing a symbol or exchanging two.
  for (uint64_t step = 0; step < steps; ++step) {
    meter.tick(20 + n);
    auto& column = columns[random.below(k)];
    const double temperature = 0.05 + 0.6 * (1 - double(step) / steps);
    const auto refuses = [&](double change) {
      return change > 0 && random.uniform() >= std::exp(-change / temperature);
    };
    if (!balanced && step % 2) {
      const int i = random.below(n);
      const Symbol old = column[i], fresh = Symbol((old + 1 + random.below(a - 1)) % a);
      int *row = &agreements[i * n], weighted = k, gained = 1, moved = -1;
      for (int other = 0; other < n; ++other) {
        const int shift = (column[other] == fresh) - (column[other] == old);
        weighted += shift * row[other], gained += shift, moved += shift * shift;
      }
      if (refuses(weighted - gained * double(k) / a + moved / 2.0)) continue;
      for (int other = 0; other < n; ++other)
        if (other != i)
          agreements[other * n + i] = row[other] +=
              (column[other] == fresh) - (column[other] == old);
      column[i] = fresh;
      continue;
    }
    const int i = random.below(n), j = random.below(n);
    const Symbol first = column[i], second = column[j];
    if (first == second) continue;
    int *row_i = &agreements[i * n], *row_j = &agreements[j * n], change = 0;
    for (int other = 0; other < n; ++other) {
      const int shift = (column[other] == second) - (column[other] == first);
      change += shift * (row_i[other] - row_j[other] + shift);
    }
    change += 2 * (k - row_i[j] - 1);  // Rows i and j themselves do not change their agreement.
    if (refuses(change)) continue;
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

std::vector<Symbol> spread_weights(int n, int k, int a, int pieces, double norm, uint64_t steps,
                                   uint64_t seed, Meter& meter) {
  if (n < 1 || k < 1 || a < 2 || pieces < 2 || std::max({n, k, a, pieces}) > 256)
    throw std::invalid_argument("the block's shape is out of range");
  Random random(seed);
  std::vector<Symbol> symbols(size_t(n) * k * pieces);
  std::vector<int> weights(size_t(k) * a * n), gram(size_t(n) * n);
  const auto slot = [&](int column, int symbol) {
    return &weights[size_t(column * a + symbol) * n];
  };
  const auto move = [&](int row, int* from, int* to, int sign) {
    for (int other = 0; other < n; ++other) {
      const int change = sign * (to[other] - from[other]);
      gram[row * n + other] += change, gram[other * n + row] += change;
    }
    gram[row * n + row] += 2;
    from[row] -= sign, to[row] += sign;
  };
  // At first a cell's pieces lie in pairs on one symbol, and cancel.
  for (size_t at = 0; at < symbols.size(); ++at)
    symbols[at] = at % pieces % 2 ? symbols[at - 1] : Symbol(random.below(a));

  const double scale = std::max(1.0, norm / (k * a));
  for (uint64_t step = 0; step < steps; ++step) {
    meter.tick(20 + n);
    const int row = random.below(n), column = random.below(k), piece = random.below(pieces);
    Symbol& symbol = symbols[(size_t(row) * k + column) * pieces + piece];
    const Symbol fresh = Symbol((symbol + 1 + random.below(a - 1)) % a);
    const int sign = piece % 2 ? -1 : 1, *own = &gram[row * n];
    int *from = slot(column, symbol), *to = slot(column, fresh);
    double cost = 0;
    for (int other = 0; other < n; ++other) {
      const int change = sign * (to[other] - from[other]);
      if (other != row) cost += change * (2.0 * own[other] + change);
    }
    const int growth = 2 * sign * (to[row] - from[row]) + 2;
    cost += growth * (2 * (own[row] - norm) + growth) / 2;
    const double temperature = scale * (0.1 + 1.5 * (1 - double(step) / steps));
    if (cost > 0 && random.uniform() >= std::exp(-cost / temperature)) continue;
    move(row, from, to, sign);
    symbol = fresh;
  }
  return symbols;
}

}  // namespace multilat
