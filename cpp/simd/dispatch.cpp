#include "simd/dispatch.hpp"

#include <atomic>
#include <stdexcept>

namespace multilat {

extern const Kernels kernels_avx512, kernels_avx2, kernels_neon, kernels_portable;

namespace {

std::vector<const Kernels*> available() {
  std::vector<const Kernels*> paths;
#if defined(MULTILAT_X86)
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
#if defined(MULTILAT_EMULATED)
  avx512 = true;
#endif
  if (avx512) paths.push_back(&kernels_avx512);
  if (avx2) paths.push_back(&kernels_avx2);
#elif defined(MULTILAT_ARM)
  paths.push_back(&kernels_neon);
#endif
  paths.push_back(&kernels_portable);
  return paths;
}

std::atomic<const Kernels*> chosen{available().front()};

}  // namespace

std::vector<std::string> vector_paths() {
  std::vector<std::string> names;
  for (const Kernels* path : available()) names.push_back(path->name);
  return names;
}

void use_vector_path(const std::string& name) {
  for (const Kernels* path : available()) {
    if (name != path->name) continue;
    chosen = path;
    return;
  }
  throw std::invalid_argument("this processor has no vector path named '" + name + "'");
}

const Kernels& kernels() { return *chosen.load(std::memory_order_relaxed); }

}  // namespace multilat
