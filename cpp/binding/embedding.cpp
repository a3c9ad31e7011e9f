#include "binding/arrays.hpp"
#include "embedding/closest.hpp"
#include "embedding/cover.hpp"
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

template <class Decoder>
nb::class_<Decoder> bind_decoder(nb::module_& module, const char* name) {
  return nb::class_<Decoder>(module, name)
      .def("decode", [](const Decoder& self, const Input<int32_t, 2>& matches, int limit,
                        Control& control, uint64_t budget) {
        const size_t count = matches.shape(0), n = self.problem().n, k = self.problem().k;
        if (matches.shape(1) != n || limit < 1 || limit > 2)
          throw std::invalid_argument("the matches or the limit do not fit");
        std::vector<Symbol> words;
        std::vector<int32_t> counts(count);
        metered(control, budget, [&](Meter& meter) {
          for (size_t i = 0; i < count; ++i) {
            counts[i] = self.decode(matches.data() + i * n, limit, words, meter);
            words.resize((i + 1) * limit * k);
          }
        });
        return std::pair(to_numpy(std::move(words), {count, size_t(limit), k}),
                         to_numpy(std::move(counts), {count}));
      });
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

  bind_decoder<CoverDecoder>(module, "CoverDecoder").def(nb::init<Problem>());
  bind_decoder<ClosestDecoder>(module, "ClosestDecoder")
      .def("__init__", [](ClosestDecoder* self, const Problem& problem, Control& control) {
        metered(control, kUnlimited,
                [&](Meter& meter) { new (self) ClosestDecoder(problem, meter); });
      });
}

}  // namespace multilat
