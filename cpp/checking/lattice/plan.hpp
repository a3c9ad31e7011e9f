// The enumeration's tables in precision T, with the margins that make its tests safe.
// Names follow docs/exactness.md, which derives every bound.
#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include "checking/lattice/frame.hpp"

namespace multilat {

template <class T>
class Plan {
 public:
  // Throws Imprecise if T is too coarse for this basis.
  Plan(const Frame& frame, Meter& meter)
      : count_(frame.size + 1),
        blocks_(frame.blocks),
        symbols_(frame.symbols),
        coords_(symbols_ == 2 ? blocks_ : frame.length),
        g_(size_t(count_) * coords_),
        m_(size_t(count_) * count_),
        q_(count_),
        x_max_(count_),
        y_max_(count_),
        slack_(count_) {
    const Matrix g = round_tables(frame);
    const double skew = frame.skewness(g.data() + 1, {q_.begin() + 1, q_.end()}, meter);
    const std::vector<double> drift = drifts(frame, g, meter);

    const double diameter = std::sqrt(2.0 * blocks_), stretch = std::sqrt(1 + skew);
    const double root = diameter * stretch + drift.back();  // Bounds sqrt(S) for a collision.
    radius_.assign(count_, above(root * root * (1 + gamma(count_ + 3, kUnit))));
    for (int t = 1; t < count_; ++t) {
      const double vector_error = 2 * blocks_ * gamma(t + 1, kUnit) * root * stretch;
      const double sum_error =
          gamma(blocks_ + 2, kUnit) * (diameter * root * stretch + vector_error);
      const double norm_error = gamma(t + 3, kUnit) * root * root;
      slack_[t] =
          above((root * drift[t] + vector_error + sum_error + norm_error) * (1 + 2 * kUnit));
    }
    // Any slack is sound. A large one would only let the tree grow.
    require(skew <= 0.5 && slack_.back() <= blocks_ / 8.0);
  }

  Levels<T> levels() const {
    return {count_,    blocks_,       symbols_,      coords_,       g_.data(),     m_.data(),
            q_.data(), x_max_.data(), y_max_.data(), slack_.data(), radius_.data()};
  }

 private:
  static constexpr double kUnit = std::numeric_limits<T>::epsilon() / 2;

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

  // Fills g, m, q and x_max, and returns the rounded g in full as doubles.
  Matrix round_tables(const Frame& frame) {
    Matrix g(count_, Aligned<double>(padded(frame.length)));
    for (int t = 1; t < count_; ++t) {
      const int i = row(t);
      for (int j = 0; j < coords_; ++j) {
        const int at = symbols_ == 2 ? 2 * j : j;
        g[t][at] = g_[size_t(t) * coords_ + j] = rounded(frame.star[i][at]);
        if (symbols_ == 2) g[t][at + 1] = -g[t][at];
      }
      for (int s = 1; s < t; ++s) m_[size_t(t) * count_ + s] = rounded(frame.mu[row(s)][i]);
      q_[t] = rounded(frame.height[i]);
      require(q_[t] > 0x1p-10 && frame.x_max[i] < 0x1p-4 / kUnit && frame.x_max[i] < 0x1p30);
      x_max_[t] = static_cast<T>(frame.x_max[i]);
    }
    return g;
  }

  // Fills y_max, and returns for each level the bound Delta on how far the computed y have drifted.
  std::vector<double> drifts(const Frame& frame, const Matrix& g, Meter& meter) {
    std::vector<double> drift(count_);
    double squares = 0;
    for (int t = 1; t < count_; ++t) {
      meter.tick(uint64_t(count_) * (15 + frame.length / 8));
      const double q = q_[t], error = frame.dot_error() * std::sqrt(frame.dot(g[t], g[t]));
      double residual = 0, extent = 0;
      for (int s = 1; s < count_; ++s) {
        const double m = s == t ? 1 : m_[size_t(t) * count_ + s];
        residual += x_max_[s] * (std::abs(frame.dot(frame.rows[row(s)], g[t]) - q * m) +
                                 error * frame.row_norm[row(s)] + 0x1p-52 * q * std::abs(m));
        extent += x_max_[s] * std::abs(m);
      }
      const double delta = residual + q * gamma(t + 1, kUnit) * extent;
      y_max_[t] = above((reach(g[t].data(), blocks_, symbols_) + delta) / q);
      // The kernel's rounding to the nearest integer, and its steps by one, must be exact.
      require(extent + y_max_[t] < 0x1p-4 / kUnit);
      squares += delta * delta / q;
      drift[t] = rounded_up(std::sqrt(squares));
    }
    return drift;
  }

  int count_, blocks_, symbols_, coords_;
  std::vector<T> g_, m_, q_, x_max_, y_max_, slack_, radius_;
};

}  // namespace multilat
