#include "lattice/tree.hpp"

#include <map>
#include <queue>

#include "lattice/kernel.hpp"
#include "random.hpp"

namespace multilat {
namespace {

constexpr int kGuessSteps = 16;

// Memory that a thread keeps between calls, since a search makes thousands of short ones. It is
// taken out while in use, in case a progress callback starts another check.
class Scratch {
 public:
  explicit Scratch(size_t bytes) : memory_(std::move(spare())) {
    if (memory_.size() < bytes) memory_.assign(bytes, 0);
  }
  ~Scratch() { spare() = std::move(memory_); }
  void* data() { return memory_.data(); }

 private:
  static Aligned<char>& spare() {
    thread_local Aligned<char> memory;
    return memory;
  }
  Aligned<char> memory_;
};

}  // namespace

LatticeTree::LatticeTree(Problem problem, Basis basis, bool precise, Meter& meter)
    : problem_(std::move(problem)), basis_(std::move(basis)) {
  if (basis_.length() != problem_.k * problem_.a || basis_.length() > kMostCoordinates ||
      basis_.size() > basis_.length())
    throw std::invalid_argument("the basis does not fit the problem");
  const Frame frame(basis_, problem_.a, meter);
  try {
    if (!precise) single_.emplace(frame, meter);
  } catch (const Imprecise&) {
    // Double precision follows.
  }
  if (!single_) double_.emplace(frame, meter);
  tabulate_guesses(frame);
}

uint64_t LatticeTree::descend(const Path& starts, int count, int from, int to, Meter& meter,
                              const Visitor& visit) const {
  struct Context {
    const Visitor& visit;
    Meter& meter;
    uint64_t node_work, leaf_work, nodes;
  } context{visit, meter, node_work(), uint64_t(to) * 4, 0};
  Scratch scratch(kernels().scratch_bytes(basis_.size() + 1, coords()));
  const Descent job{
      starts.data(),
      count,
      from,
      to,
      scratch.data(),
      &context,
      [](void* opaque, int start, const int32_t* x, double norm) {
        auto& self = *static_cast<Context*>(opaque);
        self.meter.tick(self.leaf_work);
        return self.visit(start, x, norm);
      },
      [](void* opaque, uint64_t nodes) {
        auto& self = *static_cast<Context*>(opaque);
        self.nodes += nodes;
        self.meter.tick(nodes * self.node_work);
      },
  };
  if (single_) {
    kernels().descend_single(single_->levels(), job);
  } else {
    kernels().descend_double(double_->levels(), job);
  }
  return context.nodes;
}

// Builds a leaf's vector exactly, and records it if it is a collision.
bool LatticeTree::examine(const int32_t* x, Findings& findings) const {
  const int size = basis_.size(), k = problem_.k, a = problem_.a;
  std::vector<int64_t> z(basis_.length());
  for (int t = 0; t < size; ++t) {
    if (x[t] == 0) continue;
    const int32_t* row = basis_[size - 1 - t];
    bool overflow = false;
    for (size_t j = 0; j < z.size(); ++j)
      overflow |= __builtin_add_overflow(z[j], int64_t{x[t]} * row[j], &z[j]);
    if (overflow) throw Imprecise("a lattice vector would overflow");
  }
  std::vector<Symbol> pair(2 * k);
  bool moved = false;
  for (int c = 0; c < k; ++c) {
    int ups = 0, downs = 0;
    for (int symbol = 0; symbol < a; ++symbol) {
      const int64_t entry = z[c * a + symbol];
      if (entry > 1 || entry < -1) return true;
      if (entry == 1) ++ups, pair[c] = symbol;
      if (entry == -1) ++downs, pair[k + c] = symbol;
    }
    if (ups > 1 || ups != downs) return true;
    moved |= ups > 0;
  }
  return !moved || findings.add(&pair[0], &pair[k]);
}

// No collision lies below a coefficient that is out of range.
bool LatticeTree::in_range(const Path& path) const {
  for (size_t t = 0; t < path.size(); ++t) {
    const double most = single_ ? single_->levels().x_max[t + 1] : double_->levels().x_max[t + 1];
    if (std::abs(double(path[t])) > most) return false;
  }
  return true;
}

void LatticeTree::search(const std::vector<Path>& paths, Findings& findings, Meter& meter) const {
  std::map<int, std::pair<Path, int>> by_depth;
  for (const Path& path : paths) {
    const int depth = static_cast<int>(path.size());
    if (depth > basis_.size()) throw std::invalid_argument("no such subtree");
    if (!in_range(path)) continue;
    by_depth[depth].first.insert(by_depth[depth].first.end(), path.begin(), path.end());
    ++by_depth[depth].second;
  }
  for (const auto& [depth, group] : by_depth) {
    if (findings.full()) return;
    findings.nodes += descend(group.first, group.second, depth, basis_.size(), meter,
                              [&](int, const int32_t* x, double) { return examine(x, findings); });
  }
}

// The Gaussian heuristic: a level has about as many nodes as a ball's volume over the lattice's.
// It ignores the sharper test, so it serves to compare subtrees and not to count them.
void LatticeTree::tabulate_guesses(const Frame& frame) {
  const int size = frame.size;
  std::vector<double> growth(size + 1, 2.0);  // The unit ball's volume over the one before.
  for (int m = 2; m <= size; ++m) growth[m] = 2 * std::acos(-1.0) / (m * growth[m - 1]);
  std::vector<double> density(size);
  for (int i = 0; i < size; ++i) density[i] = 1 / std::sqrt(frame.height[i]);
  guesses_.resize((size + 1) * (kGuessSteps + 1));
  for (int depth = 0; depth <= size; ++depth) {
    double radius[kGuessSteps + 1], level[kGuessSteps + 1], sum[kGuessSteps + 1];
    for (int step = 0; step <= kGuessSteps; ++step) {
      radius[step] = std::sqrt(2.0 * problem_.k * (kGuessSteps - step) / kGuessSteps);
      level[step] = sum[step] = 1;
    }
    for (int m = 1; depth + m <= size; ++m) {
      for (int step = 0; step <= kGuessSteps; ++step) {
        const double next = level[step] * growth[m] * radius[step] * density[size - depth - m];
        sum[step] += level[step] = std::clamp(next, 1e-100, 1e100);
      }
    }
    for (int step = 0; step <= kGuessSteps; ++step)
      guesses_[depth * (kGuessSteps + 1) + step] = std::log(sum[step]);
  }
}

double LatticeTree::guess(int depth, double norm) const {
  const double at = std::min(norm / (2 * problem_.k), 0.999) * kGuessSteps;
  const double* pair = &guesses_[depth * (kGuessSteps + 1) + int(at)];
  return std::exp(pair[0] + (at - int(at)) * (pair[1] - pair[0]));
}

std::vector<Path> LatticeTree::split(int count, Meter& meter) const {
  std::priority_queue<std::pair<double, Path>> open;
  open.emplace(1.0, Path{});
  while (!open.empty() && int(open.size()) < count && open.top().first > 0) {
    const Path path = open.top().second;
    open.pop();
    const int from = static_cast<int>(path.size()), to = std::min(from + 2, basis_.size());
    meter.tick(uint64_t(from + 1) * coords());
    descend(path, 1, from, to, meter, [&](int, const int32_t* x, double norm) {
      open.emplace(to == basis_.size() ? 0 : guess(to, norm), Path(x, x + to));
      return true;
    });
  }
  std::vector<Path> paths;
  for (; !open.empty(); open.pop()) paths.push_back(open.top().second);
  return paths;
}

// Follows a weighted sample down the tree, keeping each node with a probability that grows with
// its guessed size. The weights make the count of each level unbiased.
double LatticeTree::estimate(int samples, Meter& meter) const {
  constexpr int kStride = 3;
  Random random(1);
  Path nodes, children;
  std::vector<double> weights{1.0}, child_weights, sizes;
  double total = 0;
  for (int from = 0; from < basis_.size() && !weights.empty(); from += kStride) {
    const int to = std::min(from + kStride, basis_.size());
    children.clear(), child_weights.clear(), sizes.clear();
    double mass = 0;
    meter.tick(weights.size() * (from + 1) * coords() / 16);
    descend(nodes, int(weights.size()), from, to, meter,
            [&](int start, const int32_t* x, double norm) {
              children.insert(children.end(), x, x + to);
              child_weights.push_back(weights[start]);
              sizes.push_back(weights[start] * guess(to, norm));
              mass += sizes.back();
              total += weights[start] * (to - from);
              return sizes.size() < 1000 * size_t(samples);
            });
    nodes.clear(), weights.clear();
    double offset = random.uniform();
    for (size_t i = 0; i < sizes.size(); ++i) {
      const double chance =
          int(sizes.size()) <= samples ? 1 : std::min(1.0, samples * sizes[i] / mass);
      if ((offset += chance) < 1) continue;
      offset -= 1;
      nodes.insert(nodes.end(), &children[i * to], &children[i * to] + to);
      weights.push_back(std::min(child_weights[i] / chance, 1e100));
    }
  }
  return total * node_work();
}

}  // namespace multilat
