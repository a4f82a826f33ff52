// The solver, with arrays in and out. Results have the axes observable, period and azimuth first.

#include <fmt/format.h>

#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/jacobian.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tabulate.hpp"
#include "bindings.hpp"
#include "waiting.hpp"

namespace anisopol::python {
namespace {

std::vector<double> finite_numbers(const Numbers& array, std::string_view what) {
    std::vector<double> numbers(array.data(), array.data() + array.size());
    if (numbers.empty() || array.ndim() > 1 ||
        !std::ranges::all_of(numbers, [](double one) { return std::isfinite(one); })) {
        throw InputError(fmt::format("{} must be a finite number, or a list of them", what));
    }
    return numbers;
}

/// What every function is asked for.
struct Grid {
    Grid(const std::vector<std::string>& names, const Numbers& period_array,
         const Numbers& azimuth_array, const std::string& mode_text, double sks_slowness,
         int most_threads)
        : slowness(sks_slowness), threads(most_threads) {
        const std::vector<double> periods = finite_numbers(period_array, "periods");
        for (const double angle : finite_numbers(azimuth_array, "azimuths")) {
            azimuths.emplace_back(Degrees(angle));
        }
        std::vector<Observable> observables;
        for (const std::string& name : names) {
            observables.push_back(parse_observable(name));
        }
        shape = {std::ssize(observables), std::ssize(periods), std::ssize(azimuths)};
        if (const double size = 1.0 * shape[0] * shape[1] * shape[2]; size == 0 || size > 1e7) {
            throw InputError(fmt::format(
                "{:g} values are asked for; there must be from one to ten million", size));
        }
        validate_slowness(slowness);
        series = all_series(observables, std::array{parse_modes(mode_text).front()}, periods);
    }

    /// Starting a thread would double the time of a small request. The largest of those takes about
    /// a millisecond in flat, isotropic layers, and stays well under a second in any others.
    /// The work may refer to the model, the grid and `output`, which Python owns.
    void run(const Model& model, std::function<void()> work,
             const py::object& output = py::none()) const {
        constexpr std::size_t most_brief = 10'000;
        if (series.size() * azimuths.size() * model.layers.size() <= most_brief &&
            series.front().mode <= 2) {
            run_briefly(work, threads);
        } else {
            constexpr auto existing = py::return_value_policy::reference;
            run_interruptibly(
                {std::move(work), py::make_tuple<existing>(&model, this, output), threads});
        }
    }

    /// An array with these axes after the grid's own, filled with zeros.
    [[nodiscard]] Numbers array(std::initializer_list<py::ssize_t> more = {}) const {
        std::vector<py::ssize_t> all = shape;
        all.insert(all.end(), more);
        Numbers result(all);
        std::fill_n(result.mutable_data(), result.size(), 0.0);
        return result;
    }

    std::vector<Series> series;
    std::vector<Azimuth> azimuths;
    std::vector<py::ssize_t> shape;
    double slowness;
    int threads;
};

Numbers forward_array(const Model& model, const Grid& grid, const std::string& theory,
                      const Model* reference) {
    PredictOptions options{.theory = parse_theory(theory), .slowness = grid.slowness};
    if (reference != nullptr) {
        options.reference = *reference;
    }
    Numbers values = grid.array();
    grid.run(
        model,
        [&model, &grid, options = std::move(options), next = values.mutable_data()]() mutable {
            for (const std::vector<Prediction>& row :
                 predict(model, grid.series, grid.azimuths, options)) {
                for (const Prediction& one : row) {
                    *next++ = one.value.value_or(NAN);
                }
            }
        },
        values);
    return values;
}

/// The values, the derivatives by parameter and layer, and the names of the parameters.
py::tuple jacobian_arrays(const Model& model, const Grid& grid, const std::string& names) {
    const auto shared = std::make_shared<LayerJacobian>();
    grid.run(model, [&model, &grid, shared, parameters = parse_kernel_parameters(names)] {
        *shared = layer_jacobian(model, grid.series, grid.azimuths, parameters, grid.slowness);
    });
    const LayerJacobian& found = *shared;
    Numbers derivatives = grid.array({std::ssize(found.parameters), std::ssize(model.layers)});
    std::copy_n(found.derivatives.data(), derivatives.size(), derivatives.mutable_data());
    return py::make_tuple(Numbers(grid.shape, found.values.data()), derivatives, found.parameters);
}

/// The kernels by parameter and depth, and the names of the parameters.
py::tuple kernel_arrays(const Model& model, const Grid& grid, const std::string& names,
                        const Numbers& depth_array) {
    KernelRequest request{model,
                          grid.series,
                          Theory::exact,
                          grid.azimuths,
                          parse_kernel_parameters(names),
                          finite_numbers(depth_array, "depths")};
    request.slowness = grid.slowness;
    if (std::ranges::min(request.depths) < 0) {
        throw InputError("depths must not be negative: they count down from the station");
    }
    const auto shared = std::make_shared<std::vector<ParameterKernel>>();
    run_interruptibly({.run = [shared, request] { *shared = parameter_kernels(request); },
                       .threads = grid.threads});
    const std::vector<ParameterKernel>& found = *shared;

    // They come by azimuth, series and parameter.
    const std::size_t series = grid.series.size(), azimuths = grid.azimuths.size();
    std::vector<std::string> parameters(found.size() / series / azimuths);
    const std::size_t count = parameters.size(), depths = request.depths.size();
    Numbers values = grid.array({std::ssize(parameters), std::ssize(request.depths)});
    for (std::size_t i = 0; i < found.size(); ++i) {
        const std::size_t row = i / count % series * azimuths + i / count / series;
        parameters[i % count] = found[i].parameter;
        std::ranges::copy(found[i].cosine,
                          values.mutable_data() + (row * count + i % count) * depths);
    }
    return py::make_tuple(values, parameters);
}

}  // namespace

void bind_arrays(py::module_& module) {
    py::class_<Grid>(module, "Grid", py::module_local())
        .def(py::init<const std::vector<std::string>&, const Numbers&, const Numbers&,
                      const std::string&, double, int>());
    module.attr("typical_sks_slowness") = typical_sks_slowness;
    module.def("forward", &forward_array);
    module.def("jacobian", &jacobian_arrays);
    module.def("kernels", &kernel_arrays);
}

}  // namespace anisopol::python
