// The arithmetic of one step of a decomposition, for a batch of words.
//
// `left` holds each word's matches with the landmarks, in the columns that are not yet known.
#pragma once

#include "embedding/distances.hpp"
#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

class Stage {
 public:
  // An equation is `side` numbers of landmarks that count +1, and as many that count -1. `part`
  // has the step's columns of the first landmarks: those that later steps still need.
  Stage(size_t n, const Problem& part, std::vector<int32_t> equations, size_t side);

  void combine(const int32_t* left, int32_t* scores) const;
  // Takes the matches of the step's symbols away.
  void settle(const Symbol* symbols, size_t count, int32_t* left, Meter& meter) const;

  const size_t n, k, side, height;

 private:
  std::vector<int32_t> equations_;
  Distances<Symbol> part_;
};

}  // namespace multilat
