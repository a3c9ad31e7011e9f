// Decoding by meeting in the middle, for short words and weighted blocks.
//
// A table holds every way to fill the first columns, under the hash of its scores. The other
// columns are filled in every way, and what they leave of the scores is looked up. The hash is
// linear, so no word is missed, and every hit is compared in full.
#pragma once

#include "decoding/decoder.hpp"
#include "hashing.hpp"

namespace multilat {

class TableDecoder : public Decoder {
 public:
  static constexpr uint64_t kMostEntries = 1 << 18, kMostProbes = 1 << 26;
  TableDecoder(Problem problem, Meter& meter);

  int decode(const int32_t* scores, int limit, Symbol* words, Meter& meter) const override;

 private:
  struct Entry {
    uint32_t tag, number;  // The hash's low half, and the first columns' bits over a 1.
  };

  // Steps to the next filling of some columns, and keeps its hash. False after the last.
  bool advance(Symbol* word, int from, int to, uint64_t& hash) const;
  uint64_t of_zeros(int from, int to) const;

  ScoreHash hash_;
  int tabled_ = 0, shift_ = 62, bits_ = 0;
  std::vector<Entry> entries_;
};

}  // namespace multilat
