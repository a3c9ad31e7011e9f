#include "binding/arrays.hpp"
#include "decoding/closest.hpp"
#include "decoding/cover.hpp"

namespace multilat {
namespace {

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

}  // namespace

void bind_decoding(nb::module_& module) {
  bind_decoder<CoverDecoder>(module, "CoverDecoder").def(nb::init<Problem>());
  bind_decoder<ClosestDecoder>(module, "ClosestDecoder")
      .def("__init__", [](ClosestDecoder* self, const Problem& problem, Control& control) {
        metered(control, kUnlimited,
                [&](Meter& meter) { new (self) ClosestDecoder(problem, meter); });
      });
}

}  // namespace multilat
