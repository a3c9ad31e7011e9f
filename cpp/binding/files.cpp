#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>

#include "binding/arrays.hpp"
#include "files/cells.hpp"

namespace multilat {
namespace {

using Column = std::tuple<Input<uint8_t, 1>, Input<int64_t, 1>, Input<int64_t, 1>>;

Cells cells_of(const Column& column) {
  const auto& [data, starts, ends] = column;
  if (starts.size() != ends.size()) throw std::invalid_argument("the starts and ends differ");
  return {data.data(), data.size(), starts.data(), ends.data(), starts.size()};
}

template <class T>
auto rows(const std::vector<Column>& columns, const Input<T, 2>& numbers, uint32_t largest,
          char separator, bool raw) {
  std::vector<uint8_t> text;
  {
    const nb::gil_scoped_release released;
    std::vector<Cells> cells;
    for (const Column& column : columns) cells.push_back(cells_of(column));
    text = write_rows(cells, numbers.data(), numbers.shape(0), numbers.shape(1), largest, separator,
                      raw);
  }
  const size_t size = text.size();
  return to_numpy(std::move(text), {size});
}

}  // namespace

void bind_files(nb::module_& module) {
  module.def("write_rows", rows<uint8_t>)
      .def("write_rows", rows<uint16_t>)
      .def("write_rows", rows<uint32_t>);
  module.def("read_numbers", [](const nb::bytes& lines, char separator, size_t count,
                                const std::vector<size_t>& wanted) {
    std::vector<uint16_t> numbers;
    const std::string_view text(lines.c_str(), lines.size());
    {
      const nb::gil_scoped_release released;
      numbers = read_numbers(text, separator, count, wanted);
    }
    const size_t size = numbers.size();
    return to_numpy(std::move(numbers), {size});
  });
  module.def("strip_cells", [](const Column& column) {
    const Cells cells = cells_of(column);
    std::vector<int64_t> places(2 * cells.count);
    for (size_t i = 0; i < cells.count; ++i) {
      const std::string_view cell = stripped(cells[i]);
      places[i] = cell.data() - cells.data, places[cells.count + i] = places[i] + cell.size();
    }
    return to_numpy(std::move(places), {2, cells.count});
  });
  module.def("pack_cells", [](const Column& column) {
    const Cells cells = cells_of(column);
    std::vector<uint8_t> data;
    for (size_t i = 0; i < cells.count; ++i)
      data.insert(data.end(), cells[i].begin(), cells[i].end());
    const size_t size = data.size();
    return to_numpy(std::move(data), {size});
  });
  module.def("list_cells", [](const Column& column) {
    const Cells cells = cells_of(column);
    nb::list texts;
    for (size_t i = 0; i < cells.count; ++i) {
      const nb::object text =
          nb::steal(PyUnicode_DecodeUTF8(cells[i].data(), cells[i].size(), "replace"));
      if (!text.is_valid()) throw nb::python_error();
      texts.append(text);
    }
    return texts;
  });
}

}  // namespace multilat
