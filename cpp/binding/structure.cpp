#include "binding/arrays.hpp"
#include "structure/premise.hpp"

namespace multilat {

void bind_structure(nb::module_& module) {
  module.def("balanced", [](const Input<Symbol, 2>& codes, Symbol a, const Input<int32_t, 3>& sides,
                            const Input<int32_t, 1>& columns, Control& control) {
    if (sides.shape(1) != 2) throw std::invalid_argument("an equation has two sides");
    auto holds = metered(control, kUnlimited, [&](Meter& meter) {
      return balanced(codes.data(), codes.shape(0), codes.shape(1), a, copied(sides),
                      sides.shape(2), copied(columns), meter);
    });
    return to_numpy(std::move(holds), {sides.shape(0)});
  });
}

}  // namespace multilat
