#include "anisopol/forward/green.hpp"

#include <fmt/format.h>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tabulate.hpp"
#include "support/model_request.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {
namespace {

std::vector<Eigen::Vector3d> read_vectors(const Arguments& arguments, const std::string& flag) {
    std::vector<Eigen::Vector3d> vectors;
    for (const std::string& text : arguments.flags.at(flag)) {
        const std::vector<double> parts = parse_list(text, flag);
        if (parts.size() != 3) {
            throw InputError(
                fmt::format("--{} is {}; it must be three numbers: north,east,down", flag, text));
        }
        vectors.emplace_back(parts[0], parts[1], parts[2]);
    }
    return vectors;
}

Wavelet read_wavelet(const Arguments& arguments, double period) {
    constexpr std::array<std::string_view, 3> names{"ricker", "gaussian", "step"};
    constexpr std::array makers{ricker_wavelet, gaussian_wavelet, step_wavelet};
    return makers.at(parse_choice(arguments.get("wavelet").value_or("ricker"), names, "wavelet"))(
        period);
}

std::string table_in_time(const GreenTensor& green, const Arguments& arguments) {
    const double period = arguments.number("period", 1);
    const Wavelet wavelet = read_wavelet(arguments, period);
    const std::optional<std::string> times = arguments.get("times");
    std::vector<GreenReceiver> receivers;
    for (const Eigen::Vector3d& place : read_vectors(arguments, "receiver")) {
        const Arrivals arrivals = green.arrivals(place);
        receivers.push_back(
            {place, times ? parse_list(*times, "times") : times_around(arrivals, period)});
        arguments.host.note(fmt::format(
            "at {:g},{:g},{:g} km, P arrives at {:.6g} s, SV at {:.6g} s and SH at {:.6g} s",
            place[0], place[1], place[2], arrivals.p, arrivals.sv, arrivals.sh));
    }
    return green_table(green, receivers, wavelet);
}

Material read_uniform(const Arguments& arguments) {
    const Model model = load_model(arguments, arguments.positional.front());
    if (model.layers.size() > 1 && !arguments.has("depth")) {
        throw InputError(fmt::format(
            "the model has {} layers, but the Green's tensor is that of a uniform medium; choose "
            "one with --depth",
            model.layers.size()));
    }
    const double depth = arguments.number("depth", 0);
    if (depth < 0) {
        throw InputError(fmt::format("--depth is {:g} km; it must not be negative", depth));
    }
    Material material = solid_at(model, depth);
    if (material.inverse_q_mu > 0 || material.inverse_q_kappa > 0) {
        arguments.host.note("the Green's tensor is elastic, so Q is ignored");
    }
    return material;
}

Exit run_green(const Arguments& arguments) {
    arguments.exclude("wavevector", {"receiver", "times", "wavelet"});
    if (!arguments.has("wavevector") && !arguments.has("receiver")) {
        throw InputError("--receiver or --wavevector is required; see --help");
    }
    const TableOutput output(arguments);
    const Material material = read_uniform(arguments);
    output.write(arguments.has("wavevector")
                     ? green_spectrum_table(material, read_vectors(arguments, "wavevector"),
                                            parse_periods(arguments.get("period").value_or("1")))
                     : table_in_time(GreenTensor(material), arguments));
    return Exit::done;
}

}  // namespace

Command green_command() {
    return {"green",
            "MEDIUM (--receiver N,E,D... | --wavevector N,E,D...) [FLAGS]",
            "Give the response of a uniform medium to a point force",
            "anisopol green density=2.7,vp=6,vs=3.5,epsilon=0,delta=0,gamma=0.2 --receiver 30,0,10",
            1,
            1,
            source_flags(
                {{"receiver", "N,E,D...",
                  "km north, east and down from the source; needs delta = epsilon = 0",
                  Flag::Takes::many},
                 {"wavelet", "NAME", "ricker (default), gaussian or step"},
                 {"period", "SECONDS", "of the wavelet (default 1); a LIST with --wavevector"},
                 {"times", "LIST", "s after the wavelet's centre (default: around the arrivals)"},
                 {"wavevector", "N,E,D...",
                  "rad/km: give the wavenumber-domain tensor, for any medium", Flag::Takes::many},
                 {"depth", "KM", "take the medium from this depth of a model"}}),
            run_green};
}

}  // namespace anisopol::app
