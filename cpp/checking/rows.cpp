#include "checking/rows.hpp"

#include <deque>

#include "random.hpp"

namespace multilat {
namespace {

constexpr int kBarred = 1 << 29;  // Taken off a gain, this leaves it below any real one.
constexpr int kOpen = -1;

struct Choice {
  int side;  // 0 for u, 1 for v
  int column, symbol;
};

int sign(int value) { return (value > 0) - (value < 0); }

}  // namespace

class RowsTree::State {
 public:
  State(const RowsTree& tree, int constant, Meter& meter)
      : problem_(tree.problem_),
        holders_(tree.holders_),
        meter_(meter),
        k_(problem_.k),
        width_(problem_.a + 1),
        residual_(problem_.n),
        score_(k_ * width_),
        bar_(2 * k_ * width_),
        slots_(2 * k_, kOpen),
        best_(2 * k_),
        needed_(2 * k_) {
    meter_.tick(uint64_t(k_) * (width_ + problem_.n));
    for (int slot = 0; slot < 2 * k_; ++slot) bar_[slot * width_ + problem_.a] = kBarred;
    for (int row = 0; row < problem_.n; ++row) shift(row, -constant);
  }

  // Appends this node's branches to `choices_`, and returns whether the node is a collision.
  bool branch() {
    const uint64_t work = 50 + k_ * (20 + width_) + problem_.n;
    meter_.tick(work + violated_ * k_);
    if (violated_ > 0) {
      if (measure_gains()) branch_on_landmark();
      return false;
    }
    for (int c = 0; c < k_; ++c) {
      if ((slots_[c] == kOpen) == (slots_[k_ + c] == kOpen)) continue;
      branch_on_slot(slots_[c] == kOpen ? 0 : 1, c);
      return false;
    }
    for (int c = 0; c < k_; ++c)
      if (slots_[c] == kOpen) branch_on_slot(0, c);
    return placed_ > 0;
  }

  int branches() const { return static_cast<int>(choices_.size()); }

  // Moves for good to a child of the node on which `branch` was last called.
  void enter(int index) {
    if (index < 0 || index >= branches()) throw std::invalid_argument("no such subtree");
    for (int earlier = 0; earlier < index; ++earlier) exclude(choices_[earlier]);
    place(choices_[index]);
    choices_.clear();
  }

  void follow(const Path& path, size_t length) {
    for (size_t depth = 1; depth < length; ++depth) branch(), enter(path[depth]);
  }

  // Returns whether to go on.
  bool search(Findings& findings, bool descendants) {
    ++findings.nodes;
    const size_t first = choices_.size(), mark = trail_.size();
    if (branch() && !report(findings)) return false;
    for (size_t at = first; descendants && at < choices_.size(); ++at) {
      const Choice choice = choices_[at];
      const size_t before = trail_.size();
      place(choice);
      if (!search(findings, true)) return false;
      lift(choice);
      unbar(before);
      exclude(choice);
    }
    choices_.resize(first);
    unbar(mark);
    return true;
  }

 private:
  int cell(int side, int column, int symbol) const {
    return (side * k_ + column) * width_ + symbol;
  }
  int gain(int side, int column, int symbol) const {
    const int score = score_[column * width_ + symbol];
    return (side ? score : -score) - bar_[cell(side, column, symbol)];
  }

  void bar(int at) {
    if (bar_[at]) return;
    bar_[at] = kBarred;
    trail_.push_back(at);
  }
  void unbar(size_t mark) {
    for (; trail_.size() > mark; trail_.pop_back()) bar_[trail_.back()] = 0;
  }
  // At the root of Az = 0, barring both sides makes z's first non-zero entry +1.
  void exclude(Choice choice) {
    bar(cell(choice.side, choice.column, choice.symbol));
    if (placed_ == 0 && violated_ == 0) bar(cell(1 - choice.side, choice.column, choice.symbol));
  }

  void shift(int row, int step) {
    const int before = residual_[row], after = residual_[row] += step;
    total_ += std::abs(after) - std::abs(before);
    violated_ += (after != 0) - (before != 0);
    const int change = sign(after) - sign(before);
    if (change == 0) return;
    const Symbol* word = problem_.word(row);
    for (int c = 0; c < k_; ++c) score_[c * width_ + word[c]] += change;
  }
  void place(Choice choice) {
    slots_[choice.side * k_ + choice.column] = choice.symbol;
    bar(cell(1 - choice.side, choice.column, choice.symbol));
    ++placed_;
    const auto& rows = holders_[choice.column * width_ + choice.symbol];
    meter_.tick(2 * rows.size() * k_);
    for (int row : rows) shift(row, choice.side ? -1 : 1);
  }
  void lift(Choice choice) {
    slots_[choice.side * k_ + choice.column] = kOpen;
    --placed_;
    for (int row : holders_[choice.column * width_ + choice.symbol])
      shift(row, choice.side ? 1 : -1);
  }

  // Sets the least gain that a symbol needs in each slot, and returns whether the bound is met.
  bool measure_gains() {
    int64_t surplus = -total_;
    for (int c = 0; c < k_; ++c) {
      for (int side = 0; side < 2; ++side) {
        int best = 0;
        if (slots_[side * k_ + c] == kOpen) {
          const int *score = &score_[c * width_], *bar = &bar_[cell(side, c, 0)];
          const int direction = side ? 0 : -1;
          best = -kBarred;
          for (int s = 0; s < width_ - 1; ++s)
            best = std::max(best, (score[s] ^ direction) - direction - bar[s]);
        }
        best_[side * k_ + c] = best;
      }
      const bool empty = slots_[c] == kOpen && slots_[k_ + c] == kOpen;
      const int both = best_[c] + best_[k_ + c];
      if (!empty && both < -kBarred / 2) return false;
      needed_[c] = needed_[k_ + c] = empty ? std::max(both, 0) : both;
      surplus += needed_[c];
    }
    if (surplus < 0) return false;
    for (int slot = 0; slot < 2 * k_; ++slot) {
      const int64_t needed = int64_t{needed_[slot]} - best_[slot < k_ ? slot + k_ : slot - k_];
      needed_[slot] =
          slots_[slot] != kOpen ? kBarred : int(std::max<int64_t>(needed - surplus, -kBarred / 2));
    }
    return true;
  }

  bool viable(int side, int column, int symbol) const {
    return gain(side, column, symbol) >= needed_[side * k_ + column];
  }

  void branch_on_landmark() {
    int chosen = 0, fewest = k_ + 1;
    for (int row = 0; row < problem_.n; ++row) {
      if (residual_[row] == 0) continue;
      const Symbol* word = problem_.word(row);
      int options = 0;
      for (int c = 0; c < k_; ++c) options += viable(residual_[row] > 0, c, word[c]);
      const int spare = options - std::abs(residual_[row]);
      if (spare < 0) return;
      if (spare < fewest) chosen = row, fewest = spare;
    }
    const Symbol* word = problem_.word(chosen);
    const int side = residual_[chosen] > 0;
    // |r| of the options are needed, so the first one used is among the first `fewest` + 1.
    for (int c = 0; fewest >= 0; ++c)
      if (viable(side, c, word[c])) choices_.push_back({side, c, word[c]}), --fewest;
  }

  void branch_on_slot(int side, int column) {
    for (int symbol = 0; symbol < problem_.a; ++symbol)
      if (!bar_[cell(side, column, symbol)]) choices_.push_back({side, column, symbol});
  }

  bool report(Findings& findings) {
    meter_.tick(uint64_t(problem_.n) * k_);
    std::vector<Symbol> pair(2 * k_);
    for (int slot = 0; slot < 2 * k_; ++slot) pair[slot] = slots_[slot] == kOpen ? 0 : slots_[slot];
    return findings.add(&pair[0], &pair[k_]);
  }

  const Problem& problem_;
  const std::vector<std::vector<int>>& holders_;
  Meter& meter_;
  const int k_, width_;
  int placed_ = 0, violated_ = 0;
  int64_t total_ = 0;  // |r|_1
  std::vector<int> residual_, score_, bar_, slots_, best_, needed_, trail_;
  std::vector<Choice> choices_;
};

RowsTree::RowsTree(Problem problem) : problem_(std::move(problem)) {
  problem_.require_words();
  if (problem_.k > kLongestWord || problem_.n >= kBarred / 8)
    throw std::invalid_argument("the problem is too large for the rows method");
  holders_.resize(problem_.k * (problem_.a + 1));
  for (int row = 0; row < problem_.n; ++row)
    for (int c = 0; c < problem_.k; ++c)
      holders_[c * (problem_.a + 1) + problem_.word(row)[c]].push_back(row);
}

void RowsTree::search(const std::vector<Path>& paths, Findings& findings, Meter& meter) const {
  const int largest = problem_.doubly ? problem_.k : 0;
  for (const Path& path : paths) {
    if (path.empty()) {
      for (int constant = 0; constant <= largest; ++constant)
        if (!State(*this, constant, meter).search(findings, true)) return;
      continue;
    }
    if (path[0] < 0 || path[0] > largest) throw std::invalid_argument("no such subtree");
    const bool descendants = path.back() != -1;
    State state(*this, path[0], meter);
    state.follow(path, path.size() - !descendants);
    if (!state.search(findings, descendants)) return;
  }
}

std::vector<Path> RowsTree::split(int count, Meter& meter) const {
  std::deque<Path> open;
  std::vector<Path> paths;
  for (int constant = 0; constant <= (problem_.doubly ? problem_.k : 0); ++constant)
    open.push_back({constant});
  for (int step = 0; !open.empty() && int(open.size()) < count && step < 4 * count; ++step) {
    Path path = std::move(open.front());
    open.pop_front();
    State state(*this, path[0], meter);
    state.follow(path, path.size());
    const bool collision = state.branch();
    path.push_back(-1);
    if (collision) paths.push_back(path);
    for (int index = 0; index < state.branches(); ++index)
      path.back() = index, open.push_back(path);
  }
  paths.insert(paths.end(), open.begin(), open.end());
  return paths;
}

double RowsTree::estimate(int samples, Meter& meter) const {
  Random random(1);
  const int constants = problem_.doubly ? problem_.k + 1 : 1;
  double total = 0;
  for (int sample = 0; sample < samples; ++sample) {
    State state(*this, sample % constants, meter);
    for (double weight = constants; weight > 0;) {
      const uint64_t before = meter.used();
      state.branch();
      const int branches = state.branches();
      if (branches > 0) state.enter(random.below(branches));
      total += weight * double(meter.used() - before);
      weight = std::min(weight * branches, 1e100);
    }
  }
  return total / std::max(samples, 1);
}

}  // namespace multilat
