// Memory that a thread keeps between calls, for searches too short to pay for allocating it. It is
// taken out while in use, in case a progress callback starts another search.
#pragma once

#include <utility>

namespace multilat {

template <class T>
struct Borrowed {
  Borrowed() = default;
  Borrowed(const Borrowed&) = delete;
  ~Borrowed() { spare() = std::move(value); }

  T value = std::move(spare());

 private:
  static T& spare() {
    thread_local T kept;
    return kept;
  }
};

}  // namespace multilat
