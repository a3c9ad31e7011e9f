// Decoding as a closest-vector search, for long words over small alphabets.
//
// Every one-hot x lies at squared distance k(1 - 1/a) from the point whose entries are all 1/a. The
// lattice holds (x, weight * Ax), so the words with given matches m are its points at just that
// distance from (1/a, weight * m). They are enumerated (Schnorr and Euchner 1994) in doubles, with
// a radius that is wider by 1/16, and each is rechecked in integers.
#pragma once

#include "checking/lattice/frame.hpp"
#include "decoding/decoder.hpp"

namespace multilat {

class ClosestDecoder : public Decoder {
 public:
  ClosestDecoder(Problem problem, Meter& meter);

  int decode(const int32_t* matches, int limit, Symbol* words, Meter& meter) const override;

 private:
  int enumerate(const std::vector<double>& target, double radius, double margin,
                const int32_t* matches, int limit, Symbol* words, Meter& meter) const;
  bool accept(const std::vector<double>& x, const int32_t* matches, Symbol* words) const;

  Basis basis_;
  std::vector<int32_t> origin_, lowest_,
      highest_;     // Scores of the word of first symbols, and bounds.
  int kernel_ = 0;  // The first rows, which change no distance.
  Matrix star_, mu_;
  std::vector<double> height_;
};

}  // namespace multilat
