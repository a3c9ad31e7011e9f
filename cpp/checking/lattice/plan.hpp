// The enumeration's tables in precision T, and in W for the vectors, with the margins that make its
// tests safe. Names follow docs/exactness.md, which derives every bound.
#pragma once

#include <cmath>
#include <limits>
#include <type_traits>
#include <vector>

#include "checking/lattice/frame.hpp"
#include "checking/lattice/layout.hpp"

namespace multilat {

template <class T, class W>
class Plan {
 public:
  // Throws Imprecise if T or W is too coarse for this basis.
  Plan(const Frame& frame, const Kernels& path, Meter& meter)
      : count_(frame.size + 1),
        stride_((count_ + 31) / 32 * 32),
        blocks_(frame.blocks),
        symbols_(frame.symbols),
        layout_(blocks_, symbols_, path.bytes / sizeof(W)),
        g_(count_ * layout_.coordinates.size()),
        m_(size_t(count_) * stride_),
        gain_(count_, 1),
        q_(count_),
        x_max_(count_),
        slack_(count_) {
    const Matrix g = round_tables(frame, meter);
    const double skew = frame.skewness(g.data() + 1, {q_.begin() + 1, q_.end()}, meter);
    const std::vector<double> drift = drifts(frame, g, meter);

    const double diameter = std::sqrt(2.0 * blocks_), stretch = std::sqrt(1 + skew);
    const double root = diameter * stretch + drift.back();  // Bounds sqrt(S) for a collision.
    require(skew <= 0.5);
    radius_.assign(count_, above(root * root * (1 + gamma(count_ + 3, kUnit))));
    const std::vector<double> vector_error = lay_out(g, root, stretch);
    for (int t = 1; t < count_; ++t) {
      const double sum_error =
          gamma(blocks_ + 5, kUnit) * (diameter * root * stretch + vector_error[t]);
      const double norm_error = gamma(t + 3, kUnit) * root * root;
      const double margin = root * drift[t] + vector_error[t] + sum_error + norm_error;
      slack_[t] = above(margin * (1 + 2 * kUnit));
    }
    // Any slack is sound. A large one would only let the tree grow.
    require(slack_.back() <= blocks_ / 8.0);
  }

  Levels<T, W> levels() const {
    return {count_,
            stride_,
            int(layout_.coordinates.size()),
            symbols_ == 2,
            int(layout_.groups.size()),
            layout_.groups.data(),
            g_.data(),
            m_.data(),
            unit_,
            m_unit_,
            gain_.data(),
            q_.data(),
            x_max_.data(),
            slack_.data(),
            radius_.data()};
  }

 private:
  static constexpr double kUnit = std::numeric_limits<T>::epsilon() / 2;
  static constexpr bool kFixed = std::is_integral_v<W>;

  static void require(bool holds) {
    if (!holds) throw Imprecise("rounding errors cannot be bounded for this basis");
  }
  static T above(double bound) {
    require(bound < 0x1p60);
    return std::nextafter(static_cast<T>(rounded_up(bound)), std::numeric_limits<T>::infinity());
  }
  // Tiny entries become zero, so that no product underflows.
  static T rounded(double value) {
    require(std::abs(value) < 0x1p40);
    return std::abs(value) < kUnit / 64 ? 0 : static_cast<T>(value);
  }
  int row(int level) const { return count_ - 1 - level; }

  // Fills m, q and x_max, and returns g.
  Matrix round_tables(const Frame& frame, Meter& meter) {
    Matrix g(count_, Aligned<double>(padded(frame.length))), m(count_, Aligned<double>(stride_));
    double largest = 0.5;
    for (int t = 1; t < count_; ++t) {
      const int i = row(t);
      g[t] = frame.star[i];
      for (int s = 1; s < t; ++s)
        largest = std::max(largest, std::abs(m[t][s] = frame.mu[row(s)][i]));
      q_[t] = rounded(frame.height[i]);
      require(q_[t] > 0x1p-10 && frame.x_max[i] < (kFixed ? 0x1p15 : 0x1p30) && largest < 0x1p40);
      x_max_[t] = static_cast<T>(frame.x_max[i]);
    }
    if (kFixed) m_unit_ = T(std::ldexp(0x1p-14, std::ilogb(1.01 * largest)));
    for (int t = count_ - 1; t >= 1; --t) {
      if (kFixed) tilt(t, g, m, meter);
      for (int j = 0; j < frame.length; ++j)
        g[t][j] = symbols_ == 2 && j % 2 ? -g[t][j - 1] : rounded(g[t][j]);
      for (int s = 1; s < t; ++s) {
        const double entry = kFixed ? nearest(m[t][s] / m_unit_) : rounded(m[t][s]);
        require(!kFixed || std::abs(entry) < 0x1p15);
        m_[size_t(t) * stride_ + s] = W(entry);
      }
    }
    return g;
  }

  // Adds a little of each earlier vector to g[t], so that its m become whole units. Rounding m
  // alone would cost drift, which the coefficients multiply; this costs only skew.
  void tilt(int t, Matrix& g, Matrix& m, Meter& meter) const {
    const int length = int(g[t].size());
    meter.tick(uint64_t(t) * (20 + length / 8));
    for (int s = t - 1; s >= 1; --s) {
      const double change = nearest(m[t][s] / m_unit_) * m_unit_ - m[t][s];
      kernels().add_reals(g[t].data(), g[s].data(), change * q_[t] / q_[s], length);
      kernels().add_reals(m[t].data(), m[s].data(), change, s);
      m[t][s] += change;
    }
  }

  // Fills the table of g, the gains and the unit. Returns for each level how far the error in the
  // computed w can move its product with a collision.
  std::vector<double> lay_out(const Matrix& g, double root, double stretch) {
    double scale = 1;
    if (kFixed) {
      std::vector<double> squares(g[0].size());
      for (int t = 1; t < count_; ++t)
        for (size_t j = 0; j < squares.size(); ++j) squares[j] += g[t][j] * g[t][j] / q_[t];
      // No entry of w is larger on the way to a collision, and rounding adds under 1.5 a level.
      const double peak =
          root * std::sqrt(std::max(*std::max_element(squares.begin(), squares.end()), 0.01));
      scale = std::floor((31900 - 1.5 * count_) / peak);
      require(scale >= 1);
      unit_ = T(1 / scale);
    }
    std::vector<double> error(count_);
    double steps = 0;
    for (int t = 1; t < count_; ++t) {
      if (kFixed) gain_[t] = T(32000 * std::sqrt(double{q_[t]}) / root);
      W* lane = &g_[t * layout_.coordinates.size()];
      const double times = scale * 32768 / gain_[t];
      for (int j : layout_.coordinates)
        *lane++ = j < 0 ? 0 : W(kFixed ? nearest(g[t][j] * times) : g[t][j]);
      steps += kFixed ? 0.51 * reach(g[t].data(), blocks_, symbols_) / gain_[t] : 0;
      error[t] = kFixed ? blocks_ * (t + std::sqrt(t)) / scale + steps
                        : 6 * blocks_ * gamma(3 * t + 1, kUnit) * root * stretch;
    }
    return error;
  }

  // Returns for each level the bound Delta on how far the computed y have drifted.
  std::vector<double> drifts(const Frame& frame, const Matrix& g, Meter& meter) {
    std::vector<double> drift(count_);
    double squares = 0;
    for (int t = 1; t < count_; ++t) {
      meter.tick(uint64_t(count_) * (15 + frame.length / 8));
      const double q = q_[t], error = frame.dot_error() * std::sqrt(frame.dot(g[t], g[t]));
      double residual = 0, extent = 0;
      for (int s = 1; s < count_; ++s) {
        const double m = s == t ? 1 : m_[size_t(t) * stride_ + s] * double{m_unit_};
        residual += x_max_[s] * (std::abs(frame.dot(frame.rows[row(s)], g[t]) - q * m) +
                                 error * frame.row_norm[row(s)] + 0x1p-52 * q * std::abs(m));
        extent += x_max_[s] * std::abs(m);
      }
      const double delta = residual + q * gamma(t + 1, kUnit) * extent;
      const double y_max = above((reach(g[t].data(), blocks_, symbols_) + delta) / q);
      // The kernel's rounding to the nearest integer, and its steps by one, must be exact.
      require(extent + y_max < 0x1p-4 / kUnit && (!kFixed || extent < 0x1p31 * m_unit_));
      squares += delta * delta / q;
      drift[t] = rounded_up(std::sqrt(squares));
    }
    return drift;
  }

  int count_, stride_, blocks_, symbols_;
  Layout layout_;
  Aligned<W> g_, m_;
  T unit_ = 1, m_unit_ = 1;
  std::vector<T> gain_, q_, x_max_, slack_, radius_;
};

}  // namespace multilat
