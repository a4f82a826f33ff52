// anisopol._core: the compiled part of the package. anisopol/_core.pyi lists it.

#include "anisopol/forward/error.hpp"
#include "anisopol/io/results.hpp"
#include "bindings.hpp"
#include "waiting.hpp"

namespace anisopol::python {

py::str to_text(std::string_view text) {
    PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
    if (decoded == nullptr) {
        throw py::error_already_set();
    }
    return py::reinterpret_steal<py::str>(decoded);
}

namespace {

/// Before version 2.12, which Debian 12 lacks, pybind11 misreads the arrays of NumPy 2.
void check_numpy() {
    const auto numpy = py::module_::import("numpy").attr("__version__").cast<std::string>();
    if (PYBIND11_VERSION_HEX < 0x020C0000 && !numpy.starts_with("1.")) {
        throw py::import_error("this anisopol was built for NumPy 1, and not for " + numpy +
                               "; build it again with pybind11 2.12 or later");
    }
}

void bind_errors(py::module_& module) {
    static const py::handle input_error = PyErr_NewExceptionWithDoc(
        "anisopol.InputError",
        "A model, datum or setting cannot be used. The message says which, and why.",
        PyExc_ValueError, nullptr);
    module.attr("InputError") = input_error;
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const InputError& error) {
            PyErr_SetObject(input_error.ptr(), to_text(error.what()).ptr());
        }
    });
}

}  // namespace
}  // namespace anisopol::python

PYBIND11_MODULE(_core, module) {
    using namespace anisopol::python;
    check_numpy();
    module.attr("version") = anisopol::version();
    module.attr("format_version") = anisopol::format_version;
    wait_at_exit();
    bind_errors(module);
    bind_models(module);
    bind_arrays(module);
    bind_commands(module);
}
