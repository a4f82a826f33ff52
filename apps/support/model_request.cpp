#include "support/model_request.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "support/console.hpp"

namespace anisopol::app {

std::vector<Flag> source_flags(std::vector<Flag> own) {
    own.push_back({"columns", "NAMES", "of a model that has no header"});
    own.push_back({"out", "FILE", "in place of standard output"});
    return own;
}

std::vector<Flag> model_flags(Theory default_theory, const std::vector<Flag>& own) {
    std::vector<Flag> flags{
        {"periods", "LIST", "in seconds"},
        {"observables", "NAMES", "velocity and polarization name groups (default: all)"},
        {"mode", "LIST", "0 is the fundamental (default)"},
        {"theory", "THEORY",
         fmt::format("exact, first-order or two-mode (default {})", name(default_theory))},
        {"reference", "MODEL", "of a linear theory (default: the model's azimuthal average)"},
        {"earth", "SHAPE", "flat or spherical (default: as the model says)"}};
    flags.insert(flags.end(), own.begin(), own.end());
    return source_flags(std::move(flags));
}

Model load_model(const Arguments& arguments, const std::string& source, Stability stability) {
    std::error_code ignored;
    const bool is_medium = source.find('=') != std::string::npos &&
                           source.find('/') == std::string::npos &&
                           !std::filesystem::exists(source, ignored);
    const ReadOptions options =
        logged({.columns = parse_names(arguments.get("columns").value_or(""))});
    Model model = is_medium ? Model{{Layer{0, {parse_medium(source, stability)}}}}
                            : read_model(source, options, stability);
    if (const std::optional<std::string> earth = arguments.get("earth")) {
        model.earth = parse_earth(*earth);
    }
    return model;
}

ModelRequest read_request(const Arguments& arguments, Theory default_theory) {
    ModelRequest request;
    request.periods = parse_periods(arguments.require("periods"));
    request.modes = parse_modes(arguments.get("mode").value_or("0"));
    const Theory theory = request.options.theory =
        parse_theory(arguments.get("theory").value_or(std::string(name(default_theory))));

    const std::string wanted = arguments.get("observables").value_or("all");
    std::vector<Observable> observables = parse_observables(wanted);
    for (const Observable observable : all_observables) {
        if (predicts(theory, observable) || std::erase(observables, observable) == 0) {
            continue;
        }
        const std::string lack =
            fmt::format("{} theory has no term for {}", name(theory), name(observable));
        if (wanted != "all" && wanted != "polarization") {
            throw InputError(lack + "; use first-order or exact");
        }
        log_note(lack);
    }
    request.series = all_series(observables, request.modes, request.periods);

    request.model = load_model(arguments, arguments.positional.front());
    if (const std::optional<std::string> reference = arguments.get("reference")) {
        request.options.reference = load_model(arguments, *reference);
        if (theory == Theory::exact) {
            log_note("the exact theory does not use --reference");
        }
    }
    return request;
}

std::vector<double> parse_depths(std::string_view text) {
    std::vector<double> depths = parse_list(text, "depths");
    if (*std::min_element(depths.begin(), depths.end()) < 0) {
        throw InputError("depths must not be negative: they count down from the station");
    }
    return depths;
}

std::vector<double> read_depths(const Arguments& arguments, const ModelRequest& request) {
    if (const std::optional<std::string> list = arguments.get("depths")) {
        return parse_depths(*list);
    }
    const ModeSolver solver(azimuthal_average(request.model));
    double deepest = 0;
    for (const Series& series : request.series) {
        const Mode mode = solver.find({wave_of(series.observable), series.mode}, series.period);
        if (mode.exists()) {
            const double wavelength = mode.phase_velocity() * series.period;
            deepest = std::max(deepest,
                               std::min(mode.depth_holding(0.998), wavelength * (2 + series.mode)));
        }
    }
    if (deepest == 0) {
        return {0};
    }
    const double decade = std::pow(10, std::floor(std::log10(deepest / 100)));
    const double leading = deepest / 100 / decade;
    const double step = decade * (leading >= 5 ? 5 : std::min(2.0, std::floor(leading)));
    return parse_list(fmt::format("0:{}:{:g}", deepest + step, step), "depths");
}

Material solid_at(const Model& model, double depth) {
    if (depth > model.core_depth.value_or(depth) * (1 + 1e-9)) {
        throw InputError(
            fmt::format("a depth is {:g} km, but the model ends at its core, at {:g} km", depth,
                        model.core_depth.value_or(0)));
    }
    return material_at(model, depth);
}

void check_rows(std::initializer_list<std::size_t> factors) {
    double rows = 1;
    for (const std::size_t factor : factors) {
        rows *= static_cast<double>(factor);
    }
    if (rows > 1e7) {
        throw InputError(fmt::format(
            "the table would have {:.3g} rows, over the limit of 10 million; ask for less", rows));
    }
}

}  // namespace anisopol::app
