#include "finding/repair.hpp"

#include <cmath>

#include "finding/shift.hpp"
#include "random.hpp"
#include "simd/dispatch.hpp"

namespace multilat {

CollisionList::CollisionList(int k, int a, std::vector<Symbol> pairs, std::vector<int32_t> offsets,
                             int order)
    : k_(k),
      a_(a),
      order_(order),
      count_(offsets.size()),
      length_(padded(int(count_ / 64) + 1)),
      pairs_(std::move(pairs)),
      offsets_(std::move(offsets)) {
  if (k < 1 || k > 10000 || a < 2 || a > 32767 || pairs_.size() != count_ * 2 * k)
    throw std::invalid_argument("the collisions' shape is out of range");
  if (order < 1 || order > std::min(a, 8) || (order > 1 && a > 64))
    throw std::invalid_argument("the shift's order is out of range");
  if (order > 1) tabulate_orbits();
  int widest = 0;
  for (int32_t offset : offsets_) {
    if (offset < -k || offset > k) throw std::invalid_argument("an offset is out of range");
    widest = std::max(widest, std::abs(offset));
  }
  while ((1 << planes_) <= k + widest) ++planes_;
  first_.resize(length_ * k * a), second_.resize(length_ * k * a);
  start_.resize(length_ * planes_), exists_.resize(length_);
  for (size_t z = 0; z < count_; ++z) {
    const uint64_t bit = uint64_t{1} << z % 64;
    const Symbol *u = &pairs_[z * 2 * k], *v = u + k;
    for (int c = 0; c < k; ++c) {
      if (u[c] >= a || v[c] >= a) throw std::invalid_argument("a symbol is outside the alphabet");
      if (u[c] == v[c]) continue;
      first_[(c * a + u[c]) * length_ + z / 64] |= bit;
      second_[(c * a + v[c]) * length_ + z / 64] |= bit;
    }
    for (int plane = 0; plane < planes_; ++plane)
      if (uint32_t(-offsets_[z]) >> plane & 1) start_[plane * length_ + z / 64] |= bit;
    exists_[z / 64] |= bit;
  }
}

void CollisionList::tabulate_orbits() {
  matches_.resize(a_ * a_), ones_ = 0;
  for (int times = 0, digit = 1; times < order_; ++times, digit = uint16_t(digit * 23)) {
    ones_ += digit;
    for (int s = 0; s < a_; ++s) matches_[shifted(s, times, order_, a_) * a_ + s] += digit;
  }
  kinds_.resize(1 << 16), closers_.resize(a_ * a_);
  for (int u = 0; u < a_; ++u) {
    for (int v = 0; v < a_; ++v) {
      for (int s = 0; s < a_; ++s) {
        uint8_t& kind = kinds_[uint16_t(matches_[v * a_ + s] - matches_[u * a_ + s])];
        if (!kind)
          kind = uint8_t(closers_.size() / (a_ * a_)), closers_.resize((kind + 1) * a_ * a_);
        closers_[(kind * a_ + u) * a_ + v] |= uint64_t{1} << s;
      }
    }
  }
}

void CollisionList::mark_unresolved(const Symbol* word, Bits& unresolved) const {
  std::vector<size_t> rows(k_);
  Bits other(order_ > 1 ? length_ : 0);
  for (int times = 0; times < order_; ++times) {
    for (int c = 0; c < k_; ++c) rows[c] = (c * a_ + shifted(word[c], times, order_, a_)) * length_;
    kernels().zero_tallies({first_.data(), second_.data(), rows.data(), k_, start_.data(), planes_,
                            length_, times ? other.data() : unresolved.data()});
    for (size_t at = 0; times && at < length_; ++at) unresolved[at] &= other[at];
  }
}

class CollisionList::Search {
 public:
  Search(const CollisionList& list, std::vector<Symbol> words, const RepairOptions& options)
      : list_(list),
        options_(options),
        k_(list.k_),
        random_(options.seed),
        words_(std::move(words)),
        unresolved_(words_.size() / k_, Bits(list.length_)),
        extra_(list.count_),
        stamp_(list.count_),
        cost_(list.a_) {
    for (size_t j = 0; j < unresolved_.size(); ++j)
      list_.mark_unresolved(&words_[j * k_], unresolved_[j]);
  }

  size_t run(std::vector<Symbol>& best, Meter& meter) {
    const int m = static_cast<int>(unresolved_.size());
    for (uint64_t visit = 0; visit < options_.visits && fewest_ > 0; ++visit) {
      const int j = random_.below(m);
      Symbol* word = &words_[j * k_];
      temperature_ = float(options_.hot + (options_.cold - options_.hot) * visit / options_.visits);
      gather(j, visit);
      const std::vector<Symbol> before(word, word + k_);
      size_t left = std::count(gaps_.begin(), gaps_.end(), 0);
      // The given words count only if they are perfect: the caller wants to move on from them.
      if (left == 0) fewest_ = 0;
      for (int move = 0; move < options_.moves && fewest_ > 0; ++move) {
        meter.tick(40 + 4 * list_.a_ + 3 * list_.order_ * gaps_.size());
        left = redraw(word, random_.below(k_));
        if (left > fewest_ || (left > 0 && visit < options_.visits / 2)) continue;
        fewest_ = left;
        best = words_;
      }
      for (size_t i = 0; i < gaps_.size(); ++i)
        if (gaps_[i] == 0) extra_[members_[i]] += float(options_.weighting);
      meter.tick(list_.length_ * (m + k_) / 2 + gaps_.size() * (20 + 2 * k_));
      if (!std::equal(word, word + k_, before.begin())) list_.mark_unresolved(word, unresolved_[j]);
      if (left == 0) best = words_;
    }
    return fewest_;
  }

 private:
  // Collects the collisions that every word but j leaves, a column to a row.
  void gather(int j, uint64_t visit) {
    common_ = list_.exists_;
    for (size_t other = 0; other < unresolved_.size(); ++other) {
      if (int(other) == j) continue;
      uint64_t* common = common_.data();
      const uint64_t* bits = unresolved_[other].data();
      for (size_t at = 0, end = list_.length_; at < end; ++at) common[at] &= bits[at];
    }
    members_.clear();
    for (size_t at = 0; at < list_.length_; ++at)
      for (uint64_t bits = common_[at]; bits; bits &= bits - 1)
        members_.push_back(uint32_t(at * 64 + __builtin_ctzll(bits)));
    const size_t size = members_.size();
    symbols_.resize(2 * k_ * size), gaps_.resize(size), weights_.resize(size);
    const Symbol* word = &words_[j * k_];
    for (size_t i = 0; i < size; ++i) {
      const uint32_t z = members_[i];
      const Symbol* pair = &list_.pairs_[size_t(z) * 2 * k_];
      int gap = -list_.offsets_[z] * int16_t(list_.ones_);
      for (int c = 0; c < k_; ++c) {
        symbols_[2 * c * size + i] = pair[c], symbols_[(2 * c + 1) * size + i] = pair[k_ + c];
        gap += score(pair[c], pair[k_ + c], word[c]);
      }
      gaps_[i] = int16_t(gap);
      // Extra weight fades with the visits since it was last looked at.
      if (extra_[z] > 0) extra_[z] *= kMemory / (kMemory + float(uint32_t(visit) - stamp_[z]));
      if (extra_[z] < 1e-3f) extra_[z] = 0;
      stamp_[z] = uint32_t(visit);
      weights_[i] = 1 + extra_[z];
    }
  }

  // Returns how many of the gathered collisions are then unresolved.
  size_t redraw(Symbol* word, int column) {
    const size_t size = gaps_.size();
    const Symbol *u = symbols_.data() + 2 * column * size, *v = u + size;
    int16_t* gaps = gaps_.data();
    // Costs are relative to a symbol that matches neither word of any pair.
    std::fill(cost_.begin(), cost_.end(), 0.0f);
    list_.order_ > 1 ? price_orbit(u, v, word[column]) : price_word(u, v, word[column]);
    const float least = *std::min_element(cost_.begin(), cost_.end());
    float total = 0;
    for (float& cost : cost_) {
      const float exponent = (least - cost) / temperature_;
      cost = total += exponent < -12 ? 0 : std::exp(exponent);
    }
    const float draw = float(random_.uniform()) * total;
    Symbol chosen = 0;
    while (chosen + 1 < list_.a_ && cost_[chosen] <= draw) ++chosen;
    word[column] = chosen;
    uint32_t left = 0;
    if (list_.order_ > 1) {
      for (size_t i = 0; i < size; ++i) left += (gaps[i] += score(u[i], v[i], chosen)) == 0;
    } else {
      for (size_t i = 0; i < size; ++i)
        left += (gaps[i] += (u[i] == chosen) - (v[i] == chosen)) == 0;
    }
    return left;
  }

  int score(Symbol u, Symbol v, Symbol own) const {
    if (list_.order_ == 1) return (u == own) - (v == own);
    return list_.matches_[u * list_.a_ + own] - list_.matches_[v * list_.a_ + own];
  }

  // These take the old symbol out of the gaps, and add up the cost of each new one.
  void price_word(const Symbol* u, const Symbol* v, Symbol old) {
    const size_t size = gaps_.size();
    int16_t* gaps = gaps_.data();
    for (size_t i = 0; i < size; ++i) gaps[i] -= (u[i] == old) - (v[i] == old);
    for (size_t i = 0; i < size; ++i) {
      const float weight = u[i] == v[i] ? 0 : weights_[i];
      cost_[u[i]] += weight * float((gaps[i] == -1) - (gaps[i] == 0));
      cost_[v[i]] += weight * float((gaps[i] == 1) - (gaps[i] == 0));
    }
  }

  void price_orbit(const Symbol* u, const Symbol* v, Symbol old) {
    const int a = list_.a_;
    for (size_t i = 0; i < gaps_.size(); ++i) {
      const uint16_t gap = gaps_[i] -= score(u[i], v[i], old);
      const uint64_t closers = list_.closers_[(list_.kinds_[gap] * a + u[i]) * a + v[i]];
      const float weight = gap ? weights_[i] : -weights_[i];
      for (uint64_t bits = gap ? closers : ~closers << (64 - a) >> (64 - a); bits; bits &= bits - 1)
        cost_[__builtin_ctzll(bits)] += weight;
    }
  }

  static constexpr float kMemory = 1000;  // Visits.

  const CollisionList& list_;
  const RepairOptions options_;
  const int k_;
  Random random_;
  float temperature_ = 1;
  size_t fewest_ = std::numeric_limits<size_t>::max();
  std::vector<Symbol> words_, symbols_;
  std::vector<Bits> unresolved_;
  Bits common_;
  std::vector<float> extra_, weights_;
  std::vector<uint32_t> stamp_, members_;
  std::vector<int16_t> gaps_;
  std::vector<float> cost_;
};

size_t CollisionList::repair(std::vector<Symbol>& words, const RepairOptions& options,
                             Meter& meter) const {
  if (words.empty() || words.size() % k_ || options.visits < 1 || options.moves < 1 ||
      !(options.hot > 0 && options.cold > 0) || *std::max_element(words.begin(), words.end()) >= a_)
    throw std::invalid_argument("the words or options are out of range");
  return Search(*this, words, options).run(words, meter);
}

}  // namespace multilat
