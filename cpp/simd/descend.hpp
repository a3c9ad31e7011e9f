// Enumerates lattice points, a batch of nodes at a time. Only path.cpp includes this.
//
// A node fixes the last t coefficients x of z. Its vector w = sum of y g is z's projection, so a
// collision below it needs |w|^2 = <w, z> <= sum over blocks of (max w - min w). The tables come
// with bounds that make every test here safe under rounding: see docs/exactness.md.
//
// A node owns a slot, which holds its w and its coefficients. Each level has a stack of nodes, and
// waits until it has a batch. One pass over w tests the two children nearest to the centre, and the
// nearest takes over the slot. A child also bounds its next sibling on that side, so few others
// need be built.
#pragma once

#include "simd/kernels.hpp"
#include "simd/ranges.hpp"
#include "simd/vector.hpp"

namespace multilat {
namespace {

template <class T, class W>
class Walk {
  using V = Vec<T>;
  using Sweep = Ranges<T, W>;
  static constexpr int kLanes = kBytes / sizeof(T);
  static constexpr int kEntries = kBytes / sizeof(W);
  using Factor = typename Sweep::Factor;
  using Sum = typename Sweep::Sum;
  static constexpr int kBatch = 32, kTrials = 2 * kBatch, kPadded = kTrials + kLanes,
                       kRoom = 4 * kBatch;

  // A slot is w, then the start's number and the coefficients.
  using Slot = char*;

  struct Stack {
    Slot slot[kRoom];
    T norm[kRoom];
    int size;
  };

  // Siblings to be tried, with their parents' slots, norms and centres.
  struct Trials {
    Slot slot[kTrials + 1];
    T base[kPadded], centre[kPadded], x[kPadded], step[kPadded];  // A step leads to the next one.
    Factor first[kTrials];
    int size;
  };

  struct Outcome {
    V norm;
    unsigned kept, goes_on;  // By lane. The last says that the next sibling may pass.
  };

 public:
  Walk(const Levels<T, W>& levels, const Descent& job)
      : tables_(levels),
        job_(job),
        w_bytes_(levels.width * sizeof(W)),
        slot_bytes_((w_bytes_ + (1 + job.stop_depth / kEntries) * kBytes + 63) / 64 * 64),
        levels_(allocate<Stack>(job.stop_depth - job.start_depth + 1)),
        path_(allocate<int32_t>(levels.count)),
        freed_(allocate<Slot>((job.stop_depth - job.start_depth + 2) * (kRoom + kTrials))) {
    idle_ = take();
  }

  void run() {
    const int top = job_.start_depth;
    for (int t = top; t <= job_.stop_depth; ++t) level(t).size = 0;
    for (int first = 0; first < job_.start_count && running_; first += kLanes) replay(first);
    for (int t = top; t < job_.stop_depth && running_; ++t)
      if (level(t).size > 0) expand(t, level(t).size);
    job_.report(job_.context, nodes_);
  }

 private:
  template <class Item>
  Item* allocate(size_t count) const {
    return static_cast<Item*>(job_.allocate(job_.context, count * sizeof(Item)));
  }
  Stack& level(int t) const { return levels_[t - job_.start_depth]; }
  W* history(Slot slot) const { return reinterpret_cast<W*>(slot + w_bytes_); }
  static V all(T value) { return V{} + value; }

  // The slot that was freed last is used first, since it is still in the cache.
  Slot take() {
    if (free_ > freed_) return *--free_;
    return Slot(__builtin_memset(allocate<char>(slot_bytes_), 0, slot_bytes_));
  }
  void release(Slot slot) { *free_++ = slot; }

  // The centres at level t of a vector's worth of nodes. Coefficients from t on have no weight.
  V centres(int t, const Slot* slots) const {
    const W* weights = tables_.m + size_t(t) * tables_.stride;
    Sum sums[kLanes] = {};
    for (int s = 0; s < t; s += kEntries) {
      const Vec<W> weight = load(weights + s);
      for (int i = 0; i < kLanes; ++i) sums[i] += weighed(load(history(slots[i]) + s), weight);
    }
    return __builtin_convertvector(totals<Sum>([&](int i) { return sums[i]; }), V) * tables_.m_unit;
  }

  // Pushes a sibling of the nearest child, which is in `slot`.
  [[gnu::always_inline]] void adopt(int t, const Sweep& sweep, Slot slot, Factor first, Factor own,
                                    T x, T norm) {
    const Slot child = take();
    sweep.build_sibling(slot, first, own, child);
    const W* from = history(slot);
    W* to = history(child);
    for (int s = 0; s < t; s += kEntries) store(to + s, load(from + s));
    to[t] = W(x);
    Stack& stack = level(t);
    stack.slot[stack.size] = child, stack.norm[stack.size++] = norm;
  }

  // Rebuilds some starting nodes from their coefficients, by the same steps that found them.
  void replay(int first) {
    const int top = job_.start_depth;
    const int count = job_.start_count - first < kLanes ? job_.start_count - first : kLanes;
    Slot slots[kLanes];
    for (int i = 0; i < kLanes; ++i) {
      slots[i] = take();
      __builtin_memset(slots[i], 0, w_bytes_);
      history(slots[i])[0] = W(first + i);
    }
    V norm = {};
    for (int t = 1; t <= top; ++t) {
      V x = {};
      for (int i = 0; i < count; ++i) x[i] = job_.starts[size_t(first + i) * top + t - 1];
      const V y = x + centres(t, slots);
      norm = norm + y * y * tables_.q[t];
      store(factors_, Sweep::factors(y, tables_.gain[t]));
      Sweep(tables_, t, scratch_).advance(slots, count, factors_, factors_);
      for (int i = 0; i < count; ++i) history(slots[i])[t] = W(x[i]);
    }
    Stack& stack = level(top);
    for (int i = 0; i < kLanes; ++i) {
      if (i < count) {
        stack.slot[stack.size] = slots[i], stack.norm[stack.size++] = norm[i];
      } else {
        release(slots[i]);
      }
    }
    drain(top);
  }

  void drain(int t) {
    if (t == job_.stop_depth) return deliver(t);
    while (level(t).size >= kBatch && running_) expand(t, kBatch);
  }

  void deliver(int t) {
    Stack& stack = level(t);
    for (int i = 0; i < stack.size && running_; ++i) {
      const W* xs = history(stack.slot[i]);
      for (int s = 0; s <= t; ++s) path_[s] = int32_t(xs[s]);
      running_ = job_.visit(job_.context, path_[0], path_ + 1, stack.norm[i]);
      release(stack.slot[i]);
    }
    stack.size = 0;
  }

  [[gnu::always_inline]] Outcome judge(int t, V base, V centre, V x, V step, Sum sums) const {
    const V reach = __builtin_convertvector(sums, V) * tables_.unit + tables_.slack[t];
    const V y = x + centre, pull = y * tables_.q[t], norm = base + y * pull,
            x_max = all(tables_.x_max[t]);
    const auto passes = norm <= smaller(reach, all(tables_.radius[t]));
    // Of z and -z, keep the one whose first non-zero coefficient is positive.
    const auto in_range = (x >= (base > 0 ? -x_max : V{})) & (x <= x_max);
    const auto goes_on = base + ((x + step) + centre) * pull <= reach;
    return {norm, lanes_of(passes & in_range), lanes_of(passes & goes_on)};
  }

  // Takes the last `count` nodes of level t, and pushes their children that pass.
  void expand(int t, int count) {
    step_down(t + 1, count);
    if ((nodes_ += count) >= 1024) {
      job_.report(job_.context, nodes_);
      nodes_ = 0;
    }
    drain(t + 1);
  }

  [[gnu::noinline]] void step_down(int t, int count) {
    Stack &above = level(t - 1), &stack = level(t);
    above.size -= count;
    Slot* const slots = above.slot + above.size;
    T* const bases = above.norm + above.size;
    for (int i = count; i % kLanes; ++i) slots[i] = idle_, bases[i] = 0;
    T centre[kBatch], x[kBatch], side[kBatch], norms[kTrials];
    for (int i = 0; i < count; i += kLanes) {
      const T rounder = sizeof(T) == 4 ? 0x1.8p23 : 0x1.8p52;
      const V here = centres(t, slots + i), nearest = (rounder - here) - rounder;
      const V other = nearest + here > 0 ? all(-1) : all(1);
      store(centre + i, here), store(x + i, nearest), store(side + i, other);
      store(factors_ + i, Sweep::factors(nearest + here, tables_.gain[t]));
      store(factors_ + kBatch + i, Sweep::factors((nearest + other) + here, tables_.gain[t]));
    }

    const Sweep sweep(tables_, t, scratch_);
    const uint64_t live = (uint64_t{1} << count) - 1;
    uint64_t kept = 0, seconds = 0, siblings = 0;
    for (int i = 0; i < count; i += kLanes) {
      const auto sums =
          sweep.advance(slots + i, smaller(count - i, kLanes), factors_ + i, factors_ + kBatch + i);
      const V base = load(bases + i), here = load(centre + i), nearest = load(x + i),
              other = load(side + i);
      const Outcome first = judge(t, base, here, nearest, -other, sums[0]);
      const Outcome second = judge(t, base, here, nearest + other, other, sums[1]);
      kept |= uint64_t{first.kept} << i, seconds |= uint64_t{second.kept} << i;
      siblings |= uint64_t{first.goes_on} << i | uint64_t{second.goes_on} << (kBatch + i);
      store(norms + i, first.norm), store(norms + kBatch + i, second.norm);
    }
    for (seconds &= live; seconds; seconds &= seconds - 1) {
      const int i = __builtin_ctzll(seconds);
      adopt(t, sweep, slots[i], factors_[i], factors_[kBatch + i], x[i] + side[i],
            norms[kBatch + i]);
    }
    Trials trials;
    int size = 0;
    for (siblings &= live | live << kBatch; siblings; siblings &= siblings - 1, ++size) {
      const int at = __builtin_ctzll(siblings), i = at % kBatch;
      const T step = at < kBatch ? -side[i] : side[i];
      trials.slot[size] = slots[i], trials.first[size] = factors_[i];
      trials.base[size] = bases[i], trials.centre[size] = centre[i];
      trials.x[size] = x[i] + (at < kBatch ? step : 2 * step), trials.step[size] = step;
    }
    for (trials.size = size; trials.size > 0; try_siblings(t, trials)) {
      if (stack.size + trials.size + count > kRoom) drain(t);
      if (!running_) return;
    }

    int top = stack.size;
    for (uint64_t bits = kept & live; bits; bits &= bits - 1, ++top) {
      const int i = __builtin_ctzll(bits);
      stack.slot[top] = slots[i], stack.norm[top] = norms[i];
      history(slots[i])[t] = W(x[i]);
    }
    stack.size = top;
    Slot* freed = free_;
    for (uint64_t bits = ~kept & live; bits; bits &= bits - 1)
      *freed++ = slots[__builtin_ctzll(bits)];
    free_ = freed;
  }

  // Pushes the siblings that pass, and replaces them all by the next ones that may.
  void try_siblings(int t, Trials& trials) {
    const int size = trials.size;
    trials.slot[size] = idle_;
    // Spare lanes are masked out, but rubbish there may be subnormal, which Intel's are slow on.
    for (T* lanes : {trials.base, trials.centre, trials.x, trials.step}) store(lanes + size, V{});
    for (int i = 0; i < size; i += kLanes)
      store(factors_ + i,
            Sweep::factors(load(trials.x + i) + load(trials.centre + i), tables_.gain[t]));

    const Sweep sweep(tables_, t, scratch_);
    const uint64_t live = ~uint64_t{0} >> (64 - size);
    uint64_t kept = 0, further = 0;
    T norms[kTrials];
    for (int i = 0; i < size; i += kLanes) {
      const Sum sums =
          sweep.branch(trials.slot + i, smaller(size - i, kLanes), trials.first + i, factors_ + i);
      const Outcome outcome = judge(t, load(trials.base + i), load(trials.centre + i),
                                    load(trials.x + i), load(trials.step + i), sums);
      kept |= uint64_t{outcome.kept} << i, further |= uint64_t{outcome.goes_on} << i;
      store(norms + i, outcome.norm);
    }
    for (kept &= live; kept; kept &= kept - 1) {
      const int i = __builtin_ctzll(kept);
      adopt(t, sweep, trials.slot[i], trials.first[i], factors_[i], trials.x[i], norms[i]);
    }
    int left = 0;
    for (further &= live; further; further &= further - 1, ++left) {
      const int i = __builtin_ctzll(further);
      trials.slot[left] = trials.slot[i], trials.first[left] = trials.first[i];
      trials.base[left] = trials.base[i], trials.centre[left] = trials.centre[i];
      trials.x[left] = trials.x[i] + trials.step[i], trials.step[left] = trials.step[i];
    }
    trials.size = left;
  }

  const Levels<T, W> tables_;
  const Descent job_;
  const size_t w_bytes_, slot_bytes_;
  Stack* const levels_;
  int32_t* const path_;
  Slot *const freed_, *free_ = freed_;
  Slot idle_;  // Fills the lanes past the end of a batch.
  Factor factors_[kTrials] = {};
  typename Sweep::Scratch scratch_ = {};
  uint64_t nodes_ = 0;
  bool running_ = true;
};

}  // namespace
}  // namespace multilat
