#include "finding/orbits.hpp"

#include <cmath>

#include "random.hpp"

namespace multilat {

Pattern::Pattern(int n, int k, std::vector<int> orbits, std::vector<std::vector<int>> cells,
                 std::vector<std::vector<Symbol>> options)
    : n_(n), k_(k), orbits_(std::move(orbits)), cells_(std::move(cells)), options_(std::move(options)) {
  bool valid = n >= 1 && k >= 1 && n <= 1000 && k <= 1000 && !cells_.empty() &&
               cells_.size() == options_.size();
  int64_t rows = 0;
  for (int size : orbits_) valid &= size > 0, rows += size;
  for (size_t i = 0; valid && i < cells_.size(); ++i) {
    valid = !cells_[i].empty() && !options_[i].empty() && options_[i].size() % cells_[i].size() == 0;
    for (int cell : cells_[i]) valid &= cell >= 0 && cell < n * k;
  }
  if (!valid || rows != n) throw std::invalid_argument("the pattern is malformed");
}

double Pattern::energy(const std::vector<Symbol>& table, double mean,
                       std::vector<int16_t>& agree) const {
  const int n = n_;
  int64_t sum = 0, squares = 0;
  int first = 0;
  for (int size : orbits_) {
    int16_t* counts = agree.data();
    std::fill_n(counts, n, 0);
    for (int c = 0; c < k_; ++c) {
      const Symbol *column = &table[c * n], own = column[first];
      for (int row = 0; row < n; ++row) counts[row] += column[row] == own;
    }
    int orbit_sum = 0, orbit_squares = 0;
    for (int row = 0; row < n; ++row) orbit_sum += counts[row], orbit_squares += counts[row] * counts[row];
    sum += int64_t{size} * orbit_sum, squares += int64_t{size} * orbit_squares;
    first += size;
  }
  return (squares - 2 * mean * sum) / *std::max_element(orbits_.begin(), orbits_.end());
}

std::vector<Symbol> Pattern::spread(double mean, double heat, uint64_t steps, uint64_t seed,
                                    Meter& meter) const {
  Random random(seed);
  std::vector<Symbol> table(n_ * k_);
  std::vector<int16_t> agree(n_);
  std::vector<int> chosen(cells_.size());
  const auto any_option = [&](int i) { return random.below(int(options_[i].size() / cells_[i].size())); };
  const auto fill = [&](int i, int option) {
    const Symbol* symbols = &options_[i][option * cells_[i].size()];
    for (int cell : cells_[i]) table[cell] = *symbols++;
    chosen[i] = option;
  };
  for (size_t i = 0; i < cells_.size(); ++i) fill(int(i), any_option(int(i)));

  double now = energy(table, mean, agree);
  for (uint64_t step = 0; step < steps; ++step) {
    meter.tick(100 + orbits_.size() * n_ * k_ / 4);
    // Two changes at once can keep the symbols' counts, which one alone cannot.
    const int i = random.below(int(cells_.size()));
    const int j = step % 2 ? i : random.below(int(cells_.size()));
    const int old_i = chosen[i], old_j = chosen[j];
    fill(i, any_option(i)), fill(j, any_option(j));
    const double next = energy(table, mean, agree);
    const double temperature = heat + 3 * (1 - double(step) / steps);
    if (next <= now || random.uniform() < std::exp((now - next) / temperature)) {
      now = next;
    } else {
      fill(i, old_i), fill(j, old_j);
    }
  }

  std::vector<Symbol> words(table.size());
  for (int row = 0; row < n_; ++row)
    for (int c = 0; c < k_; ++c) words[row * k_ + c] = table[c * n_ + row];
  return words;
}

}  // namespace multilat
