#include "binding/arrays.hpp"
#include "embedding/distances.hpp"

namespace multilat {
namespace {

template <class T>
void bind_distances(nb::module_& module, const char* name) {
  using Output = nb::ndarray<T, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
  nb::class_<Distances<T>>(module, name)
      .def(nb::init<const Problem&>())
      .def(
          "fill",
          [](const Distances<T>& self, const Input<T, 1>& symbols, const Input<int32_t, 1>& starts,
             const Output& out, Control& control) {
            if (out.shape(0) != starts.size() || out.shape(1) != self.n)
              throw std::invalid_argument("the output does not fit");
            metered(control, kUnlimited, [&](Meter& meter) {
              self.fill(symbols.data(), symbols.size(), starts.data(), starts.size(), out.data(),
                        meter);
            });
          },
          nb::arg(), nb::arg(), nb::arg().noconvert(), nb::arg());
}

// The strings' symbols, one after another. It stops at the first that is not k ASCII characters.
auto translate_list(const nb::list& strings, size_t first, size_t count, size_t k,
                    const Input<uint8_t, 1>& table) {
  if (table.size() != 256 || first > strings.size() || count > strings.size() - first ||
      k > size_t{1} << 24)
    throw std::invalid_argument("the table or the range does not fit");
  std::vector<uint8_t> codes(count * k);
  size_t done = 0;
  for (; done < count; ++done) {
    PyObject* item = PyList_GET_ITEM(strings.ptr(), first + done);
    if (!PyUnicode_Check(item) || !PyUnicode_IS_ASCII(item)) break;
    if (size_t(PyUnicode_GET_LENGTH(item)) != k) break;
    std::copy_n(PyUnicode_1BYTE_DATA(item), k, &codes[done * k]);
  }
  translate(codes.data(), done * k, table.data(), codes.data());
  return to_numpy(std::move(codes), {done * k});
}

}  // namespace

void bind_embedding(nb::module_& module) {
  bind_distances<uint8_t>(module, "Distances8");
  bind_distances<uint16_t>(module, "Distances16");
  bind_distances<uint32_t>(module, "Distances32");
  module.def("translate_list", translate_list);
  module.def("translate", [](const Input<uint8_t, 1>& text, const Input<uint8_t, 1>& table) {
    if (table.size() != 256) throw std::invalid_argument("a table has 256 entries");
    std::vector<uint8_t> codes(text.size());
    {
      const nb::gil_scoped_release released;
      translate(text.data(), text.size(), table.data(), codes.data());
    }
    return to_numpy(std::move(codes), {text.size()});
  });
}

}  // namespace multilat
