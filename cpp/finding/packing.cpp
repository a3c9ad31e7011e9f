#include "finding/packing.hpp"

#include <cstdlib>

namespace multilat {
namespace {

class Packing {
 public:
  Packing(const Candidates& given, int k, int64_t reach, Meter& meter)
      : given_(given), k_(k), meter_(meter), marks_(2 * reach + 1), zero_(&marks_[reach]) {
    zero_[0] = 1;
  }

  // Whether `chosen`, then `column`, then some of the candidates from `at` on make a block.
  bool extend(int column, const int32_t* at, const int32_t* end) {
    chosen.push_back(column);
    const int missing = k_ - int(chosen.size());
    if (missing == 0) return true;
    meter_.tick(20 + uint64_t(end - at) * 8 * given_.width);
    std::vector<int32_t> alive;
    for (; int(alive.size() + (end - at)) >= missing && at < end; ++at)
      if (!collides(column, *at)) alive.push_back(*at);
    if (int(alive.size()) >= missing) {
      const size_t before = sums_.size();
      if (missing > 1) mark(column);
      for (size_t i = 0; i + missing <= alive.size(); ++i)
        if (extend(alive[i], alive.data() + i + 1, alive.data() + alive.size())) return true;
      for (; sums_.size() > before; sums_.pop_back()) zero_[sums_.back()] = 0;
    }
    chosen.pop_back();
    return false;
  }

  std::vector<int32_t> chosen;

 private:
  const int32_t* of(int column) const { return &given_.differences[size_t(column) * given_.width]; }

  // Neither column has a marked difference, so a collision takes one from both.
  bool collides(int first, int second) const {
    for (int i = 0; i < given_.width; ++i) {
      const uint8_t* base = zero_ + of(second)[i];
      uint8_t any = 0;
      for (int j = 0; j < given_.width; ++j) any |= base[of(first)[j]] | base[-of(first)[j]];
      if (any) return true;
    }
    return false;
  }

  void mark(int column) {
    const size_t before = sums_.size();
    meter_.tick(before * 4 * given_.width);
    for (size_t i = 0; i < before; ++i)
      for (int j = 0; j < given_.width; ++j)
        for (int32_t sum : {sums_[i] + of(column)[j], sums_[i] - of(column)[j]})
          if (!zero_[sum]) zero_[sum] = 1, sums_.push_back(sum);
  }

  const Candidates& given_;
  const int k_;
  Meter& meter_;
  std::vector<uint8_t> marks_;
  uint8_t* zero_;
  std::vector<int32_t> sums_{0};
};

}  // namespace

std::vector<int32_t> pack_columns(const Candidates& given, int k, Meter& meter) {
  if (k < 1 || k > 64 || given.width < 1) throw std::invalid_argument("the shape is out of range");
  int64_t largest = 0;
  for (int32_t difference : given.differences) {
    if (difference == 0) throw std::invalid_argument("a column has a collision of its own");
    largest = std::max(largest, std::abs(int64_t{difference}));
  }
  if (largest * k >= int64_t{1} << 30) throw TooLarge("there are too many sums");
  std::vector<int32_t> all(given.differences.size() / given.width);
  for (size_t i = 0; i < all.size(); ++i) all[i] = int32_t(i);
  Packing packing(given, k, largest * k, meter);
  for (int32_t first : given.firsts) {
    if (size_t(first) >= all.size()) throw std::invalid_argument("no such candidate");
    if (packing.extend(first, all.data() + first + 1, all.data() + all.size())) break;
  }
  return packing.chosen;
}

}  // namespace multilat
