// The question that every method answers, and the form of its answer.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <vector>

namespace multilat {

using Symbol = uint16_t;
using Path = std::vector<int32_t>;  // The name of a subtree: the choices that lead to it.

// Is there a z != 0, each block zero or a difference of two unit vectors, with Az = 0 (or, when
// `doubly`, with Az constant)? A landmark's symbol may be `a`, which matches no word's: that
// restricts a larger problem to some of its symbols.
//
// A weighted problem has any integers in A, in place of the 0s and 1s of words.
struct Problem {
  static constexpr int32_t kHeaviest = 1 << 24;

  int n, k, a;
  bool doubly;
  std::vector<Symbol> symbols;   // n rows of k, unless there are weights
  std::vector<int32_t> weights;  // n rows of k cells of a

  Problem(int n, int k, int a, bool doubly, std::vector<Symbol> codes)
      : n(n), k(k), a(a), doubly(doubly), symbols(std::move(codes)) {
    require_shape(symbols.size() == size_t(n) * k);
    for (Symbol symbol : symbols)
      if (symbol > a) throw std::invalid_argument("a symbol is outside the alphabet");
  }

  Problem(int n, int k, int a, std::vector<int32_t> cells)
      : n(n), k(k), a(a), doubly(false), weights(std::move(cells)) {
    require_shape(weights.size() == size_t(n) * k * a);
    // So a word's score fits in 25 bits, and a score of any basis row in 64.
    for (size_t at = 0; at < weights.size();) {
      int64_t total = 0;
      for (const size_t end = at + size_t(k) * a; at < end; ++at)
        total += std::abs(int64_t{weights[at]});
      if (total > kHeaviest) throw std::invalid_argument("a row's weights are too large");
    }
  }

  bool weighted() const { return !weights.empty(); }
  void require_words() const {
    if (weighted()) throw std::invalid_argument("this takes words, and not weights");
  }
  const Symbol* word(int row) const { return &symbols[size_t(row) * k]; }
  // An entry of A.
  int32_t weight(int row, int column, int symbol) const {
    const size_t cell = size_t(row) * k + column;
    return weighted() ? weights[cell * a + symbol] : symbols[cell] == symbol;
  }
  // An entry of Ax: for a landmark, the columns in which it matches x.
  int32_t score(int row, const Symbol* x) const {
    int32_t sum = 0;
    if (weighted()) {
      for (int c = 0; c < k; ++c) sum += weights[(size_t(row) * k + c) * a + x[c]];
    } else {
      for (int c = 0; c < k; ++c) sum += word(row)[c] == x[c];
    }
    return sum;
  }

  bool has_scores(const Symbol* x, const int32_t* scores) const {
    for (int row = 0; row < n; ++row)
      if (score(row, x) != scores[row]) return false;
    return true;
  }

  // The definition itself, in integers.
  bool confuses(const Symbol* u, const Symbol* v) const {
    int expected = 0;
    for (int row = 0; row < n; ++row) {
      const int gap = score(row, u) - score(row, v);
      if (doubly && row == 0) expected = gap;
      if (gap != expected) return false;
    }
    return true;
  }

 private:
  void require_shape(bool filled) const {
    if (n < 1 || k < 1 || a < 2 || a > 32767 || !filled || int64_t{k} * (a + 1) > (1 << 30))
      throw std::invalid_argument("the landmarks' shape is out of range");
  }
};

// Collisions, each as a pair of words that hold symbol 0 where they agree, the smaller word first.
class Findings {
 public:
  Findings(const Problem& problem, uint64_t limit) : problem_(problem), limit_(limit) {}

  // Rechecks the pair, and returns whether the search should go on.
  bool add(const Symbol* u, const Symbol* v) {
    const int k = problem_.k;
    int first = 0;
    while (first < k && u[first] == v[first]) ++first;
    if (first == k || !problem_.confuses(u, v))
      throw std::logic_error("a search reported a pair that the landmarks tell apart");
    if (u[first] > v[first]) std::swap(u, v);
    for (const Symbol* word : {u, v})
      for (int c = 0; c < k; ++c) pairs.push_back(u[c] == v[c] ? 0 : word[c]);
    return !full();
  }

  uint64_t count() const { return pairs.size() / (2 * size_t(problem_.k)); }
  bool full() const { return count() >= limit_; }

  std::vector<Symbol> pairs;
  uint64_t nodes = 0;

 private:
  const Problem& problem_;
  uint64_t limit_;
};

}  // namespace multilat
