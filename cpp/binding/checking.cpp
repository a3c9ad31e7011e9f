#include "binding/arrays.hpp"
#include "checking/brute.hpp"
#include "checking/lattice/kernel.hpp"
#include "checking/lattice/reduce.hpp"
#include "checking/lattice/tree.hpp"
#include "checking/rows.hpp"

namespace multilat {
namespace {

template <class Search>
auto collisions(const Problem& problem, uint64_t limit, Control& control, uint64_t budget,
                Search search) {
  Findings findings(problem, limit);
  metered(control, budget, [&](Meter& meter) { search(findings, meter); });
  const size_t count = findings.count();
  return std::pair(to_numpy(std::move(findings.pairs), {count, 2, size_t(problem.k)}),
                   findings.nodes);
}

template <class Tree>
nb::class_<Tree> bind_tree(nb::module_& module, const char* name) {
  return nb::class_<Tree>(module, name)
      .def("search",
           [](const Tree& tree, const std::vector<Path>& paths, uint64_t limit, Control& control,
              uint64_t budget) {
             return collisions(
                 tree.problem(), limit, control, budget,
                 [&](Findings& found, Meter& meter) { tree.search(paths, found, meter); });
           })
      .def("split",
           [](const Tree& tree, int count, Control& control) {
             return metered(control, kUnlimited,
                            [&](Meter& meter) { return tree.split(count, meter); });
           })
      .def("estimate", [](const Tree& tree, int samples, Control& control) {
        return metered(control, kUnlimited,
                       [&](Meter& meter) { return tree.estimate(samples, meter); });
      });
}

Basis to_basis(const Input<int32_t, 2>& rows) {
  if (rows.shape(1) < 1 || rows.shape(1) > 2 * kMostCoordinates || rows.shape(0) > rows.shape(1))
    throw std::invalid_argument("the basis's shape is out of range");
  Basis basis(int(rows.shape(1)));
  for (size_t i = 0; i < rows.shape(0); ++i) basis.append(rows.data() + i * rows.shape(1));
  return basis;
}

auto from_basis(const Basis& basis) {
  std::vector<int32_t> entries;
  for (int i = 0; i < basis.size(); ++i)
    entries.insert(entries.end(), basis[i], basis[i] + basis.length());
  return to_numpy(std::move(entries), {size_t(basis.size()), size_t(basis.length())});
}

}  // namespace

void bind_checking(nb::module_& module) {
  module.attr("MOST_COORDINATES") = kMostCoordinates;
  module.attr("HEAVIEST") = Problem::kHeaviest;
  module.attr("MOST_WORDS") = kMostWords;
  module.attr("LONGEST_ROWS_WORD") = RowsTree::kLongestWord;

  nb::class_<Problem>(module, "Problem")
      .def("__init__",
           [](Problem* self, const Input<Symbol, 2>& codes, int a, bool doubly) {
             new (self) Problem(int(codes.shape(0)), int(codes.shape(1)), a, doubly, copied(codes));
           })
      .def("__init__", [](Problem* self, const Input<int32_t, 3>& cells) {
        new (self)
            Problem(int(cells.shape(0)), int(cells.shape(1)), int(cells.shape(2)), copied(cells));
      });

  module.def(
      "brute_force", [](const Problem& problem, uint64_t limit, Control& control, uint64_t budget) {
        return collisions(problem, limit, control, budget, [&](Findings& found, Meter& meter) {
          brute_force(problem, found, meter);
        });
      });

  bind_tree<RowsTree>(module, "RowsTree").def(nb::init<Problem>());

  module.def("kernel_basis", [](const Problem& problem, Control& control, uint64_t budget) {
    return from_basis(
        metered(control, budget, [&](Meter& meter) { return kernel_basis(problem, meter); }));
  });
  module.def("improve_basis", [](const Input<int32_t, 2>& rows, int a, int block, int tours,
                                 bool whole, Control& control, uint64_t budget) {
    Basis basis = to_basis(rows);
    if (a < 2 || basis.length() % a) throw std::invalid_argument("the basis does not fit a");
    metered(control, budget, [&](Meter& meter) { improve(basis, a, block, tours, meter, whole); });
    return from_basis(basis);
  });
  module.def("reduce_rows", [](const Input<int32_t, 2>& rows, double delta, Control& control) {
    if (!(delta > 0.25 && delta < 1)) throw std::invalid_argument("delta is out of range");
    Basis basis = to_basis(rows);
    metered(control, kUnlimited, [&](Meter& meter) { Reducer(basis, meter).lll(delta); });
    return from_basis(basis);
  });
  bind_tree<LatticeTree>(module, "LatticeTree")
      .def("__init__",
           [](LatticeTree* self, const Problem& problem, const Input<int32_t, 2>& rows,
              bool precise, Control& control) {
             Basis basis = to_basis(rows);
             metered(control, kUnlimited, [&](Meter& meter) {
               new (self) LatticeTree(problem, std::move(basis), precise, meter);
             });
           })
      .def("probe",
           [](const LatticeTree& tree, Control& control, uint64_t budget) {
             return collisions(tree.problem(), 1, control, budget,
                               [&](Findings& found, Meter& meter) { tree.probe(found, meter); });
           })
      .def_prop_ro("precise", &LatticeTree::precise);
}

}  // namespace multilat
