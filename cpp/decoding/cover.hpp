// Decoding by propagation, for large alphabets.
//
// A word chooses one slot, a column and a symbol, in each column. Each landmark must be matched by
// a given number of them. One that needs no more matches strikes out all its slots, and the search
// branches on the landmark with the fewest slots to spare. It is all in integers.
#pragma once

#include "decoding/decoder.hpp"

namespace multilat {

class CoverDecoder : public Decoder {
 public:
  static constexpr int kMostSlots = 1 << 14, kLongestWord = 1000;
  explicit CoverDecoder(Problem problem);

  int decode(const int32_t* matches, int limit, Symbol* words, Meter& meter) const override;

 private:
  template <int kWords>
  class Search;

  size_t length_;                            // Of a set of slots, in 64-bit words.
  std::vector<uint64_t> rows_, columns_;     // The slots of each landmark, and of each column.
  std::vector<std::vector<int32_t>> users_;  // The landmarks of each slot.
};

}  // namespace multilat
