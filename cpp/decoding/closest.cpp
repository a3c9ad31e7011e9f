#include "decoding/closest.hpp"

#include <cmath>
#include <utility>

#include "borrowed.hpp"
#include "checking/lattice/kernel.hpp"
#include "checking/lattice/reduce.hpp"

namespace multilat {
namespace {

constexpr int kWeight = 16;

int checked_length(const Problem& problem) {
  if (problem.k * problem.a + problem.n > kMostCoordinates)
    throw TooLarge("there are too many coordinates");
  return problem.k * problem.a + problem.n;
}

}  // namespace

ClosestDecoder::ClosestDecoder(Problem given, Meter& meter)
    : Decoder(std::move(given)), basis_(checked_length(problem_)) {
  const int n = problem_.n, a = problem_.a, slots = problem_.k * a;
  for (int slot = 0; slot < slots; ++slot) {
    if (slot % a == 0) continue;
    std::vector<int32_t> row(slots + n);
    row[slot] = 1, row[slot - 1] = -1;
    for (int j = 0; j < n; ++j) {
      const int c = slot / a, symbol = slot % a;
      row[slots + j] =
          kWeight * (problem_.weight(j, c, symbol) - problem_.weight(j, c, symbol - 1));
    }
    basis_.append(row.data());
  }
  origin_.resize(n), lowest_.resize(n), highest_.resize(n);
  for (int j = 0; j < n; ++j) {
    for (int c = 0; c < problem_.k; ++c) {
      int32_t low = problem_.weight(j, c, 0), high = low;
      origin_[j] += low;
      for (int s = 1; s < a; ++s)
        low = std::min(low, problem_.weight(j, c, s)),
        high = std::max(high, problem_.weight(j, c, s));
      lowest_[j] += low, highest_[j] += high;
    }
  }
  Reducer reducer(basis_, meter);
  reducer.lll(0.75), reducer.lll(0.99);
  for (int block : {10, 20, 20, 24}) reducer.bkz_tour(block);
  while (kernel_ < basis_.size() &&
         std::count(basis_[kernel_] + slots, basis_[kernel_] + slots + n, 0) == n)
    ++kernel_;
  for (int i = 0; i < basis_.size(); ++i) basis_.tighten(i);
  frame_.emplace(basis_, 0, meter);
  mu_ = frame_->mu;
  for (int i = 0; i < basis_.size(); ++i)
    for (int j = 0; j < basis_.size(); ++j) mu_[i][j] = frame_->mu[j][i];
  measure_errors(meter);
}

void ClosestDecoder::measure_errors(Meter& meter) {
  const Frame& frame = *frame_;
  skew_ = frame.skewness(frame.star.data(), frame.height, meter);
  drift_.resize(frame.size);
  for (int i = 0; i < frame.size; ++i) {
    meter.tick(uint64_t(frame.size) * (15 + frame.length / 8));
    const double q = frame.height[i];
    const double error = frame.dot_error() * std::sqrt(frame.dot(frame.star[i], frame.star[i]));
    for (int j = 0; j < frame.size; ++j) {
      const double m = j == i ? 1 : j > i ? mu_[i][j] : 0;
      drift_[i] += frame.x_max[j] *
                   (std::abs(frame.dot(frame.rows[j], frame.star[i]) - q * m) +
                    error * frame.row_norm[j] + q * std::abs(m) * gamma(frame.size + 4, 0x1p-53));
    }
  }
}

// No word with these scores has a computed squared distance above this, at any level.
double ClosestDecoder::safe_radius(const Aligned<double>& point, const Aligned<double>& outside,
                                   const std::vector<double>& target, Meter& meter) const {
  const Frame& frame = *frame_;
  meter.tick(uint64_t(frame.size) * frame.length / 2);
  const double ball = rounded_up(problem_.k * (1 - 1.0 / problem_.a)), unit = frame.dot_error();
  const double far = std::sqrt(frame.dot(point, point)),
               out = std::sqrt(frame.dot(outside, outside));
  const double longest = rounded_up(far + std::sqrt(ball));  // Bounds the word's lattice vector.
  double errors = 3 * unit * out * (far + out) + 0x1p-50 * (ball + far * out), drifts = 0,
         largest = 0;
  for (int i = 0; i < frame.size; ++i) {
    const double q = frame.height[i], norm = std::sqrt(frame.dot(frame.star[i], frame.star[i]));
    errors += 2 * longest * frame.x_max[i] *
              (std::abs(frame.dot(frame.rows[i], outside)) + unit * frame.row_norm[i] * out);
    const double seen = frame.dot(point, frame.star[i]) - frame.dot(outside, frame.star[i]);
    const double drift = longest * drift_[i] + std::abs(seen - q * target[i]) +
                         2 * unit * norm * (far + out) +
                         q * std::abs(target[i]) * gamma(frame.size + 4, 0x1p-53);
    drifts += drift * drift / q, largest = std::max(largest, longest * frame.x_max[i]);
  }
  const double inside = ball + out * out - 2 * frame.dot(point, outside) + rounded_up(errors);
  if (inside < 0) return -1;
  const double root = std::sqrt(inside * (1 + skew_)) + std::sqrt(drifts);
  if (!(drifts < 1 && errors < 1 && largest < 1e9))
    throw Imprecise("rounding errors cannot be bounded for this decoder");
  return rounded_up(root * root * (1 + gamma(frame.size + 4, 0x1p-53)));
}

int ClosestDecoder::decode(const int32_t* matches, int limit, Symbol* words, Meter& meter) const {
  const int k = problem_.k, a = problem_.a, size = basis_.size(), length = basis_.length();
  meter.tick(200 + uint64_t(size) * length / 6);
  // The lattice's origin stands for the word of first symbols.
  Aligned<double> point(padded(length));
  for (int slot = 0; slot < k * a; ++slot) point[slot] = 1.0 / a - (slot % a == 0);
  for (int j = 0; j < problem_.n; ++j) {
    if (matches[j] < lowest_[j] || matches[j] > highest_[j]) return 0;
    point[k * a + j] = kWeight * (matches[j] - origin_[j]);
  }
  Aligned<double> outside = point;
  std::vector<double> target(size);
  for (int i = size - 1; i >= 0; --i) {
    target[i] = frame_->dot(outside, frame_->star[i]) / frame_->height[i];
    kernels().add_reals(outside.data(), frame_->star[i].data(), -target[i], length);
  }
  // A word that is found is its own proof, so a first try may use any radius. One is found far
  // sooner by first looking where its projections grow evenly.
  const double radius = k * (1 - 1.0 / a) + 1.0 / 16 - frame_->dot(outside, outside);
  for (double margin : {0.08, 0.16, 0.28, 1.0})
    if (limit == 1 && (kernel_ > 24) == (margin < 1) &&
        enumerate(target, radius, margin, matches, 1, words, meter))
      return 1;
  return enumerate(target, safe_radius(point, outside, target, meter), 1, matches, limit, words,
                   meter);
}

int ClosestDecoder::enumerate(const std::vector<double>& target, double radius, double margin,
                              const int32_t* matches, int limit, Symbol* words,
                              Meter& meter) const {
  const int size = basis_.size();
  std::vector<double> x(size), centre(size), step(size), norm(size + 1), bound(size, radius);
  // sums[i][j] is the centre of level i, counting the levels from j up. stale[i] is the highest
  // level that has changed since that row was brought up to date.
  Borrowed<std::vector<double>> memory;
  std::vector<double>& sums = memory.value;
  sums.resize(size_t(size) * (size + 1));
  std::vector<int> stale(size + 1, size - 1);
  for (int i = 0; i < size; ++i) sums[i * (size + 1) + size] = target[i];

  const auto enter = [&](int i) {
    double* row = &sums[i * (size + 1)];
    for (int j = stale[i + 1]; j > i; --j) row[j] = row[j + 1] - x[j] * mu_[i][j];
    stale[i] = std::max(stale[i], stale[i + 1]);
    stale[i + 1] = std::min(i + 1, size - 1);
    x[i] = nearest(centre[i] = row[i + 1]);
    step[i] = centre[i] >= x[i] ? 1 : -1;
    if (i + 1 != kernel_ || margin >= 1) return;
    for (int level = 0; level < kernel_; ++level) {
      const double share = std::min(1.0, margin + double(kernel_ - level) / kernel_);
      bound[level] = norm[kernel_] + share * (radius - norm[kernel_]);
    }
  };
  const double* heights = frame_->height.data();
  int found = 0, i = size - 1;
  uint64_t work = 0;
  for (enter(i);; work += 8) {
    if (work > 50'000) meter.tick(std::exchange(work, 0));
    const double gap = x[i] - centre[i];
    norm[i] = norm[i + 1] + gap * gap * heights[i];
    if (norm[i] <= bound[i] && i > 0) {
      enter(--i);
      continue;
    }
    if (norm[i] <= bound[i]) {
      work += size * 20;
      if (accept(x, matches, words + found * problem_.k) && ++found == limit) break;
    } else if (++i == size) {
      break;
    }
    x[i] += step[i];
    step[i] = step[i] > 0 ? -step[i] - 1 : -step[i] + 1;
  }
  meter.tick(work + 20 * size);
  return found;
}

bool ClosestDecoder::accept(const std::vector<double>& x, const int32_t* matches,
                            Symbol* words) const {
  const int k = problem_.k, a = problem_.a;
  std::vector<int32_t> whole;
  for (double value : x) {
    if (!(std::abs(value) < 1e9)) throw Imprecise("a coefficient is too large");
    whole.push_back(int32_t(value));
  }
  Aligned<int32_t> point = basis_.combination(whole.begin());
  std::vector<Symbol> word(k);
  for (int c = 0; c < k; ++c) {
    int32_t* block = &point[c * a];
    ++block[0];
    if (std::count(block, block + a, 0) != a - 1) return false;
    word[c] = Symbol(std::max_element(block, block + a) - block);
  }
  if (!problem_.has_scores(word.data(), matches)) return false;
  std::copy(word.begin(), word.end(), words);
  return true;
}

}  // namespace multilat
