#include "bounds/orderly.hpp"

#include "bounds/canon.hpp"
#include "bounds/sums.hpp"

namespace multilat {

class OrderlyTree::Walk {
 public:
  Walk(const OrderlyTree& tree, uint64_t limit, uint64_t budget, Meter& meter)
      : columns_(tree.columns_),
        k_(columns_.k),
        rules_(tree.rules_),
        limit_(limit),
        budget_(budget),
        meter_(meter),
        sums_(columns_),
        canon_(columns_, tree.whole_),
        candidates_(std::min<size_t>(k_, columns_.size()) + 2) {
    for (int column = 0; column < columns_.size(); ++column) {
      const uint64_t* changes = columns_.changes(column);
      if (!std::count(changes, changes + columns_.pairs, 0)) candidates_[0].push_back(column);
    }
  }

  // Paths that follow one another share the work on their common start.
  void search(const Path& path) {
    if (harvest.count >= limit_) return;
    if (path.size() > k_) throw std::invalid_argument("no such subtree");
    if (tired()) return harvest.unfinished.push_back(path);
    if (path.empty()) return retreat(0), branch();
    retreat(std::mismatch(chosen_.begin(), chosen_.end(), path.begin(), path.end() - 1).first -
            chosen_.begin());
    const uint64_t before = meter_.used();
    for (size_t depth = chosen_.size(); depth < path.size(); ++depth) {
      const Path& open = candidates_[depth];
      const size_t at = std::find(open.begin(), open.end(), path[depth]) - open.begin();
      if (at == open.size()) throw std::invalid_argument("no such subtree");
      if (depth + 1 < path.size()) {
        if (!enter(at)) throw std::invalid_argument("no such subtree");
        continue;
      }
      replayed_ += meter_.used() - before;
      visit(at);
    }
  }

  Harvest harvest;

 private:
  bool tired() const { return harvest.nodes && meter_.used() - replayed_ >= budget_; }
  // The candidates that a node of this depth must have.
  size_t need(size_t depth) const { return rules_ & kShortage ? k_ - depth : 0; }

  void retreat(size_t depth) { chosen_.resize(depth), sums_.retreat(depth), canon_.retreat(depth); }

  void branch() {
    const size_t depth = chosen_.size();
    const Path& open = candidates_[depth];
    for (size_t at = 0; at < open.size() && at + need(depth) <= open.size(); ++at) {
      if (harvest.count >= limit_) return;
      if (symmetric() && !canon_.is_least(chosen_, open[at], meter_)) continue;
      if (!tired()) {
        visit(at);
        continue;
      }
      harvest.unfinished.push_back(chosen_);
      harvest.unfinished.back().push_back(open[at]);
    }
  }

  void visit(size_t at) {
    const size_t depth = chosen_.size();
    ++harvest.nodes;
    if (enter(at)) chosen_.size() == k_ ? record() : branch();
    retreat(depth);
  }

  bool symmetric() const {
    return canon_.depth() == chosen_.size() && chosen_.size() < Canon::kDeepest;
  }

  // Adds a candidate, and works out which of the later ones can follow. False if none of use can.
  bool enter(size_t at) {
    const size_t depth = chosen_.size(), needed = need(depth + 1);
    const bool tested = symmetric();
    const Path& open = candidates_[depth];
    Path& next = candidates_[depth + 1];
    meter_.tick(30);
    chosen_.push_back(open[at]);
    next.clear();
    if (depth + 1 < k_) {
      sums_.aim(chosen_, meter_);
      for (size_t i = at + 1; i < open.size(); ++i) {
        if (!sums_.collides(open[i], meter_)) next.push_back(open[i]);
        if (next.size() + open.size() - i - 1 < needed) return false;
      }
    }
    // With so few candidates to spare, a subtree is searched sooner than it is seen to be a repeat.
    if (!tested || (limit_ == 1 && next.size() < needed + 3)) return true;
    if (!canon_.admit(chosen_, meter_)) return false;
    if (rules_ & kStriking) canon_.strike(chosen_, next, needed, meter_);
    return next.size() >= needed;
  }

  void record() {
    ++harvest.count;
    for (int row = 0; row < columns_.n; ++row)
      for (int column : chosen_) harvest.sets.push_back(columns_.symbol(column, row));
  }

  const Columns& columns_;
  const size_t k_;
  const unsigned rules_;
  const uint64_t limit_, budget_;
  uint64_t replayed_ = 0;
  Meter& meter_;
  Sums sums_;
  Canon canon_;
  Path chosen_;
  std::vector<Path> candidates_;  // At each depth: the later columns that fit the chosen ones.
};

OrderlyTree::OrderlyTree(int n, int k, int a, bool doubly, unsigned rules, Meter& meter)
    : columns_(n, k, a, doubly, meter), rules_(rules) {
  whole_.start(columns_, rules & kPermutations, rules & kComplements && a == 2 && !doubly, meter);
}

Harvest OrderlyTree::search(const std::vector<Path>& paths, uint64_t limit, uint64_t budget,
                            Meter& meter) const {
  if (columns_.size() == 0) return {};
  Walk walk(*this, limit, budget, meter);
  for (const Path& path : paths) walk.search(path);
  return std::move(walk.harvest);
}

}  // namespace multilat
