// Chooses among the vector paths at run time.
#pragma once

#include <string>
#include <vector>

#include "simd/kernels.hpp"

namespace multilat {

std::vector<std::string> vector_paths();  // Those that this processor runs, best first.
void use_vector_path(const std::string& name);
const Kernels& kernels();

inline int padded(int length) { return (length + kPad - 1) / kPad * kPad; }

}  // namespace multilat
