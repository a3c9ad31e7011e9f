// Chooses a few words that tell apart every pair in a list of collisions.
//
// If the list holds all collisions of some landmarks, those landmarks and these words resolve.
// The search takes one word at a time. Few collisions are left by all the other words, so it can
// afford many moves against just those: each redraws one symbol, by the heat-bath rule. A
// collision that stays unresolved gains weight, which pushes the search out of local minima.
#pragma once

#include <vector>

#include "aligned.hpp"
#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

struct RepairOptions {
  uint64_t visits;   // How many times to take up a word.
  int moves;         // Symbols redrawn on each visit.
  double hot, cold;  // The first and last temperatures, in collisions.
  double weighting;  // The weight that an unresolved collision gains on each visit.
  uint64_t seed;
};

class CollisionList {
 public:
  // `pairs` holds rows of 2k symbols. A word fails to separate a pair when it matches the first
  // `offset` times more than the second: zero, unless the set is to be doubly resolving.
  // With an `order` above 1, a word stands for its orbit under that shift, and a is at most 64.
  CollisionList(int k, int a, std::vector<Symbol> pairs, std::vector<int32_t> offsets,
                int order = 1);

  int k() const { return k_; }
  // Replaces `words` by the best found, and returns the number of collisions that those leave.
  size_t repair(std::vector<Symbol>& words, const RepairOptions& options, Meter& meter) const;

 private:
  class Search;
  using Bits = Aligned<uint64_t>;

  void mark_unresolved(const Symbol* word, Bits& unresolved) const;
  void tabulate_orbits();

  int k_, a_, order_, planes_ = 1;
  size_t count_, length_;
  std::vector<Symbol> pairs_;
  std::vector<int32_t> offsets_;
  // One bit a collision: whether its first or second word has each symbol in each column, the
  // binary digits of minus its offset, and whether it exists.
  Bits first_, second_, start_, exists_;

  // An orbit's gaps are the digits of one number, modulo 2^16. A number that is zero by accident
  // only makes a collision look unresolved.
  std::vector<uint16_t>
      matches_;  // For each two symbols: what the second's orbit scores on the first.
  uint16_t ones_ = 1;
  std::vector<uint8_t> kinds_;  // For each number: which table of `closers_` is for it, or 0.
  std::vector<uint64_t>
      closers_;  // For a number and a pair's symbols: the symbols that make it zero.
};

}  // namespace multilat
