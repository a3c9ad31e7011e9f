#include "decoding/stage.hpp"

namespace multilat {

Stage::Stage(size_t n, const Problem& part, std::vector<int32_t> equations, size_t side)
    : n(n),
      k(part.k),
      side(side),
      height(side ? equations.size() / (2 * side) : 0),
      equations_(std::move(equations)),
      part_(part) {
  const auto beyond = [n](int32_t word) { return size_t(word) >= n; };
  if (part_.n > n || std::any_of(equations_.begin(), equations_.end(), beyond))
    throw std::invalid_argument("a word is out of range");
}

void Stage::combine(const int32_t* left, int32_t* scores) const {
  const int32_t* words = equations_.data();
  for (size_t row = 0; row < height; ++row, words += 2 * side) {
    uint32_t sum = 0;
    for (size_t at = 0; at < side; ++at) sum += uint32_t(left[words[at]]) - left[words[side + at]];
    scores[row] = int32_t(sum);
  }
}

void Stage::settle(const Symbol* symbols, size_t count, int32_t* left, Meter& meter) const {
  constexpr size_t kBatch = 32;
  const size_t needed = part_.n;
  const int32_t columns = int32_t(k);
  int32_t starts[kBatch];
  for (size_t i = 0; i < kBatch; ++i) starts[i] = int32_t(i * k);
  std::vector<Symbol> distances(kBatch * needed);
  for (size_t first = 0; first < count; first += kBatch) {
    const size_t size = std::min(kBatch, count - first);
    part_.fill(symbols + first * k, size * k, starts, size, distances.data(), meter);
    for (size_t i = 0; i < size; ++i, left += n)
      for (size_t row = 0; row < needed; ++row) left[row] += distances[i * needed + row] - columns;
  }
}

}  // namespace multilat
