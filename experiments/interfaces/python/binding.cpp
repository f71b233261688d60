#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "experiments/interfaces/memory/call.hpp"

namespace py = pybind11;

namespace tvnet::memory {
namespace {

/// Calls `use` with the array's values, as the first of these types that they have.
template <typename Result, typename Number, typename... Others>
Result typed(const py::array& array, const auto& use) {
  if (array.dtype().equal(py::dtype::of<Number>())) return use(static_cast<const Number*>(array.data()));
  if constexpr (sizeof...(Others) > 0) return typed<Result, Others...>(array, use);
  throw py::type_error("the matrix has an array of an unknown type");
}

template <typename Result, typename... Types>
Result span_of(const py::array& array) {
  return typed<Result, Types...>(array, [&](const auto* values) { return std::span(values, array.size()); });
}

/// `arrays` are none, a matrix of cells x genes, or SciPy's data, indptr and indices, each contiguous.
GivenMatrix matrix_of_arrays(const std::vector<py::array>& arrays, bool by_gene) {
  if (arrays.empty()) return {};
  const py::array& values = arrays[0];
  if (arrays.size() > 1) {
    return GivenSparse{span_of<GivenNumbers, double, float, std::int32_t, std::int64_t>(values),
                       span_of<GivenPositions, std::int32_t, std::int64_t>(arrays[1]),
                       span_of<GivenPositions, std::int32_t, std::int64_t>(arrays.at(2)), by_gene};
  }
  return typed<GivenDense, double, float, std::int32_t, std::int64_t>(values, [&](const auto* first) {
    return GivenDense{first, values.strides(0) / values.itemsize(), values.strides(1) / values.itemsize()};
  });
}

template <typename Number>
py::object python_column(const std::vector<Number>& numbers) {
  return py::array_t<Number>(std::ssize(numbers), numbers.data());
}

py::object python_column(const Factor& labels) {
  return py::make_tuple(python_column(labels.codes), labels.levels, labels.ordered);
}

py::dict python_tables(const Frames& tables) {
  py::dict named;
  for (const auto& [name, table] : tables) {
    py::dict columns;
    for (const auto& [heading, column] : table)
      columns[py::str(heading)] =
          std::visit([](const auto& values) { return python_column(values); }, column);
    named[py::str(name)] = columns;
  }
  return named;
}

py::tuple call_from_python(const std::string& command, std::map<std::string, GivenByName> parts,
                           const std::vector<py::array>& arrays, bool by_gene, const py::object& show) {
  Host host{.check_interrupt = [] {
    const py::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  }};
  if (!show.is_none()) {
    host.show = [&show](const std::string& text) {
      const py::gil_scoped_acquire lock;
      show(text);
    };
  }
  Request request{matrix_of_arrays(arrays, by_gene), std::move(parts)};
  const Answer answer = [&] {
    const py::gil_scoped_release unlock;
    return call(command, std::move(request), host);
  }();
  return py::make_tuple(python_tables(answer.tables), python_tables(answer.draws), answer.texts);
}

}  // namespace
}  // namespace tvnet::memory

PYBIND11_MODULE(_core, core) {
  core.def("call", &tvnet::memory::call_from_python);
  core.attr("version") = TVNET_VERSION;
}
