#include "finding/orbits.hpp"

#include <cmath>

#include "finding/shift.hpp"
#include "random.hpp"

namespace multilat {
namespace {

// A symbol for each orbit, in the cycle or fixed symbol that is then least crowded.
std::vector<Symbol> even_column(int orbits, int order, int a) {
  std::vector<int> uses(a);
  std::vector<Symbol> column;
  const auto crowding = [&](int symbol) {
    return symbol >= a - a % order ? (2 * uses[symbol] + 0.7) * order : 2 * uses[symbol] + 1;
  };
  for (int orbit = 0; orbit < orbits; ++orbit) {
    int best = 0;
    for (int s = 0; s < a; s += s < a - a % order ? order : 1)
      if (crowding(s) < crowding(best)) best = s;
    ++uses[best];
    column.push_back(Symbol(best));
  }
  return column;
}

class Agreements {
 public:
  Agreements(int orbits, int order, int a)
      : order_(order), a_(a), n_(orbits * order), counts_(n_ * n_), symbols_(n_), walks_(n_) {}

  // Adds or removes the agreements in one column between two orbits' words and all others.
  void count(const std::vector<Symbol>& column, int one, int other, int sign) {
    for (int word = 0; word < n_; ++word)
      symbols_[word] = shifted(column[word / order_], word % order_, order_, a_);
    for (int orbit : {one, other}) {
      for (int i = orbit * order_; i < (orbit + 1) * order_; ++i) {
        for (int j = 0; j < n_; ++j) {
          if (symbols_[j] != symbols_[i] || j == i) continue;
          counts_[i * n_ + j] += sign;
          if (j / order_ != one && j / order_ != other) counts_[j * n_ + i] += sign;
        }
      }
      if (one == other) break;
    }
  }

  void set(int i, int j, int value) { counts_[i * n_ + j] = float(value); }

  // tr G^2 / 4 - tr G^3 / 15 + tr G^4 / 80, for one word of each orbit.
  double energy() {
    double total = 0;
    for (int i = 0; i < n_; i += order_) {
      const float* row = &counts_[i * n_];
      float* walks = walks_.data();
      std::fill_n(walks, n_, 0.0f);
      for (int j = 0; j < n_; ++j) {
        const float times = row[j], *next = &counts_[j * n_];
        if (times != 0)
          for (int end = 0; end < n_; ++end) walks[end] += times * next[end];
      }
      int64_t sum = 0;
      for (int j = 0; j < n_; ++j) {
        const int64_t once = int(row[j]), twice = int(walks[j]);
        sum += 60 * once * once - 16 * once * twice + 3 * twice * twice;
      }
      total += sum / 240.0;
    }
    return total;
  }

 private:
  const int order_, a_, n_;
  std::vector<float> counts_;  // Small integers, which are exact.
  std::vector<Symbol> symbols_;
  std::vector<float> walks_;
};

}  // namespace

std::vector<Symbol> spread_orbits(int orbits, int order, int k, int a, uint64_t steps,
                                  uint64_t seed, Meter& meter) {
  if (orbits < 1 || order < 1 || order > a || orbits > 1000 / order || k < 1 || k > 100 ||
      a > 32767)
    throw std::invalid_argument("the set's shape is out of range");
  Random random(seed);
  const auto turned = [&](Symbol symbol) { return shifted(symbol, random.below(order), order, a); };
  std::vector<std::vector<Symbol>> columns(k, even_column(orbits, order, a));
  for (auto& column : columns) {
    for (int row = orbits - 1; row > 0; --row)
      std::swap(column[row], column[random.below(row + 1)]);
    for (Symbol& symbol : column) symbol = turned(symbol);
  }
  const int n = orbits * order;
  Agreements graph(orbits, order, a);
  for (int i = 0; i < n; ++i) {
    meter.tick(10 * n * k);
    for (int j = 0; j < n; ++j) {
      int agreed = 0;
      for (const auto& column : columns)
        agreed += shifted(column[i / order], i % order, order, a) ==
                  shifted(column[j / order], j % order, order, a);
      graph.set(i, j, i == j ? 0 : agreed);
    }
  }

  double energy = graph.energy();
  const double heat = std::max(1.0, double(n) * k / a / 20);
  for (uint64_t step = 0; step < steps; ++step) {
    meter.tick(uint64_t(orbits) * n * (4 + n / 16));
    auto& column = columns[random.below(k)];
    const int i = random.below(orbits), j = random.below(orbits);
    const auto put = [&](Symbol first, Symbol second) {
      graph.count(column, i, j, -1);
      column[i] = first, column[j] = second;
      graph.count(column, i, j, 1);
    };
    const Symbol first = column[i], second = column[j], fresh = turned(second);
    put(fresh, turned(first));
    const double after = graph.energy(), temperature = heat * (0.4 - 0.32 * step / steps);
    if (after <= energy || random.uniform() < std::exp((energy - after) / temperature)) {
      energy = after;
    } else {
      put(first, second);
    }
  }

  std::vector<Symbol> words(size_t(orbits) * k);
  for (int row = 0; row < orbits; ++row)
    for (int c = 0; c < k; ++c) words[row * k + c] = columns[c][row];
  return words;
}

}  // namespace multilat
