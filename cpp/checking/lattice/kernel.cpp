#include "checking/lattice/kernel.hpp"

#include <tuple>

#include "checking/lattice/frame.hpp"
#include "checking/lattice/reduce.hpp"

namespace multilat {
namespace {

constexpr double kLongest =
    200;  // A squared norm past this calls for reduction before the next cut.

Basis zero_sum_blocks(const Problem& problem) {
  const int length = problem.k * problem.a;
  Basis basis(length);
  std::vector<int32_t> row(length);
  for (int j = 0; j < length; ++j) {
    if (j % problem.a == 0) continue;
    row[j - 1] = 1, row[j] = -1;
    basis.append(row.data());
    row[j - 1] = row[j] = 0;
  }
  return basis;
}

int64_t matches(const Problem& problem, int landmark, const int32_t* row) {
  int64_t sum = 0;
  if (problem.weighted()) {
    const size_t length = size_t(problem.k) * problem.a;
    const int32_t* weights = &problem.weights[landmark * length];
    for (size_t j = 0; j < length; ++j) sum += int64_t{weights[j]} * row[j];
    return sum;
  }
  const Symbol* word = problem.word(landmark);
  for (int c = 0; c < problem.k; ++c)
    if (word[c] < problem.a) sum += row[c * problem.a + word[c]];
  return sum;
}

// Keeps the sublattice on which a landmark's equation holds. Returns the largest squared norm of
// a row that changed.
double cut(Basis& basis, const Problem& problem, int landmark, Meter& meter) {
  struct Entry {
    int row;
    int64_t value;
    double norm;
  };
  std::vector<Entry> open;
  meter.tick(uint64_t(basis.size() + 1) * (20 + problem.k));
  for (int i = 0; i < basis.size(); ++i) {
    const int64_t value =
        matches(problem, landmark, basis[i]) - (problem.doubly ? matches(problem, 0, basis[i]) : 0);
    if (value != 0) open.push_back({i, value, basis.dot(i, i)});
  }
  double longest = 0;
  while (open.size() > 1) {
    meter.tick(open.size() * (40 + basis.length() / 3));
    // Reduce the largest value by the next largest, which keeps the multipliers small.
    std::sort(open.begin(), open.end(), [](const Entry& x, const Entry& y) {
      return std::make_tuple(std::abs(x.value), x.norm, x.row) <
             std::make_tuple(std::abs(y.value), y.norm, y.row);
    });
    for (size_t i = open.size() - 1; i > 0; --i) {
      size_t pivot = i - 1;
      while (pivot > 0 && std::abs(open[pivot - 1].value) == std::abs(open[pivot].value)) --pivot;
      const int64_t times = open[i].value / open[pivot].value;
      basis.add(open[i].row, open[pivot].row, -times);
      open[i].value -= times * open[pivot].value;
      open[i].norm = basis.dot(open[i].row, open[i].row);
      longest = std::max(longest, open[i].norm);
    }
    const auto solved = [](const Entry& entry) { return entry.value == 0; };
    open.erase(std::remove_if(open.begin(), open.end(), solved), open.end());
  }
  if (!open.empty()) basis.remove(open[0].row);
  return longest;
}

// Drops the rows that no collision uses, when a tall last row suggests that there are some.
void drop_unused(Basis& basis, const Reducer& reducer, int symbols, Meter& meter) {
  const int blocks = basis.length() / symbols;
  if (basis.size() == 0 || reducer.squared_height(basis.size() - 1) < 2 * blocks) return;
  const Frame frame(basis, symbols, meter);
  for (int i = basis.size() - 1; i >= 0; --i)
    if (frame.x_max[i] == 0) basis.remove(i);
}

void reduce(Basis& basis, int symbols, double delta, Meter& meter) {
  Reducer reducer(basis, meter);
  reducer.lll(delta);
  drop_unused(basis, reducer, symbols, meter);
}

}  // namespace

Basis kernel_basis(const Problem& problem, Meter& meter) {
  if (problem.k * problem.a > kMostCoordinates)
    throw std::invalid_argument("too many coordinates for a lattice");
  Basis basis = zero_sum_blocks(problem);
  double tolerated = kLongest;
  for (int landmark = 0; landmark < problem.n && basis.size() > 0; ++landmark) {
    if (cut(basis, problem, landmark, meter) <= tolerated) continue;
    reduce(basis, problem.a, 0.9, meter);
    for (int i = 0; i < basis.size(); ++i) tolerated = std::max(tolerated, 8 * basis.dot(i, i));
  }
  reduce(basis, problem.a, 0.99, meter);
  return basis;
}

void improve(Basis& basis, int symbols, int block, int tours, Meter& meter, bool whole) {
  Reducer reducer(basis, meter);
  for (int tour = 0; tour < tours; ++tour) reducer.bkz_tour(block), reducer.dual_tour(block);
  if (!whole) drop_unused(basis, reducer, symbols, meter);
}

}  // namespace multilat
