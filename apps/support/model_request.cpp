#include "support/model_request.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/sensitivity.hpp"
#include "anisopol/io/parse.hpp"

namespace anisopol::app {

std::vector<Flag> source_flags(std::vector<Flag> own) {
    own.push_back({"columns", "NAMES", "of a model that has no header"});
    own.push_back({"out", "FILE", "in place of standard output"});
    return own;
}

std::vector<Flag> model_flags(Theory default_theory, const std::vector<Flag>& own) {
    std::vector<Flag> flags{
        {"periods", "LIST", "in seconds"},
        {"observables", "NAMES",
         "velocity and polarization name groups (default: all but sks_splitting_intensity)"},
        {"slowness", "S/KM", "of sks_splitting_intensity (default 0.045)"},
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
        arguments.host.logged({.columns = parse_names(arguments.get("columns").value_or(""))});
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
        arguments.host.note(lack);
    }
    request.series = all_series(observables, request.modes, request.periods);
    request.options.slowness = arguments.number("slowness", typical_sks_slowness);
    validate_slowness(request.options.slowness);
    const bool has_splitting = std::ranges::any_of(observables, is_splitting);
    if (!has_splitting) {
        arguments.note_unused({"slowness"}, "only sks_splitting_intensity has a slowness");
    }

    request.model = load_model(arguments, arguments.positional.front());
    if (has_splitting && !has_vertical_axis(Model{{request.model.layers.back()}})) {
        arguments.host.warn("the half-space has a fabric, but only the layers above it split SKS");
    }
    if (const std::optional<std::string> reference = arguments.get("reference")) {
        request.options.reference = load_model(arguments, *reference);
        if (theory == Theory::exact) {
            arguments.host.note("the exact theory does not use --reference");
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
    return depths_spanning(request.model, request.series);
}

}  // namespace anisopol::app
