// Decoding by propagation, for large alphabets.
//
// A word chooses one slot, a column and a symbol, in each column. Each landmark must be matched by
// a given number of them. One that needs no more matches strikes out all its slots, and the search
// branches on the landmark with the fewest slots to spare. It is all in integers.
#pragma once

#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

class CoverDecoder {
 public:
  static constexpr int kMostSlots = 1 << 14, kLongestWord = 1000;
  explicit CoverDecoder(Problem problem);

  const Problem& problem() const { return problem_; }
  // Counts, up to `limit`, the words that match each landmark so often, and appends them to
  // `words`.
  int decode(const int32_t* matches, int limit, std::vector<Symbol>& words, Meter& meter) const;

 private:
  template <int kWords>
  class Search;

  Problem problem_;
  size_t length_;                            // Of a set of slots, in 64-bit words.
  std::vector<uint64_t> rows_, columns_;     // The slots of each landmark, and of each column.
  std::vector<std::vector<int32_t>> users_;  // The landmarks of each slot.
};

}  // namespace multilat
