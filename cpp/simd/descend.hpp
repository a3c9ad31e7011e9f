// Enumerates lattice points with one node to a vector lane. Only path.cpp includes this.
//
// A node fixes the last t coefficients x of z. Its vector w = sum of y g is z's projection, so a
// collision below it needs |w|^2 = <w, z> <= sum over blocks of (max w - min w). The tables come
// with bounds that make every test here safe under rounding: see docs/exactness.md.
//
// Each level keeps its two latest batches, and a queue of their children that passed. A new batch
// takes its lanes from that queue, and one pass over the coordinates both builds its w from the
// parents' and tests its own three nearest children:
//
//   batches at level t   [a b c d] [e f g h]
//   queue                 b+1  d+0  d-1  e+0 | g+0 ...
//   batch at level t+1   pick(b, d, d, e) + y g
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace multilat {
namespace {

// A batch is these rows, then w, then the coefficients.
enum Row { kCentre, kNorm, kStart, kHeader };
constexpr int kQueueBytes = 64 + 8 * kBytes;

size_t batch_rows(int level, int coords) { return kHeader + coords + level; }

size_t level_offset(size_t level, int coords) {
  return level * kQueueBytes + kBytes * level * (2 * batch_rows(0, coords) + level - 1);
}

size_t scratch_bytes(int levels, int coords) {
  return level_offset(levels, coords) + levels * sizeof(int32_t);
}

template <class T, class Index>
class Walk {
  using V = Vec<T>;
  using I = Vec<Index>;
  static constexpr int kLanes = kBytes / sizeof(T);

  struct Queue {
    Index parent[4 * kLanes];
    T x[4 * kLanes];
    int size;
    int stale;   // How many of the entries refer to the older batch.
    int newest;  // Which of the two batches is the newer.
  };
  static_assert(sizeof(Queue) <= kQueueBytes);

  struct Parents {
    const V *first, *second;
    I lanes;
    V operator[](int row) const { return pick(first + row, second + row, lanes); }
  };

 public:
  Walk(const Levels<T>& levels, const Descent& job) : tables_(levels), job_(job) {}

  void run() {
    const int top = job_.start_depth;
    for (int t = top; t <= job_.stop_depth; ++t) queue(t) = {};
    for (int first = 0; first < job_.start_count && running_; first += kLanes) replay(first);
    for (int t = top; t < job_.stop_depth && running_; ++t) flush(t);
    job_.report(job_.context, nodes_);
  }

 private:
  char* memory(int t) const {
    return static_cast<char*>(job_.scratch) + level_offset(t, tables_.coords);
  }
  Queue& queue(int t) const { return *reinterpret_cast<Queue*>(memory(t)); }
  V* batch(int t, int which) const {
    return reinterpret_cast<V*>(memory(t) + kQueueBytes) + which * batch_rows(t, tables_.coords);
  }
  const T* g(int t) const { return tables_.g + size_t(t) * tables_.coords; }
  const T* m(int t) const { return tables_.m + size_t(t) * tables_.count; }
  static V all(T value) { return V{} + value; }

  V* next_batch(int t) {
    Queue& own = queue(t);
    own.stale = own.size;
    own.newest ^= 1;
    return batch(t, own.newest);
  }

  // Rebuilds the parents of some starting nodes from their coefficients, and queues those nodes.
  void replay(int first) {
    const int top = job_.start_depth, coords = tables_.coords;
    const int count = job_.start_count - first < kLanes ? job_.start_count - first : kLanes;
    V* rows = next_batch(top);
    V *w = rows + kHeader, *xs = w + coords;
    for (int row = 0; row < kHeader + coords; ++row) rows[row] = V{};
    for (int t = 0; t <= top; ++t) {
      V x = {}, centre = {};
      for (int lane = 0; lane < count && t > 0; ++lane)
        x[lane] = job_.starts[size_t(first + lane) * top + t - 1];
      for (int s = 0; s < t; ++s) centre += xs[s] * m(t)[s];
      if (t == top) {
        rows[kCentre] = centre;
        for (int lane = 0; lane < count; ++lane) rows[kStart][lane] = first + lane;
        push(t, (1u << count) - 1, x);
        break;
      }
      xs[t] = x;
      const V y = x + centre;
      rows[kNorm] += y * y * tables_.q[t];
      for (int j = 0; j < coords; ++j) w[j] += y * g(t)[j];
    }
    drain(top);
    if (queue(top).stale > 0) flush(top);
  }

  void push(int t, unsigned lanes, V x) {
    Queue& own = queue(t);
    const int base = own.newest * kLanes;
    int size = own.size;
    for (; lanes; lanes &= lanes - 1, ++size) {
      const int lane = __builtin_ctz(lanes);
      own.parent[size] = base + lane;
      own.x[size] = x[lane];
    }
    own.size = size;
  }

  void drain(int t) {
    if (t == job_.stop_depth) return deliver(t);
    while (queue(t).size >= kLanes && running_) expand(t + 1, kLanes);
  }

  void flush(int t) {
    if (queue(t).size > 0 && running_) expand(t + 1, queue(t).size);
  }

  void deliver(int t) {
    Queue& own = queue(t);
    int32_t* x = reinterpret_cast<int32_t*>(memory(tables_.count));
    for (int entry = 0; entry < own.size && running_; ++entry) {
      const V* rows = batch(t, own.parent[entry] / kLanes);
      const int lane = own.parent[entry] % kLanes;
      for (int s = 1; s < t; ++s) x[s] = int32_t(rows[kHeader + tables_.coords + s][lane]);
      x[t] = int32_t(own.x[entry]);
      const double y = own.x[entry] + rows[kCentre][lane];
      running_ = job_.visit(job_.context, int(rows[kStart][lane]), x + 1,
                            rows[kNorm][lane] + y * y * tables_.q[t]);
    }
    own.size = own.stale = 0;
  }

  // Writes w = parent + y g, and the bound `reach` of each child w + child_y g'.
  template <int kChildren>
  void sweep(int t, Parents parents, V y, V* w, const V* child_y, V* reach) const {
    const T *own = g(t - 1), *next = g(t);
    const int blocks = tables_.blocks, symbols = tables_.symbols;
    V step[kChildren], sum[kChildren];
    for (int c = 0; c < kChildren; ++c) step[c] = child_y[c], sum[c] = V{};
    const auto coordinate = [&](int j, V* child) {
      const T slope = next[j];
      const V here = parents[kHeader + j] + y * own[j];
      w[j] = here;
      for (int c = 0; c < kChildren; ++c) child[c] = here + step[c] * slope;
    };
    V child[kChildren], high[kChildren], low[kChildren];
    if (symbols == 2) {
      for (int j = 0; j < blocks; ++j) {
        coordinate(j, child);
        for (int c = 0; c < kChildren; ++c) sum[c] += magnitude(child[c]) * T{2};
      }
    } else {
      for (int block = 0, j = 0; block < blocks; ++block) {
        coordinate(j++, high);
        for (int c = 0; c < kChildren; ++c) low[c] = high[c];
        for (int symbol = 1; symbol < symbols; ++symbol) {
          coordinate(j++, child);
          for (int c = 0; c < kChildren; ++c) {
            high[c] = larger(high[c], child[c]);
            low[c] = smaller(low[c], child[c]);
          }
        }
        for (int c = 0; c < kChildren; ++c) sum[c] += high[c] - low[c];
      }
    }
    for (int c = 0; c < kChildren; ++c) reach[c] = sum[c] + tables_.slack[t];
  }

  // Removes `count` entries from the front of a queue.
  static void pop(Queue& from, int count) {
    for (int at = 0; at < 3 * kLanes; at += kLanes) {
      store(from.parent + at, load(from.parent + at + kLanes));
      store(from.x + at, load(from.x + at + kLanes));
    }
    from.size -= count;
    from.stale = from.stale > count ? from.stale - count : 0;
  }

  // Makes a batch at level t of the first `count` entries of the queue above, and queues their
  // children. Lanes past `count` hold rubbish, and are masked out.
  void expand(int t, int count) {
    Queue& above = queue(t - 1);
    const Parents parents{batch(t - 1, 0), batch(t - 1, 1), load(above.parent)};
    const V x = load(above.x);
    pop(above, count);

    V* rows = next_batch(t);
    const int history = kHeader + tables_.coords;
    const T* weights = m(t);
    V centre = x * weights[t - 1], other = {};
    for (int s = 1; s < t - 1; ++s) {
      const V earlier = parents[history + s];
      rows[history + s] = earlier;
      const V sum = other + earlier * weights[s];
      other = centre, centre = sum;  // Two chains of additions, taken in turn.
    }
    centre += other;
    rows[history + t - 1] = x;
    const V y = x + parents[kCentre];
    const V norm = parents[kNorm] + y * y * tables_.q[t - 1];
    rows[kCentre] = centre, rows[kNorm] = norm, rows[kStart] = parents[kStart];

    // The nearest integer to -centre, the next nearest, and the one on the other side.
    const T rounder = sizeof(T) == 4 ? 0x1.8p23 : 0x1.8p52, q = tables_.q[t];
    const V nearest = (rounder - centre) - rounder;
    const V side = nearest + centre > 0 ? all(-1) : all(1);
    const V child_x[3] = {nearest, nearest + side, nearest - side};
    // Of z and -z, keep the one whose first non-zero coefficient is positive.
    const V x_min = norm > 0 ? all(-tables_.x_max[t]) : V{};
    const auto in_range = [&](V value) {
      return at_most(x_min, value) & at_most(value, all(tables_.x_max[t]));
    };
    const auto in_ball = [&](V offset) {
      return at_most(norm + offset * offset * q, all(tables_.radius[t])) &
             at_most(magnitude(offset), all(tables_.y_max[t]));
    };

    V child_y[3], reach[3];
    unsigned alive[3];
    for (int c = 0; c < 3; ++c) {
      child_y[c] = child_x[c] + centre;
      alive[c] = in_ball(child_y[c]) & ((1u << count) - 1);
    }
    const int children = alive[2] ? 3 : 2;
    if (children == 3) {
      sweep<3>(t, parents, y, rows + kHeader, child_y, reach);
    } else {
      sweep<2>(t, parents, y, rows + kHeader, child_y, reach);
    }
    for (int c = 0; c < children; ++c) {
      alive[c] &= at_most(norm + child_y[c] * child_y[c] * q, reach[c]);
      push(t, alive[c] & in_range(child_x[c]), child_x[c]);
    }
    nodes_ += count;
    if (nodes_ >= 1024) {
      job_.report(job_.context, nodes_);
      nodes_ = 0;
    }
    drain(t);

    // Children further out are rare. They are held to their nearer sibling's bound.
    for (int c = 1; c < children; ++c) {
      const V step = c == 1 ? side : -side;
      V far = child_x[c];
      while (alive[c] && running_) {
        far += step;
        const V offset = far + centre;
        alive[c] &= in_ball(offset) & at_most(norm + offset * child_y[c] * q, reach[c]);
        if (!alive[c]) break;
        push(t, alive[c] & in_range(far), far);
        drain(t);
      }
    }
    if (queue(t).stale > 0) flush(t);
  }

  const Levels<T> tables_;
  const Descent job_;
  uint64_t nodes_ = 0;
  bool running_ = true;
};

}  // namespace
}  // namespace multilat
