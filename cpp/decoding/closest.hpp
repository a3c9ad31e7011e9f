// Decoding as a closest-vector search, for long words over small alphabets.
//
// Every one-hot x lies at squared distance k(1 - 1/a) from the point whose entries are all 1/a. The
// lattice holds (x, weight * Ax), so the words with given matches m are its points at just that
// distance from (1/a, weight * m). They are enumerated (Schnorr and Euchner 1994) in doubles, and
// each is rechecked in integers. To say that there is no word, or no second one, the radius is
// widened by a bound on every rounding error, which docs/exactness.md derives.
#pragma once

#include <optional>

#include "checking/lattice/frame.hpp"
#include "decoding/decoder.hpp"

namespace multilat {

class ClosestDecoder : public Decoder {
 public:
  ClosestDecoder(Problem problem, Meter& meter);

  int decode(const int32_t* matches, int limit, Symbol* words, Meter& meter) const override;

 private:
  double safe_radius(const Aligned<double>& point, const Aligned<double>& outside,
                     const std::vector<double>& target, Meter& meter) const;
  void measure_errors(Meter& meter);
  int enumerate(const std::vector<double>& target, double radius, double margin,
                const int32_t* matches, int limit, Symbol* words, Meter& meter) const;
  bool accept(const std::vector<double>& x, const int32_t* matches, Symbol* words) const;

  Basis basis_;
  std::vector<int32_t> origin_, lowest_,
      highest_;     // Scores of the word of first symbols, and bounds.
  int kernel_ = 0;  // The first rows, which change no distance.
  std::optional<Frame> frame_;
  Matrix mu_;  // mu_[i][j] is row j's coefficient on Gram-Schmidt vector i.
  double skew_ = 0;
  std::vector<double> drift_;  // Of each level, for a lattice vector of length 1.
};

}  // namespace multilat
