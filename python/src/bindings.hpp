#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <string_view>

namespace anisopol::python {

namespace py = pybind11;

using Numbers = py::array_t<double, py::array::c_style | py::array::forcecast>;

/// A message may quote bytes of a user's file that are not UTF-8.
[[nodiscard]] py::str to_text(std::string_view text);

void bind_models(py::module_& module);
void bind_arrays(py::module_& module);
void bind_commands(py::module_& module);

}  // namespace anisopol::python
