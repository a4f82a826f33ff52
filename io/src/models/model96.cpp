// The model96 format of Computer Programs in Seismology (CPS): uniform layers under a fixed header.

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <utility>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

constexpr std::size_t model96_header_lines = 12;

/// Whether a line of the header is the second of two choices. CPS reads three letters of each.
bool model96_choice(const TextFile& file, std::size_t line, std::string_view first,
                    std::string_view second = {}) {
    const std::string word = simplified(file.lines()[line]);
    const auto is = [&](std::string_view choice) {
        return !choice.empty() && word.starts_with(simplified(choice).substr(0, 3));
    };
    if (!is(first) && !is(second)) {
        file.fail(line, fmt::format("this model96 line is {}; it must be {}{}{}",
                                    in_quotes(trimmed(file.lines()[line])), first,
                                    second.empty() ? "" : " or ", second));
    }
    return is(second);
}

/// How one kind of wave loses energy in a layer.
struct WaveLoss {
    /// CPS takes a Q up to 1 for its inverse, and a frequency that is not positive for 1 Hz.
    WaveLoss(double q, double reference)
        : inverse_q(q > 1 ? 1 / q : std::max(q, 0.0)), frequency(reference > 0 ? reference : 1) {}

    /// The factor by which the wave's modulus at `other` Hz exceeds the one that the file gives.
    /// In CPS a speed is v (1 + ln(f / FREF) / πQ), with FREFP for P waves and FREFS for S waves.
    [[nodiscard]] double stiffening(double other) const {
        const double factor = 1 + 2 / std::numbers::pi * std::log(other / frequency) * inverse_q;
        if (!(factor > 0)) {
            throw InputError("Q is too low for so large a difference between FREFP and FREFS");
        }
        return factor;
    }

    /// The Q that gives the same modulus at every frequency, from the modulus at `other` Hz.
    [[nodiscard]] double q_at(double other) const {
        return inverse_q > 0 ? stiffening(other) / inverse_q : 0;
    }

    double inverse_q, frequency;
};

class Model96Layers {
public:
    explicit Model96Layers(const TextFile& file) : file_(file), builder_(file) {}

    /// `second` is the line of VPH, VSH and VPF, in a transversely isotropic model.
    void add(std::size_t line, std::optional<std::size_t> second) {
        constexpr std::size_t full = 10;
        std::vector<double> row = leading_numbers(file_.lines()[line]);
        // Scripts leave out the columns of Q, or those after them, but then from every row.
        if (width_ == 0) {
            width_ = row.size() == 4 || row.size() == 6 ? row.size() : full;
        }
        if (std::min(row.size(), full) != width_) {
            constexpr std::string_view names = "H VP VS RHO QP QS ETAP ETAS FREFP FREFS";
            file_.fail(line, fmt::format("expected {} numbers, from {}", width_, names));
        }
        row.resize(full);
        const std::vector<double> across =
            second ? numbers_on(file_, *second, 3, "VPH VSH VPF") : std::vector<double>{};
        file_.at(line, [&] {
            builder_.add_layer(
                std::abs(row[0]), [&] { return material_of(row, across, line); }, line);
        });
    }

    [[nodiscard]] Model build(Earth earth) && {
        return std::move(builder_).build(
            {{.layers = {}, .earth = earth, .reference_period = 1 / frequency_.value_or(1)}});
    }

private:
    /// A model has one reference frequency, so every speed is carried to the first that matters.
    MaterialInput material_of(const std::vector<double>& row, const std::vector<double>& across,
                              std::size_t line) {
        const WaveLoss p(row[4], row[8]);
        const WaveLoss s(row[5], row[9]);
        if (!frequency_ && (p.inverse_q > 0 || s.inverse_q > 0)) {
            frequency_ = s.frequency;
        }
        if (((p.inverse_q > 0 && row[6] != 0) || (s.inverse_q > 0 && row[7] != 0)) &&
            !std::exchange(has_warned_, true)) {
            file_.warn(line,
                       "ETAP and ETAS are not used: Q does not vary with frequency, as in the "
                       "surface-wave programs of CPS");
        }
        const double common = frequency_.value_or(1);
        const double p_factor = std::sqrt(p.stiffening(common));
        const double s_factor = std::sqrt(s.stiffening(common));
        MaterialInput input;
        if (across.empty()) {
            input = material_from(p_factor * row[1], s_factor * row[2], row[3]);
        } else {
            const double eta =
                across[2] * across[2] / (across[0] * across[0] - 2 * row[2] * row[2]);
            input = material_from(HexagonalSpeeds{p_factor * row[1], p_factor * across[0],
                                                  s_factor * row[2], s_factor * across[1], eta},
                                  row[3]);
        }
        builder_.set_wave_q(input, p.q_at(common), s.q_at(common), line);
        return input;
    }

    const TextFile& file_;
    ModelBuilder builder_;
    std::optional<double> frequency_;
    std::size_t width_ = 0;
    bool has_warned_ = false;
};

}  // namespace

std::optional<Model> read_model96(const TextFile& file) {
    const std::vector<std::string_view>& lines = file.lines();
    std::size_t top = 0;
    while (top < lines.size() && !simplified(lines[top]).starts_with("model") &&
           (trimmed(lines[top]).empty() || lines[top].starts_with('#'))) {
        ++top;
    }
    if (lines.size() <= top + 6 || !simplified(lines[top]).starts_with("model")) {
        return std::nullopt;
    }
    if (const std::string word = simplified(lines[top + 5]);
        word != "1d" && word != "2d" && word != "3d") {
        return std::nullopt;
    }
    const bool has_two_lines = model96_choice(file, top + 2, "ISOTROPIC", "TRANSVERSE ISOTROPIC");
    model96_choice(file, top + 3, "KGS");
    const bool is_sphere = model96_choice(file, top + 4, "FLAT EARTH", "SPHERICAL EARTH");
    model96_choice(file, top + 5, "1-D");
    model96_choice(file, top + 6, "CONSTANT VELOCITY");
    if (count_on(file, top + model96_header_lines - 1) >= 4) {
        file.warn(top + model96_header_lines - 1,
                  "this is the line of headings, which CPS skips too; if it is a layer, add a line "
                  "above it");
    }
    std::vector<std::size_t> rows =
        written_lines(file, top + model96_header_lines + (has_two_lines ? 1 : 0));
    const std::size_t filled = rows.size();
    std::size_t after = 0;
    while (!rows.empty() && count_on(file, rows.back()) == 0 &&
           trimmed(lines[rows.back()]).find_first_of("0123456789.-") != 0) {
        after = rows.back();
        rows.pop_back();
    }
    if (rows.size() < filled) {
        file.note(after, "ignored what follows the model, from this line on");
    }
    Model96Layers layers(file);
    for (std::size_t i = 0; i < rows.size(); i += has_two_lines ? 2 : 1) {
        const std::size_t next = i + 1 < rows.size() ? rows[i + 1] : lines.size();
        layers.add(rows[i], has_two_lines ? std::optional(next) : std::nullopt);
    }
    return std::move(layers).build(is_sphere ? Earth::spherical : Earth::flat);
}

}  // namespace anisopol::detail
