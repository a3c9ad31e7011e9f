#include "binding/arrays.hpp"
#include "decoding/closest.hpp"
#include "decoding/cover.hpp"
#include "decoding/digits.hpp"
#include "decoding/stage.hpp"
#include "decoding/table.hpp"

namespace multilat {
namespace {

auto decode(const Decoder& self, const Input<int32_t, 2>& scores, int limit, Control& control,
            uint64_t budget) {
  const size_t count = scores.shape(0), n = self.problem().n, k = self.problem().k;
  if (scores.shape(1) != n || limit < 1 || limit > 1 << 24)
    throw std::invalid_argument("the scores or the limit do not fit");
  std::vector<Symbol> words(count * limit * k);
  std::vector<int32_t> counts(count);
  metered(control, budget, [&](Meter& meter) {
    for (size_t i = 0; i < count; ++i)
      counts[i] = self.decode(scores.data() + i * n, limit, &words[i * limit * k], meter);
  });
  return std::pair(to_numpy(std::move(words), {count, size_t(limit), k}),
                   to_numpy(std::move(counts), {count}));
}

template <class Kind>
void bind_prepared(nb::module_& module, const char* name) {
  nb::class_<Kind, Decoder>(module, name)
      .def("__init__", [](Kind* self, const Problem& problem, Control& control) {
        metered(control, kUnlimited, [&](Meter& meter) { new (self) Kind(problem, meter); });
      });
}

auto combine(const Stage& self, const Input<int32_t, 2>& left) {
  if (left.shape(1) != self.n) throw std::invalid_argument("the matches do not fit");
  std::vector<int32_t> scores(left.shape(0) * self.height);
  {
    const nb::gil_scoped_release released;
    for (size_t i = 0; i < left.shape(0); ++i)
      self.combine(left.data() + i * self.n, scores.data() + i * self.height);
  }
  return to_numpy(std::move(scores), {left.shape(0), self.height});
}

void settle(const Stage& self, const Input<Symbol, 2>& symbols,
            const nb::ndarray<int32_t, nb::ndim<2>, nb::c_contig, nb::device::cpu>& left,
            Control& control) {
  if (left.shape(1) != self.n || symbols.shape(1) != self.k || symbols.shape(0) != left.shape(0))
    throw std::invalid_argument("the matches do not fit");
  metered(control, kUnlimited,
          [&](Meter& meter) { self.settle(symbols.data(), left.shape(0), left.data(), meter); });
}

}  // namespace

void bind_decoding(nb::module_& module) {
  nb::class_<Decoder>(module, "Decoder").def("decode", decode);
  nb::class_<CoverDecoder, Decoder>(module, "CoverDecoder").def(nb::init<Problem>());
  bind_prepared<ClosestDecoder>(module, "ClosestDecoder");
  bind_prepared<TableDecoder>(module, "TableDecoder");
  nb::class_<DigitDecoder, Decoder>(module, "DigitDecoder")
      .def(
          "__init__",
          [](DigitDecoder* self, const Problem& block, const Input<int32_t, 1>& columns,
             const Input<int32_t, 2>& moduli, const Input<int32_t, 1>& divisors,
             const Decoder* core) {
            new (self)
                DigitDecoder(block, {copied(columns), copied(moduli), copied(divisors)}, core);
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::keep_alive<1, 6>());

  nb::class_<Stage>(module, "Stage")
      .def("__init__",
           [](Stage* self, size_t n, const Problem& part, const Input<int32_t, 3>& sides) {
             new (self) Stage(n, part, copied(sides), sides.shape(2));
           })
      .def("combine", combine)
      .def("settle", settle, nb::arg(), nb::arg().noconvert(), nb::arg());
}

}  // namespace multilat
