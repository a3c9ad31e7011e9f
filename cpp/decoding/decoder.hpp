// What every decoder does.
#pragma once

#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

class Decoder {
 public:
  explicit Decoder(Problem problem) : problem_(std::move(problem)) {}
  virtual ~Decoder() = default;

  const Problem& problem() const { return problem_; }
  // Counts, up to `limit`, the words that have these scores, and writes them to `words`.
  virtual int decode(const int32_t* scores, int limit, Symbol* words, Meter& meter) const = 0;

 protected:
  const Problem problem_;
};

}  // namespace multilat
