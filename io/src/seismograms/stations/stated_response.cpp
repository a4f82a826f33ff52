#include "seismograms/stations/stated_response.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "anisopol/io/parse.hpp"
#include "seismograms/metadata_text.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;
/// Gains that differ by more than this share are named. It is evalresp's tolerance.
constexpr double gain_tolerance = 0.05;

struct MotionUnit {
    double metres = 1;
    int order = 0;  ///< 1 for velocity, 2 for acceleration.
};

/// The length is read apart from the rest, or a strain in `M/M` would pass for millimetres.
std::optional<MotionUnit> motion_unit(std::string_view unit) {
    static const std::map<std::string, double> lengths{
        {"m", 1},      {"meter", 1},        {"meters", 1},       {"metre", 1},
        {"metres", 1}, {"cm", 1e-2},        {"mm", 1e-3},        {"um", 1e-6},
        {"µm", 1e-6},  {"μm", 1e-6},        {"micron", 1e-6},    {"microns", 1e-6},
        {"nm", 1e-9},  {"nanometer", 1e-9}, {"nanometers", 1e-9}};
    static const std::map<std::string, int> orders{
        {"", 0},   {"s", 1},  {"sec", 1}, {"second", 1}, {"persecond", 1}, {"s1", 1},
        {"s2", 2}, {"s²", 2}, {"ss", 2},  {"sec2", 2},   {"secsec", 2},    {"second2", 2}};
    static const std::map<std::string, MotionUnit> whole{
        {"ms", {1, 1}}, {"ms1", {1, 1}}, {"ms2", {1, 2}}, {"gal", {1e-2, 2}}};
    unit = trimmed(unit);
    const std::size_t end = std::min(unit.find_first_of("/*. "), unit.size());
    const auto length = lengths.find(simplified(unit.substr(0, end)));
    const auto order = orders.find(simplified(unit.substr(end)));
    if (length != lengths.end() && order != orders.end()) {
        return MotionUnit{length->second, order->second};
    }
    const auto found = whole.find(simplified(unit));
    return found == whole.end() ? std::nullopt : std::optional(found->second);
}

/// Rows at which the logarithm of the frequency or of the value does not exist are left out.
std::vector<ResponsePoint> usable_rows(std::vector<ResponsePoint> rows) {
    std::erase_if(rows, [](const ResponsePoint& row) {
        return !std::isnormal(row.frequency) || !std::isnormal(std::abs(row.value));
    });
    std::ranges::stable_sort(rows, {}, &ResponsePoint::frequency);
    const auto repeats = [](const ResponsePoint& a, const ResponsePoint& b) {
        return a.frequency == b.frequency;
    };
    rows.erase(std::unique(rows.begin(), rows.end(), repeats), rows.end());
    if (rows.size() < 2) {
        throw InputError("a response list needs two frequencies with an amplitude");
    }
    return rows;
}

/// A stage without its gain, in rad/s. In Hz each factor (if − r) is (s − 2πr) / 2π.
InstrumentResponse shape_of(const ResponseStage& stage, bool is_in_hertz) {
    const double scale = is_in_hertz ? full_turn : 1;
    InstrumentResponse shape{stage.normalisation.value == 0 ? 1 : stage.normalisation.value};
    for (const std::complex<double>& zero : stage.zeros) {
        shape.zeros.push_back(scale * zero);
    }
    for (const std::complex<double>& pole : stage.poles) {
        shape.poles.push_back(scale * pole);
    }
    shape.gain *= std::pow(scale, std::ssize(stage.poles) - std::ssize(stage.zeros));
    if (!stage.table.empty()) {
        shape.table = usable_rows(stage.table);
    }
    return shape;
}

/// Roots in Hz that are labelled rad/s, or the reverse, put a sensor's corner out by 2π.
void check_root_units(const ResponseStage& stage, const NoteSink& on_note) {
    const auto error = [&](bool is_in_hertz) {
        return std::abs(std::abs(shape_of(stage, is_in_hertz).at(stage.normalisation.frequency)) -
                        1);
    };
    if (stage.normalisation.frequency > 0 && stage.normalisation.value != 1 &&
        error(stage.is_in_hertz) > gain_tolerance &&
        error(!stage.is_in_hertz) < gain_tolerance / 10) {
        on_note(fmt::format(
            "the poles and zeros are read in {}, as stated, but their normalisation fits {}",
            stage.is_in_hertz ? "Hz" : "rad/s", stage.is_in_hertz ? "rad/s" : "Hz"));
    }
}

void multiply_response(InstrumentResponse& product, const InstrumentResponse& factor) {
    product.gain *= factor.gain;
    product.zeros.insert(product.zeros.end(), factor.zeros.begin(), factor.zeros.end());
    product.poles.insert(product.poles.end(), factor.poles.begin(), factor.poles.end());
    if (product.table.empty()) {
        product.table = factor.table;
    } else if (!factor.table.empty()) {
        const InstrumentResponse first{.table = product.table};
        const InstrumentResponse second{.table = factor.table};
        product.table.insert(product.table.end(), factor.table.begin(), factor.table.end());
        for (ResponsePoint& row : product.table) {
            row.value = first.at(row.frequency) * second.at(row.frequency);
        }
        product.table = usable_rows(std::move(product.table));
    }
    if (product.table.size() > most_listed_rows) {
        throw InputError(
            fmt::format("the response lists more than the limit of {} rows", most_listed_rows));
    }
    if (std::max(product.zeros.size(), product.poles.size()) > most_roots) {
        throw InputError(
            fmt::format("the response has more than the limit of {} poles or zeros", most_roots));
    }
}

struct StageProduct {
    InstrumentResponse response;
    bool has_gain = false, has_zero_gain = false;
    bool is_gain_negative = false;
    /// Whether the normalisations turn the sign at long periods. A negative one does not if it only
    /// makes up for a zero on the positive real axis.
    bool is_shape_negative = false;
};

StageProduct product_of_stages(const std::vector<ResponseStage>& stages, const NoteSink& on_note) {
    StageProduct product;
    for (const ResponseStage& stage : stages) {
        if (!stage.unsupported.empty()) {
            throw InputError(
                fmt::format("a stage is {}, which cannot be evaluated", stage.unsupported));
        }
        check_root_units(stage, on_note);
        InstrumentResponse shape = shape_of(stage, stage.is_in_hertz);
        const auto turns = std::ranges::count_if(stage.zeros, [](std::complex<double> zero) {
            return zero.real() > 0 && zero.imag() == 0;
        });
        product.is_shape_negative ^= (shape.gain < 0) != (turns % 2 == 1);
        if (stage.gain && stage.gain->value == 0) {
            product.has_zero_gain = true;
        } else if (stage.gain) {
            // The gain is the modulus at its own frequency, which need not be the normalisation's.
            const double modulus = std::abs(shape.at(stage.gain->frequency));
            const bool is_rescaled =
                stage.gain->frequency > 0 && !stage.poles.empty() && std::isnormal(modulus);
            shape.gain *= stage.gain->value / (is_rescaled ? modulus : 1);
            product.has_gain = true;
            product.is_gain_negative ^= stage.gain->value < 0;
        }
        multiply_response(product.response, shape);
    }
    return product;
}

/// A reversed channel is stated by the sign of a stage, of the sensitivity, or of both.
double sign_to_add(const StageProduct& stages, double sensitivity, const NoteSink& on_note) {
    if (sensitivity > 0 && stages.is_gain_negative) {
        on_note(
            "a stage's gain is negative but the sensitivity is not; the channel is taken as "
            "reversed");
    }
    if (sensitivity > 0 || stages.is_gain_negative || stages.is_shape_negative) {
        return 1;
    }
    if (stages.has_gain) {
        on_note(
            "the sensitivity is negative but the stages are not; the channel is taken as reversed");
    }
    return -1;
}

/// What brings the stages, which take in `own`, to the sensitivity, which is per `unit`.
double scale_to_sensitivity(const StageProduct& stages, MotionUnit own, StatedGain sensitivity,
                            MotionUnit unit, const NoteSink& on_note) {
    const InstrumentResponse& response = stages.response;
    const double wanted = std::abs(sensitivity.value) * own.metres / unit.metres *
                          std::pow(full_turn * sensitivity.frequency, unit.order - own.order);
    const double ratio = std::abs(response.at(sensitivity.frequency)) / wanted;
    const bool is_listed =
        response.table.empty() || (sensitivity.frequency >= response.table.front().frequency &&
                                   sensitivity.frequency <= response.table.back().frequency);
    const bool has_stages = stages.has_gain && !stages.has_zero_gain;
    if (!std::isnormal(ratio) || (!is_listed && has_stages)) {
        const std::string cause =
            fmt::format("the sensitivity is stated at {:g} Hz, where the stages give nothing",
                        sensitivity.frequency);
        if (!has_stages) {
            throw InputError(cause);
        }
        on_note(cause + ", so their own gains are used");
        return 1;
    }
    if (response.has_shape() && std::abs(ratio - 1) > gain_tolerance) {
        on_note(fmt::format(
            "the stages multiply to {:.3g} times the stated sensitivity, which is used", ratio));
    }
    return 1 / ratio;
}

void check_listed_band(const std::vector<ResponsePoint>& table, const NoteSink& on_note) {
    constexpr double shortest = 10;  // s; the periods that are usually measured
    constexpr double longest = 200;
    if (!table.empty() &&
        (table.front().frequency > 1 / longest || table.back().frequency < 1 / shortest)) {
        on_note(
            fmt::format("the response list covers only periods from {:.3g} to {:.3g} s, and is "
                        "extrapolated beyond",
                        1 / table.back().frequency, 1 / table.front().frequency));
    }
}

std::string_view first_stage_input(const StatedResponse& stated) {
    const auto first = std::ranges::find_if(
        stated.stages, [](const ResponseStage& stage) { return !stage.input.empty(); });
    return first == stated.stages.end() ? std::string_view() : first->input;
}

}  // namespace

void ResponseStage::add_row(std::string_view frequency, std::string_view amplitude,
                            std::string_view phase) {
    const double hertz = parse_number(frequency, "a listed frequency");
    const double modulus = parse_number(amplitude, "a listed amplitude");
    const Degrees angle(parse_number(phase, "a listed phase"));
    if (hertz < 0 || modulus < 0) {
        throw InputError("a listed frequency or amplitude is negative");
    }
    table.push_back({hertz, modulus * std::complex(angle.cos(), angle.sin())});
}

std::string StatedResponse::units() const {
    if (is_unit_assumed) {
        return {};
    }
    std::string text(trimmed(input.empty() ? first_stage_input(*this) : input));
    for (char& letter : text) {
        letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    }
    return text;
}

bool is_ground_motion_unit(std::string_view unit) {
    return motion_unit(unit).has_value();
}

std::optional<StatedGain> parse_gain(std::string_view value, std::string_view frequency,
                                     std::string_view what) {
    const std::optional<double> number = parse_optional(value, what);
    if (!number) {
        return std::nullopt;
    }
    return StatedGain{
        *number, parse_optional(frequency, fmt::format("the frequency of {}", what)).value_or(0)};
}

std::complex<double> parse_root(std::string_view real, std::string_view imaginary) {
    return {parse_number(real, "a real part"), parse_number(imaginary, "an imaginary part")};
}

std::optional<InstrumentResponse> combined(const StatedResponse& stated, const NoteSink& on_note) {
    const StatedGain sensitivity = stated.sensitivity.value_or(StatedGain{});
    const std::optional<MotionUnit> of_stages = motion_unit(first_stage_input(stated));
    const std::optional<MotionUnit> unit =
        stated.input.empty() ? of_stages : motion_unit(stated.input);
    if (!unit || (stated.stages.empty() && sensitivity.value == 0)) {
        return std::nullopt;
    }
    const MotionUnit own = of_stages.value_or(*unit);
    if (own.order != unit->order) {
        on_note(fmt::format("the first stage takes in {}, but the sensitivity is per {}",
                            in_quotes(first_stage_input(stated)), in_quotes(stated.input)));
    }
    const StageProduct stages = product_of_stages(stated.stages, on_note);
    InstrumentResponse response = stages.response;
    if (sensitivity.value != 0) {
        response.gain *= sign_to_add(stages, sensitivity.value, on_note);
        response.gain *= scale_to_sensitivity(stages, own, sensitivity, *unit, on_note);
    } else if (!stages.has_gain || stages.has_zero_gain) {
        throw InputError("the response's gain is missing or zero");
    }
    check_listed_band(response.table, on_note);
    response.gain /= own.metres;
    response.zeros.resize(response.zeros.size() + own.order);
    if (!std::isnormal(response.gain)) {
        throw InputError("the response's gain is zero or overflows");
    }
    return response;
}

}  // namespace anisopol::detail
