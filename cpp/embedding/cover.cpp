#include "embedding/cover.hpp"

namespace multilat {
namespace {

// Without relying on an instruction that the base processor lacks.
int count_bits(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return int(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

}  // namespace

CoverDecoder::CoverDecoder(Problem given) : problem_(std::move(given)) {
  const int n = problem_.n, k = problem_.k, a = problem_.a;
  if (k * a > kMostSlots || k > kLongestWord || int64_t{n} * k * a > 1'000'000'000)
    throw TooLarge("there are too many slots");
  length_ = (k * a + 63) / 64;
  rows_.resize(n * length_), columns_.resize(k * length_), users_.resize(k * a);
  for (int slot = 0; slot < k * a; ++slot)
    columns_[slot / a * length_ + slot / 64] |= uint64_t{1} << slot % 64;
  for (int row = 0; row < n; ++row) {
    for (int c = 0; c < k; ++c) {
      if (problem_.word(row)[c] == a) continue;
      const int slot = c * a + problem_.word(row)[c];
      rows_[row * length_ + slot / 64] |= uint64_t{1} << slot % 64;
      users_[slot].push_back(row);
    }
  }
}

// kWords is the length of a set of slots, or 0 if that is left to run time.
template <int kWords>
class CoverDecoder::Search {
 public:
  Search(const CoverDecoder& tables, int limit, std::vector<Symbol>& words, Meter& meter)
      : tables_(tables),
        k_(tables.problem_.k),
        limit_(limit),
        words_(words),
        meter_(meter),
        alive_((k_ + 1) * length(), ~uint64_t{0}),
        word_(k_, kOpen) {}

  int run(const int32_t* matches) {
    needs_.assign(matches, matches + tables_.problem_.n);
    wanting_.reserve(needs_.size());
    for (size_t row = 0; row < needs_.size(); ++row) {
      if (needs_[row] < 0) return 0;
      if (needs_[row] > 0) wanting_.push_back(int(row));
      if (needs_[row] == 0) strike(alive_.data(), &tables_.rows_[row * length()]);
    }
    branch(0);
    return found_;
  }

 private:
  static constexpr Symbol kOpen = 0xffff;

  size_t length() const { return kWords ? kWords : tables_.length_; }
  void strike(uint64_t* alive, const uint64_t* slots) const {
    for (size_t at = 0; at < length(); ++at) alive[at] &= ~slots[at];
  }

  void branch(int depth) {
    uint64_t* alive = &alive_[depth * length()];
    meter_.tick(20 + wanting_.size() * (1 + length()) + k_);
    const uint64_t* choices = nullptr;
    int fewest = INT32_MAX;
    const auto fits = [&](const uint64_t* slots, int need) {
      int spare = -need;
      for (size_t at = 0; at < length(); ++at) spare += count_bits(alive[at] & slots[at]);
      if (spare < fewest) fewest = spare, choices = slots;
      return spare >= 0;
    };
    for (int row : wanting_)
      if (needs_[row] && !fits(&tables_.rows_[row * length()], needs_[row])) return;
    for (int c = 0; c < k_; ++c)
      if (word_[c] == kOpen && !fits(&tables_.columns_[c * length()], 1)) return;
    if (!choices) {
      words_.insert(words_.end(), word_.begin(), word_.end());
      ++found_;
      return;
    }
    // One of the first `fewest` + 1 choices must be taken. Each is barred from those after it.
    for (size_t at = 0; at < length(); ++at) {
      for (uint64_t bits; (bits = alive[at] & choices[at]);) {
        if (fewest-- < 0 || found_ >= limit_) return;
        alive[at] ^= bits & -bits;
        take(int(at * 64) + __builtin_ctzll(bits), depth);
      }
    }
  }

  void take(int slot, int depth) {
    const int column = slot / tables_.problem_.a;
    uint64_t* alive = &alive_[(depth + 1) * length()];
    std::copy_n(alive - length(), length(), alive);
    strike(alive, &tables_.columns_[column * length()]);
    for (int row : tables_.users_[slot])
      if (--needs_[row] == 0) strike(alive, &tables_.rows_[row * length()]);
    word_[column] = Symbol(slot - column * tables_.problem_.a);
    branch(depth + 1);
    word_[column] = kOpen;
    for (int row : tables_.users_[slot]) ++needs_[row];
  }

  const CoverDecoder& tables_;
  const int k_, limit_;
  std::vector<Symbol>& words_;
  Meter& meter_;
  std::vector<uint64_t> alive_;  // A set of slots for each depth.
  std::vector<Symbol> word_;
  std::vector<int32_t> needs_, wanting_;
  int found_ = 0;
};

int CoverDecoder::decode(const int32_t* matches, int limit, std::vector<Symbol>& words,
                         Meter& meter) const {
  meter.tick(100 + problem_.n * length_);
  if (length_ == 2) return Search<2>(*this, limit, words, meter).run(matches);
  if (length_ == 3) return Search<3>(*this, limit, words, meter).run(matches);
  return Search<0>(*this, limit, words, meter).run(matches);
}

}  // namespace multilat
