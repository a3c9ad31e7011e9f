#include "binding/arrays.hpp"
#include "finding/orbits.hpp"
#include "finding/packing.hpp"
#include "finding/repair.hpp"
#include "finding/spread.hpp"

namespace multilat {

void bind_finding(nb::module_& module) {
  module.def("spread_words", [](int n, int k, int a, bool balanced, uint64_t steps, uint64_t seed,
                                Control& control) {
    auto words = metered(control, kUnlimited, [&](Meter& meter) {
      return spread_words(n, k, a, balanced, steps, seed, meter);
    });
    return to_numpy(std::move(words), {size_t(n), size_t(k)});
  });

  module.def("spread_orbits", [](int orbits, int order, int k, int a, uint64_t steps, uint64_t seed,
                                 Control& control) {
    auto words = metered(control, kUnlimited, [&](Meter& meter) {
      return spread_orbits(orbits, order, k, a, steps, seed, meter);
    });
    return to_numpy(std::move(words), {size_t(orbits), size_t(k)});
  });

  module.def("spread_weights", [](int n, int k, int a, int pieces, double norm, uint64_t steps,
                                  uint64_t seed, Control& control) {
    auto symbols = metered(control, kUnlimited, [&](Meter& meter) {
      return spread_weights(n, k, a, pieces, norm, steps, seed, meter);
    });
    return to_numpy(std::move(symbols), {size_t(n), size_t(k) * pieces});
  });
  module.def("pack_columns", [](const Input<int32_t, 2>& differences, std::vector<int32_t> firsts,
                                int k, Control& control, uint64_t budget) {
    const Candidates given{int(differences.shape(1)), copied(differences), std::move(firsts)};
    return metered(control, budget, [&](Meter& meter) { return pack_columns(given, k, meter); });
  });

  nb::class_<CollisionList>(module, "CollisionList")
      .def("__init__",
           [](CollisionList* self, const Input<Symbol, 3>& pairs, const Input<int32_t, 1>& offsets,
              int a, int order) {
             new (self)
                 CollisionList(int(pairs.shape(2)), a, copied(pairs), copied(offsets), order);
           })
      .def("repair",
           [](const CollisionList& list, const Input<Symbol, 2>& start, uint64_t visits, int moves,
              double hot, double cold, double weighting, uint64_t seed, Control& control) {
             if (start.shape(1) != size_t(list.k()))
               throw std::invalid_argument("the words do not fit");
             std::vector<Symbol> words = copied(start);
             const size_t left = metered(control, kUnlimited, [&](Meter& meter) {
               return list.repair(words, {visits, moves, hot, cold, weighting, seed}, meter);
             });
             return std::pair(to_numpy(std::move(words), {start.shape(0), start.shape(1)}), left);
           });
}

}  // namespace multilat
