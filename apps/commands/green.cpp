#include "anisopol/forward/green.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "support/console.hpp"
#include "support/model_request.hpp"

namespace anisopol::app {
namespace {

constexpr std::string_view tensor_columns = "g_nn,g_ne,g_nd,g_ee,g_ed,g_dd";

/// The Green's tensor at one receiver, against time.
struct GreenRecord {
    Eigen::Vector3d receiver;
    std::vector<double> times;
    std::vector<Eigen::Matrix3d> tensors = {};
};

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

/// From before the first arrival until after the last, at twenty samples a period.
std::vector<double> times_around(const Arrivals& arrivals, double period) {
    const auto [early, late] = std::minmax({arrivals.p, arrivals.sv, arrivals.sh});
    const double step = period / 20;
    const double first = std::floor(early / step) - 30;
    const double count = std::ceil(late / step) + 31 - first;
    if (!(count <= 1e6)) {
        throw InputError(fmt::format(
            "--period is {:g} s, so the record would need {:.3g} samples; choose some with --times",
            period, count));
    }
    std::vector<double> times(static_cast<std::size_t>(count));
    for (std::size_t i = 0; i < times.size(); ++i) {
        times[i] = (first + static_cast<double>(i)) * step;
    }
    return times;
}

std::vector<GreenRecord> find_records(const GreenTensor& green, const Arguments& arguments) {
    const double period = arguments.number("period", 1);
    const Wavelet wavelet = read_wavelet(arguments, period);
    const std::optional<std::string> times = arguments.get("times");
    const std::vector<Eigen::Vector3d> receivers = read_vectors(arguments, "receiver");
    std::vector<GreenRecord> records;
    for (const Eigen::Vector3d& receiver : receivers) {
        const Arrivals arrivals = green.arrivals(receiver);
        GreenRecord record{receiver,
                           times ? parse_list(*times, "times") : times_around(arrivals, period)};
        check_rows({receivers.size(), record.times.size()});
        log_note(fmt::format(
            "at {:g},{:g},{:g} km, P arrives at {:.6g} s, SV at {:.6g} s and SH at {:.6g} s",
            receiver[0], receiver[1], receiver[2], arrivals.p, arrivals.sv, arrivals.sh));
        for (const double time : record.times) {
            record.tensors.push_back(green.at(receiver, time, wavelet));
        }
        records.push_back(std::move(record));
    }
    return records;
}

template <class... Cells>
void add_tensor(Csv& table, const Eigen::Vector3d& where, double when, const Eigen::Matrix3d& g,
                const Cells&... last) {
    table.row(where[0], where[1], where[2], when, g(0, 0), g(0, 1), g(0, 2), g(1, 1), g(1, 2),
              g(2, 2), last...);
}

std::string records_table(const std::vector<GreenRecord>& records) {
    Csv table(fmt::format("north,east,down,time,{}", tensor_columns));
    for (const GreenRecord& record : records) {
        for (std::size_t i = 0; i < record.times.size(); ++i) {
            add_tensor(table, record.receiver, record.times[i], record.tensors[i]);
        }
    }
    return table.text();
}

std::string spectrum_table(const Material& material, const Arguments& arguments) {
    const std::vector<double> periods = parse_periods(arguments.get("period").value_or("1"));
    const std::vector<Eigen::Vector3d> wavevectors = read_vectors(arguments, "wavevector");
    check_rows({wavevectors.size(), periods.size()});
    const Eigen::Matrix3cd none = Eigen::Matrix3cd::Constant(std::nan(""));
    Csv table(fmt::format("k_north,k_east,k_down,period,{},status", tensor_columns));
    for (const Eigen::Vector3d& wavevector : wavevectors) {
        for (const double period : periods) {
            const auto tensor = green_spectrum(material, wavevector, 2 * std::numbers::pi / period);
            add_tensor(table, wavevector, period, tensor.value_or(none).real(),
                       tensor ? "ok" : "pole");
        }
    }
    return table.text();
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
        log_note("the Green's tensor is elastic, so Q is ignored");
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
                     ? spectrum_table(material, arguments)
                     : records_table(find_records(GreenTensor(material), arguments)));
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
