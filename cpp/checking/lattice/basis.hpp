// A lattice basis in exact integers. Apart from `remove`, it changes only by unimodular steps, so
// no floating-point mistake in choosing those steps can change the lattice.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <vector>

#include "aligned.hpp"
#include "simd/dispatch.hpp"

namespace multilat {

// An integer would overflow, or rounding errors cannot be bounded. Another method must answer.
struct Imprecise : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Basis {
 public:
  static constexpr int64_t kLargest = int64_t{1} << 30;

  explicit Basis(int length) : length_(length), stride_(padded(length)) {}

  int size() const { return static_cast<int>(rows_.size()); }
  int length() const { return length_; }
  const int32_t* operator[](int i) const { return rows_[i].entries.data(); }
  double dot(int i, int j) const { return kernels().dot_integers((*this)[i], (*this)[j], stride_); }

  void append(const int32_t* entries) {
    rows_.push_back({Aligned<int32_t>(stride_), 0});
    std::copy_n(entries, length_, rows_.back().entries.begin());
    if (tighten(size() - 1) > kLargest) throw Imprecise("a basis entry is too large");
  }
  void remove(int i) { rows_.erase(rows_.begin() + i); }
  void swap(int i, int j) { std::swap(rows_[i], rows_[j]); }

  // Row i += times * row j, refused if it could overflow.
  void add(int i, int j, int64_t times) {
    const int64_t factor = std::abs(times);
    if (factor > kLargest || (rows_[i].bound + factor * rows_[j].bound > kLargest &&
                              tighten(i) + factor * tighten(j) > kLargest))
      throw Imprecise("a basis entry would overflow");
    kernels().add_integers(rows_[i].entries.data(), (*this)[j], int32_t(times), stride_);
    rows_[i].bound += factor * rows_[j].bound;
  }

  // The sum of x[i] * row i, refused if it could overflow.
  template <class Iterator>
  Aligned<int32_t> combination(Iterator x) const {
    Aligned<int32_t> sum(stride_);
    int64_t bound = 0;
    for (int i = 0; i < size(); ++i) {
      if (x[i] == 0) continue;
      if ((bound += std::abs(int64_t{x[i]}) * rows_[i].bound) > kLargest)
        throw Imprecise("a lattice vector would overflow");
      kernels().add_integers(sum.data(), (*this)[i], x[i], stride_);
    }
    return sum;
  }

  int64_t tighten(int i) {
    int32_t high = 0, low = 0;
    for (int32_t entry : rows_[i].entries) high = std::max(high, entry), low = std::min(low, entry);
    return rows_[i].bound = std::max<int64_t>(high, -int64_t{low});
  }

 private:
  struct Row {
    Aligned<int32_t> entries;
    int64_t bound;  // At least the largest magnitude of an entry.
  };

  int length_, stride_;
  std::vector<Row> rows_;
};

}  // namespace multilat
