#include "decoding/digits.hpp"

#include "random.hpp"

namespace multilat {

uint64_t DigitDecoder::term(const Test& test, int32_t score) {
  const int32_t modulus = test.modulus;
  if ((modulus & (modulus - 1)) == 0) return test.factor * uint64_t(score & (modulus - 1));
  const int32_t residue = score % modulus;
  return test.factor * uint64_t(residue < 0 ? residue + modulus : residue);
}

DigitDecoder::DigitDecoder(Problem given, Digits digits, const Decoder* core)
    : Decoder(std::move(given)), digits_(std::move(digits)), core_(core) {
  const size_t n = problem_.n, k = problem_.k, a = problem_.a, count = digits_.moduli.size() / n;
  const auto within = [](const std::vector<int32_t>& values, int64_t low, int64_t high) {
    return std::all_of(values.begin(), values.end(), [=](int x) { return low <= x && x <= high; });
  };
  if (digits_.columns.size() != k || digits_.divisors.size() != n ||
      count + (core ? core->problem().k : 0) != k || (core && core->problem().n != problem_.n) ||
      !within(digits_.columns, 0, k - 1) || !within(digits_.moduli, 0, INT32_MAX) ||
      !within(digits_.divisors, 1, INT32_MAX))
    throw std::invalid_argument("the digits do not fit the block");
  for (size_t row = 0; row < n; ++row)
    origin_.push_back(problem_.score(int(row), std::vector<Symbol>(k).data()));
  tests_.resize(count), hashes_.resize(count * a), changes_.resize(count * a * n);
  Random random(0);
  for (size_t i = 0; i < count; ++i) {
    for (size_t row = 0; row < n; ++row) {
      const Test test{int32_t(row), digits_.moduli[i * n + row], random.next()};
      const auto weight = [&](size_t s) { return problem_.weight(row, digits_.columns[i], s); };
      bool telling = false;
      for (size_t s = 0; s < a; ++s) {
        const uint64_t added = term(test, changes_[(i * a + s) * n + row] = weight(s) - weight(0));
        hashes_[i * a + s] += added, telling |= added != 0;
      }
      if (telling) tests_[i].push_back(test);
    }
    std::vector<uint64_t> sorted(&hashes_[i * a], &hashes_[i * a] + a);
    std::sort(sorted.begin(), sorted.end());
    if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end())
      throw std::invalid_argument("the residues do not tell a column's symbols apart");
  }
}

int DigitDecoder::decode(const int32_t* scores, int, Symbol* words, Meter& meter) const {
  const size_t n = problem_.n, k = problem_.k, a = problem_.a, count = tests_.size();
  meter.tick(10 + count * (n + a));
  // Most blocks are small enough for the stack.
  constexpr size_t kSmall = 64;
  int32_t few_scores[kSmall];
  Symbol few_symbols[kSmall];
  std::vector<int32_t> many_scores(n > kSmall ? n : 0);
  std::vector<Symbol> many_symbols(k > kSmall ? k : 0);
  int32_t* left = n > kSmall ? many_scores.data() : few_scores;
  Symbol* rest = k > kSmall ? many_symbols.data() : few_symbols;

  for (size_t row = 0; row < n; ++row) left[row] = int32_t(uint32_t(scores[row]) - origin_[row]);
  for (size_t i = 0; i < count; ++i) {
    uint64_t hash = 0;
    for (const Test& test : tests_[i]) hash += term(test, left[test.row]);
    size_t symbol = 0;
    for (size_t s = 1; s < a; ++s) symbol |= s & -size_t{hashes_[i * a + s] == hash};
    words[digits_.columns[i]] = Symbol(symbol);
    const int32_t* changes = &changes_[(i * a + symbol) * n];
    for (size_t row = 0; row < n; ++row) left[row] = int32_t(uint32_t(left[row]) - changes[row]);
  }
  if (!core_) return 1;
  for (size_t row = 0; row < n; ++row) left[row] /= digits_.divisors[row];
  if (!core_->decode(left, 1, rest, meter)) return 0;
  for (size_t i = count; i < k; ++i) words[digits_.columns[i]] = rest[i - count];
  return 1;
}

}  // namespace multilat
