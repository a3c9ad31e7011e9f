#include "checking/lattice/tree.hpp"

#include <map>
#include <queue>

#include "arena.hpp"
#include "borrowed.hpp"
#include "checking/lattice/kernel.hpp"
#include "random.hpp"

namespace multilat {
namespace {

constexpr int kGuessSteps = 16;

// A positive `pruning` makes the walk a heuristic one, for vectors of about that squared norm.
template <class T, class W>
void walk(void (*descend)(const Levels<T, W>&, const Descent&), Levels<T, W> levels,
          const Descent& job, double pruning) {
  std::vector<T> radius;
  if (pruning > 0) {
    for (int t = 0; t < levels.count; ++t)
      radius.push_back(T(pruning * std::min(1.0, 0.03 + 1.05 * t / levels.count)));
    levels.radius = radius.data();
  }
  descend(levels, job);
}

}  // namespace

LatticeTree::LatticeTree(Problem problem, Basis basis, bool precise, Meter& meter)
    : problem_(std::move(problem)), basis_(std::move(basis)) {
  if (basis_.length() != problem_.k * problem_.a || basis_.length() > kMostCoordinates ||
      basis_.size() > basis_.length())
    throw std::invalid_argument("the basis does not fit the problem");
  for (int i = 0; i < basis_.size(); ++i) basis_.tighten(i);
  const Frame frame(basis_, problem_.a, meter);
  try {
    if (!precise) single_.emplace(frame, *path_, meter);
  } catch (const Imprecise&) {
    // Double precision follows.
  }
  if (!single_) double_.emplace(frame, *path_, meter);
  tabulate_guesses(frame);
}

uint64_t LatticeTree::descend(const Path& starts, int count, int from, int to, Meter& meter,
                              const Visitor& visit, double pruning) const {
  Borrowed<Arena> arena;
  arena.value.clear();
  struct Context {
    Arena& arena;
    const Visitor& visit;
    Meter& meter;
    uint64_t node_work, leaf_work, nodes;
  } context{
      arena.value, visit, meter, node_work(), uint64_t(to) * (to == basis_.size() ? 20 : 4), 0};
  const Descent job{
      starts.data(),
      count,
      from,
      to,
      &context,
      [](void* opaque, size_t bytes) { return static_cast<Context*>(opaque)->arena.take(bytes); },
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
    walk(path_->descend_single, single_->levels(), job, pruning);
  } else {
    walk(path_->descend_double, double_->levels(), job, pruning);
  }
  return context.nodes;
}

// Builds a leaf's vector exactly, and records it if it is a collision.
bool LatticeTree::examine(const int32_t* x, Findings& findings) const {
  const int size = basis_.size(), k = problem_.k, a = problem_.a;
  const Aligned<int32_t> z = basis_.combination(std::make_reverse_iterator(x + size));
  std::vector<Symbol> pair(2 * k);
  bool moved = false;
  for (int c = 0; c < k; ++c) {
    int ups = 0, downs = 0;
    for (int symbol = 0; symbol < a; ++symbol) {
      const int32_t entry = z[c * a + symbol];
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

// A short vector's projections mostly grow in step with their dimension, so a linear bound keeps
// many collisions in a far smaller tree (Gama, Nguyen and Regev 2010).
void LatticeTree::probe(Findings& findings, Meter& meter) const {
  if (basis_.size() == 0) return;
  const double longest = 2.2 * problem_.k;
  for (double norm = std::min(basis_.dot(0, 0), longest / 2); norm < longest; norm *= 1.08) {
    if (findings.full()) return;
    meter.tick(uint64_t(basis_.size()) * 16 * node_work());
    findings.nodes += descend(
        {}, 1, 0, basis_.size(), meter,
        [&](int, const int32_t* x, double) { return examine(x, findings); }, norm);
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
  samples = std::min(samples, 30000);  // A walk numbers its starts in 16 bits.
  Random random(1);
  Path nodes, children;
  std::vector<double> weights{1.0}, child_weights, sizes;
  double total = 0;
  for (int from = 0, to = 0, stride = 1; from < basis_.size() && !weights.empty(); from = to) {
    to = std::min(from + stride, basis_.size());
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
              return sizes.size() < 100 * size_t(samples);
            });
    // Longer strides save rebuilding the sample, where the tree grows slowly enough.
    const double growth = std::pow(double(sizes.size()) / weights.size(), 1.0 / (to - from));
    stride = growth > 3 ? 1 : growth > 1.6 ? 2 : 4;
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
