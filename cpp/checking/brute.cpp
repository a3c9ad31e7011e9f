#include "checking/brute.hpp"

#include <cstdlib>
#include <memory>

#include "hashing.hpp"

namespace multilat {

void brute_force(const Problem& problem, Findings& findings, Meter& meter) {
  const int k = problem.k, a = problem.a;
  uint64_t count = 1;
  for (int c = 0; c < k; ++c)
    if ((count *= a) > kMostWords) throw std::invalid_argument("too many words for brute force");
  int bits = 1;
  while ((uint64_t{1} << bits) < count) ++bits;

  // Chains of earlier words, by 1 + their number. Untouched pages of these cost nothing.
  struct Link {
    uint32_t next, hash;
  };
  const auto release = [](uint32_t* memory) { std::free(memory); };
  const std::unique_ptr<uint32_t[], decltype(release)> heads(
      static_cast<uint32_t*>(std::calloc(size_t{1} << bits, sizeof(uint32_t))), release);
  if (!heads) throw std::bad_alloc();
  const std::unique_ptr<Link[]> links(new Link[count + 1]);

  const std::vector<uint64_t> hashes = ScoreHash(problem, meter).of_symbols;
  std::vector<Symbol> word(k), other(k);
  uint64_t hash = 0;
  for (int c = 0; c < k; ++c) hash += hashes[c * (a + 1)];
  for (uint32_t number = 1; number <= count; ++number) {
    ++findings.nodes;
    meter.tick(bits > 17 ? 60 : 10);
    uint32_t& head = heads[hash >> (64 - bits)];
    for (uint32_t earlier = head; earlier; earlier = links[earlier].next) {
      if (links[earlier].hash != uint32_t(hash)) continue;
      meter.tick(uint64_t(k) * (10 + problem.n));
      bool canonical = true;  // Each collision has one pair with symbol 0 wherever the two agree.
      for (uint32_t c = 0, rest = earlier - 1; c < uint32_t(k); ++c, rest /= a) {
        other[c] = rest % a;
        canonical &= other[c] != word[c] || word[c] == 0;
      }
      if (canonical && problem.confuses(word.data(), other.data()) &&
          !findings.add(word.data(), other.data()))
        return;
    }
    links[number] = {head, uint32_t(hash)};
    head = number;
    for (int c = 0; c < k; ++c) {
      hash -= hashes[c * (a + 1) + word[c]];
      if (++word[c] == a) word[c] = 0;
      hash += hashes[c * (a + 1) + word[c]];
      if (word[c] != 0) break;
    }
  }
}

}  // namespace multilat
