// Moving arrays between NumPy and the core.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <vector>

#include "jobs/control.hpp"

namespace nb = nanobind;

namespace multilat {

template <class T, int kDimensions>
using Input = nb::ndarray<const T, nb::ndim<kDimensions>, nb::c_contig, nb::device::cpu>;

template <class Array>
auto copied(const Array& array) {
  return std::vector<std::remove_const_t<typename Array::Scalar>>(array.data(),
                                                                  array.data() + array.size());
}

template <class T>
nb::ndarray<nb::numpy, T> to_numpy(std::vector<T> values, std::initializer_list<size_t> shape) {
  values.reserve(1);  // An empty array still needs an address.
  auto* kept = new std::vector<T>(std::move(values));
  const nb::capsule owner(kept, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  return {kept->data(), shape, owner};
}

// Runs `work(meter)` without the GIL.
template <class Work>
auto metered(Control& control, uint64_t budget, Work work) {
  const nb::gil_scoped_release released;
  Meter meter(control, budget);
  return work(meter);
}

void bind_bounds(nb::module_& module);
void bind_certificates(nb::module_& module);
void bind_checking(nb::module_& module);
void bind_decoding(nb::module_& module);
void bind_embedding(nb::module_& module);
void bind_files(nb::module_& module);
void bind_finding(nb::module_& module);
void bind_graphs(nb::module_& module);
void bind_structure(nb::module_& module);

}  // namespace multilat
