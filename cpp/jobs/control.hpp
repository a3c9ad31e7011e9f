// Stopping long computations: a deadline and a flag shared by threads, and a per-call work meter.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <stdexcept>
#include <thread>

namespace multilat {

// The deadline passed, or someone called Control::stop.
struct Stopped : std::exception {
  const char* what() const noexcept override { return "stopped"; }
};

// One call used up the work that it was allowed.
struct OverBudget : std::exception {
  const char* what() const noexcept override { return "over budget"; }
};

// A call would not fit in memory.
struct TooLarge : std::runtime_error {
  using std::runtime_error::runtime_error;
};

constexpr uint64_t kUnlimited = std::numeric_limits<uint64_t>::max();

class Control {
 public:
  // `heartbeat` runs on the constructing thread alone, about twenty times a second, and may throw.
  explicit Control(double seconds = std::numeric_limits<double>::infinity(),
                   std::function<void()> heartbeat = {})
      : next_beat_(now() + kBeat), deadline_(now() + seconds), heartbeat_(std::move(heartbeat)) {}

  void stop() { stopped_ = true; }
  uint64_t work() const { return work_; }
  void record(uint64_t work) { work_ += work; }

  void poll() {
    const double time = now();
    if (stopped_ || time >= deadline_) throw Stopped();
    if (heartbeat_ && std::this_thread::get_id() == owner_ && time >= next_beat_) {
      next_beat_ = time + kBeat;
      heartbeat_();
    }
  }

 private:
  static constexpr double kBeat = 0.05;
  static double now() {
    using namespace std::chrono;
    return duration<double>(steady_clock::now().time_since_epoch()).count();
  }

  std::atomic<bool> stopped_{false};
  std::atomic<uint64_t> work_{0};
  std::thread::id owner_ = std::this_thread::get_id();
  double next_beat_, deadline_;
  std::function<void()> heartbeat_;
};

// Counts one call's work, in units of very roughly a nanosecond. Budgets are in these units and
// not in seconds, so that a run repeats.
class Meter {
 public:
  explicit Meter(Control& control, uint64_t budget = kUnlimited)
      : control_(control), budget_(budget) {}
  Meter(const Meter&) = delete;
  ~Meter() { control_.record(used_ - recorded_); }

  uint64_t used() const { return used_; }

  void tick(uint64_t work) {
    used_ += work;
    if (used_ >= next_poll_) poll();
  }

 private:
  void poll() {
    control_.record(used_ - recorded_);
    recorded_ = used_;
    control_.poll();
    if (used_ >= budget_) throw OverBudget();
    next_poll_ = std::min(budget_, used_ + 200'000);
  }

  Control& control_;
  uint64_t budget_, used_ = 0, recorded_ = 0, next_poll_ = 0;
};

}  // namespace multilat
