// Memory handed out in pieces that start on cache lines, and taken back all at once.
#pragma once

#include <algorithm>

#include "aligned.hpp"

namespace multilat {

class Arena {
 public:
  void clear() { chunk_ = used_ = 0; }

  void* take(size_t bytes) {
    bytes = (bytes + 63) / 64 * 64;
    for (; chunk_ < chunks_.size() && used_ + bytes > chunks_[chunk_].size(); ++chunk_) used_ = 0;
    if (chunk_ == chunks_.size()) chunks_.emplace_back(std::max(bytes, kChunk));
    used_ += bytes;
    return &chunks_[chunk_][used_ - bytes];
  }

 private:
  static constexpr size_t kChunk = 1 << 17;

  std::vector<Aligned<char>> chunks_;
  size_t chunk_ = 0, used_ = 0;
};

}  // namespace multilat
