// The question that every method answers, and the form of its answer.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <vector>

namespace multilat {

using Symbol = uint16_t;
using Path = std::vector<int32_t>;  // The name of a subtree: the choices that lead to it.

// Is there a z != 0, each block zero or a difference of two unit vectors, with Az = 0 (or, when
// `doubly`, with Az constant)? A landmark's symbol may be `a`, which matches no word's: that
// restricts a larger problem to some of its symbols.
struct Problem {
  int n, k, a;
  bool doubly;
  std::vector<Symbol> symbols;  // n rows of k

  Problem(int n, int k, int a, bool doubly, std::vector<Symbol> codes)
      : n(n), k(k), a(a), doubly(doubly), symbols(std::move(codes)) {
    if (n < 1 || k < 1 || a < 2 || a > 32767 || symbols.size() != size_t(n) * k ||
        int64_t{k} * (a + 1) > (1 << 30))
      throw std::invalid_argument("the landmarks' shape is out of range");
    for (Symbol symbol : symbols)
      if (symbol > a) throw std::invalid_argument("a symbol is outside the alphabet");
  }

  const Symbol* word(int row) const { return &symbols[size_t(row) * k]; }

  // The definition itself, in integers.
  bool confuses(const Symbol* u, const Symbol* v) const {
    int expected = 0;
    for (int row = 0; row < n; ++row) {
      const Symbol* landmark = word(row);
      int gap = 0;
      for (int c = 0; c < k; ++c) gap += (landmark[c] == u[c]) - (landmark[c] == v[c]);
      if (doubly && row == 0) expected = gap;
      if (gap != expected) return false;
    }
    return true;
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
