// Decoding a weighted block whose columns, or some of them, show in its scores modulo some numbers.
// structure/digits.py finds those columns. The block has no collision, and scores that no word has
// may give any word.
#pragma once

#include "decoding/decoder.hpp"

namespace multilat {

struct Digits {
  std::vector<int32_t> columns;   // In the order of reading, and then the core's.
  std::vector<int32_t> moduli;    // n for each column that is read. 0 stands for equality.
  std::vector<int32_t> divisors;  // What is left of each score is this times the core's.
};

class DigitDecoder : public Decoder {
 public:
  // `core` decodes the other columns, if there are any, and must outlive this.
  DigitDecoder(Problem problem, Digits digits, const Decoder* core);

  int decode(const int32_t* scores, int limit, Symbol* words, Meter& meter) const override;

 private:
  struct Test {
    int32_t row, modulus;
    uint64_t factor;
  };
  static uint64_t term(const Test& test, int32_t score);

  Digits digits_;
  const Decoder* core_;
  std::vector<std::vector<Test>> tests_;
  std::vector<uint64_t> hashes_;  // Of each symbol's residues.
  std::vector<int32_t> changes_;  // Each symbol's n weights, less those of the column's first.
  std::vector<int32_t> origin_;   // The scores of the word of first symbols.
};

}  // namespace multilat
