// One vector path: compiled once for each, with MULTILAT_PATH set to its name.
#include "simd/descend.hpp"
#include "simd/kernels.hpp"
#include "simd/mismatches.hpp"
#include "simd/rowops.hpp"
#include "simd/tally.hpp"

#define MULTILAT_TABLE(path) MULTILAT_JOIN(path)
#define MULTILAT_JOIN(path) kernels_##path
#define MULTILAT_NAME(path) MULTILAT_QUOTE(path)
#define MULTILAT_QUOTE(path) #path

namespace multilat {
namespace {

template <class T, class W>
void descend(const Levels<T, W>& levels, const Descent& job) {
  Walk<T, W>(levels, job).run();
}

}  // namespace

extern const Kernels MULTILAT_TABLE(MULTILAT_PATH) = {
    MULTILAT_NAME(MULTILAT_PATH),
    kBytes,
    add_integers,
    dot<int32_t>,
    add_reals,
    dot<double>,
    descend<float, int16_t>,
    descend<double, double>,
    zero_tallies,
    mismatches<uint8_t>,
    mismatches<uint16_t>,
    mismatches<uint32_t>,
};

}  // namespace multilat
