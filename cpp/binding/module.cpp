// The module multilat._core. Its documentation is in _core.pyi.
#include "binding/arrays.hpp"
#include "checking/lattice/basis.hpp"

using namespace multilat;

NB_MODULE(_core, module) {
  nb::exception<Stopped>(module, "Stopped");
  nb::exception<OverBudget>(module, "OverBudget");
  nb::exception<Imprecise>(module, "Imprecise");
  nb::exception<TooLarge>(module, "TooLarge");
  module.attr("UNLIMITED") = kUnlimited;

  module.def("vector_paths", vector_paths);
  module.def("use_vector_path", use_vector_path);
  module.def("vector_path", [] { return kernels().name; });

  nb::class_<Control>(module, "Control")
      .def(
          "__init__",
          [](Control* self, double seconds, nb::object heartbeat) {
            new (self) Control(seconds, [heartbeat] {
              const nb::gil_scoped_acquire held;
              if (PyErr_CheckSignals() != 0) throw nb::python_error();
              if (!heartbeat.is_none()) heartbeat();
            });
          },
          nb::arg("seconds"), nb::arg("heartbeat").none())
      .def("stop", &Control::stop)
      .def("poll", &Control::poll)
      .def_prop_ro("work", &Control::work);

  bind_bounds(module);
  bind_certificates(module);
  bind_checking(module);
  bind_decoding(module);
  bind_embedding(module);
  bind_files(module);
  bind_finding(module);
  bind_graphs(module);
  bind_structure(module);
}
