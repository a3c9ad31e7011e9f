// A linear hash of a word's scores: each is multiplied by a random number, and all are added. So a
// word's hash is also a sum of one term for each column, and equal scores give equal hashes.
#pragma once

#include "jobs/control.hpp"
#include "problem.hpp"
#include "random.hpp"

namespace multilat {

struct ScoreHash {
  ScoreHash(const Problem& problem, Meter& meter)
      : of_rows(problem.n), of_symbols(size_t(problem.k) * (problem.a + 1)) {
    const int width = problem.a + 1;
    Random random(0);
    uint64_t total = 0;
    for (int row = problem.n - 1; row >= 0; --row) {
      meter.tick(problem.weighted() ? uint64_t(problem.k) * width : problem.k);
      // Factors that sum to zero ignore a constant added to every score.
      const uint64_t factor = of_rows[row] = problem.doubly && row == 0 ? -total : random.next();
      total += factor;
      for (int c = 0; c < problem.k; ++c) {
        if (!problem.weighted()) of_symbols[c * width + problem.word(row)[c]] += factor;
        for (int s = 0; problem.weighted() && s < problem.a; ++s)
          of_symbols[c * width + s] += factor * uint64_t(problem.weight(row, c, s));
      }
    }
  }

  std::vector<uint64_t> of_rows, of_symbols;  // The second has k rows of a + 1.
};

}  // namespace multilat
