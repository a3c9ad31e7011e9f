#include "decoding/cover.hpp"

#include "borrowed.hpp"

namespace multilat {
namespace {

// Without relying on an instruction that the base processor lacks.
int count_bits(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return int(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

struct Memory {
  std::vector<uint64_t> alive;  // A set of slots for each depth.
  std::vector<Symbol> word;
  std::vector<int32_t> needs, wanting;
};

}  // namespace

CoverDecoder::CoverDecoder(Problem given) : Decoder(std::move(given)) {
  const int n = problem_.n, k = problem_.k, a = problem_.a;
  problem_.require_words();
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
  Search(const CoverDecoder& tables, int limit, Symbol* words, Meter& meter)
      : tables_(tables), k_(tables.problem_.k), limit_(limit), words_(words), meter_(meter) {}

  int run(const int32_t* matches) {
    const int n = tables_.problem_.n;
    own_.alive.resize((k_ + 1) * length()), own_.wanting.resize(n + 1);
    own_.word.assign(k_, kOpen), own_.needs.assign(matches, matches + n);
    uint64_t* alive = own_.alive.data();
    std::fill_n(alive, length(), ~uint64_t{0});
    int lowest = 0;
    for (int row = 0; row < n; ++row) {
      const uint64_t unmatched = -uint64_t{matches[row] == 0};
      for (size_t at = 0; at < length(); ++at) alive[at] &= ~(slots(row)[at] & unmatched);
      own_.wanting[wanted_] = row;
      wanted_ += matches[row] > 0, lowest = std::min(lowest, matches[row]);
    }
    if (lowest == 0) branch(0, 0);
    return found_;
  }

 private:
  static constexpr Symbol kOpen = 0xffff;

  size_t length() const { return kWords ? kWords : tables_.length_; }
  const uint64_t* slots(int row) const { return &tables_.rows_[row * length()]; }

  // The scan for a forced choice goes on from where the last one was found.
  void branch(int depth, int next) {
    uint64_t* alive = &own_.alive[depth * length()];
    const uint64_t* choices = nullptr;
    int fewest = INT32_MAX, scanned = 0;
    const auto weigh = [&](const uint64_t* among, int need) {
      int spare = -need;
      for (size_t at = 0; at < length(); ++at) spare += count_bits(alive[at] & among[at]);
      if (spare < fewest) fewest = spare, choices = among;
    };
    for (; scanned < wanted_ && fewest > 0; ++scanned) {
      const int row = own_.wanting[next];
      next = next + 1 == wanted_ ? 0 : next + 1;
      if (own_.needs[row]) weigh(slots(row), own_.needs[row]);
    }
    for (int c = 0; c < k_ && fewest > 0; ++c, ++scanned)
      if (own_.word[c] == kOpen) weigh(&tables_.columns_[c * length()], 1);
    meter_.tick(30 + scanned * 2 * length());
    if (!choices) {
      std::copy(own_.word.begin(), own_.word.end(), words_ + k_ * found_++);
      return;
    }
    // One of the first `fewest` + 1 choices must be taken. Each is barred from those after it.
    for (size_t at = 0; at < length(); ++at) {
      for (uint64_t bits; (bits = alive[at] & choices[at]);) {
        if (fewest-- < 0 || found_ >= limit_) return;
        alive[at] ^= bits & -bits;
        take(int(at * 64) + __builtin_ctzll(bits), depth, next);
      }
    }
  }

  void take(int slot, int depth, int next) {
    const int column = slot / tables_.problem_.a;
    const uint64_t* before = &own_.alive[depth * length()];
    uint64_t* alive = &own_.alive[(depth + 1) * length()];
    for (size_t at = 0; at < length(); ++at)
      alive[at] = before[at] & ~tables_.columns_[column * length() + at];
    for (int row : tables_.users_[slot]) {
      const uint64_t met = -uint64_t{--own_.needs[row] == 0};
      for (size_t at = 0; at < length(); ++at) alive[at] &= ~(slots(row)[at] & met);
    }
    own_.word[column] = Symbol(slot - column * tables_.problem_.a);
    branch(depth + 1, next);
    if (found_ >= limit_) return;
    own_.word[column] = kOpen;
    for (int row : tables_.users_[slot]) ++own_.needs[row];
  }

  const CoverDecoder& tables_;
  const int k_, limit_;
  Symbol* words_;
  Meter& meter_;
  Borrowed<Memory> memory_;
  Memory& own_ = memory_.value;
  int wanted_ = 0, found_ = 0;
};

int CoverDecoder::decode(const int32_t* matches, int limit, Symbol* words, Meter& meter) const {
  meter.tick(100 + problem_.n * length_);
  if (length_ == 2) return Search<2>(*this, limit, words, meter).run(matches);
  if (length_ == 3) return Search<3>(*this, limit, words, meter).run(matches);
  return Search<0>(*this, limit, words, meter).run(matches);
}

}  // namespace multilat
