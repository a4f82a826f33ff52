#include "models/model_formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "anisopol/io/read.hpp"
#include "data/surf96.hpp"
#include "models/model_builder.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace detail {
namespace {

std::vector<double> numbers_on(const TextFile& file, std::size_t line, std::size_t least,
                               std::string_view meaning) {
    if (line >= file.lines().size()) {
        file.fail(file.lines().size() - 1, "the file ends too soon; it may be cut off");
    }
    const std::optional<std::vector<double>> numbers = to_numbers(file.lines()[line]);
    if (!numbers || numbers->size() < least) {
        file.fail(line, fmt::format("expected {} numbers: {}", least, meaning));
    }
    return *numbers;
}

std::size_t count_on(const TextFile& file, std::size_t line) {
    return line < file.lines().size()
               ? to_numbers(file.lines()[line]).value_or(std::vector<double>{}).size()
               : 0;
}

Rock model96_rock(const TextFile& file, std::size_t line, const std::vector<double>& row,
                  bool has_two_lines) {
    if (!has_two_lines) {
        return rock_from(row[1], row[2], row[3]);
    }
    const std::vector<double> second = numbers_on(file, line + 1, 3, "VPH VSH VPF");
    const double eta = second[2] * second[2] / (second[0] * second[0] - 2 * row[2] * row[2]);
    return rock_from(HexagonalSpeeds{row[1], second[0], row[2], second[1], eta}, row[3]);
}

bool is_named_discontinuity(std::string_view line) {
    constexpr std::array names{"mantle", "moho", "outercore", "cmb", "innercore", "icocb", "iocb"};
    return std::find(names.begin(), names.end(), simplified(line)) != names.end();
}

}  // namespace

std::optional<Model> read_mineos(const TextFile& file) {
    if (count_on(file, 1) != 3 || count_on(file, 2) < 3 || count_on(file, 2) > 4 ||
        count_on(file, 3) < 6) {
        return std::nullopt;
    }
    const std::vector<double> control = numbers_on(file, 1, 3, "ifanis tref ifdeck");
    if (control[2] != 1) {
        file.fail(1, "this Mineos card holds polynomials; only tabulated ones (ifdeck 1) are read");
    }
    const double declared = numbers_on(file, 2, 3, "n nic noc")[0];
    if (!(declared >= 2 && declared <= static_cast<double>(file.lines().size() - 3))) {
        file.fail(2, fmt::format("the card declares {:g} knots but has {} lines; it may be cut off",
                                 declared, file.lines().size() - 3));
    }
    const std::size_t end = 3 + static_cast<std::size_t>(declared);
    if (count_on(file, end) >= 6) {
        file.fail(end,
                  fmt::format("the card has more than the {:g} knots that it declares", declared));
    }
    const bool is_anisotropic = control[0] != 0;
    const bool disperses = control[1] > 0;
    Model model{.layers = {}, .earth = Earth::spherical};
    model.reference_period = disperses ? control[1] : 1;
    ModelBuilder builder(file);
    for (std::size_t line = end - 1; line >= 3; --line) {
        const std::vector<double> row = numbers_on(file, line, is_anisotropic ? 9 : 6,
                                                   "radius density vpv vsv qkappa qmu vph vsh eta");
        model.radius = line + 1 == end ? row[0] / 1000 : model.radius;
        file.at(line, [&] {
            const double vpv = row[2] / 1000;
            const double vsv = row[3] / 1000;
            Rock rock =
                is_anisotropic && vsv > 0
                    ? rock_from(HexagonalSpeeds{vpv, row[6] / 1000, vsv, row[7] / 1000, row[8]},
                                row[1] / 1000)
                    : rock_from(vpv, vsv, row[1] / 1000);
            set_q(rock, disperses ? row[4] : 0, disperses ? row[5] : 0);
            builder.add_knot({model.radius - row[0] / 1000, rock, line});
        });
    }
    return builder.build(model, Interpolation::spline);
}

std::optional<Model> read_model96(const TextFile& file) {
    const std::vector<std::string_view>& lines = file.lines();
    constexpr std::size_t header_lines = 12;
    if (lines.size() <= header_lines || !trimmed(lines[0]).starts_with("MODEL") ||
        simplified(lines[5]) != "1d") {
        return std::nullopt;
    }
    const auto expect = [&](std::size_t line, std::string_view first, std::string_view second) {
        const std::string word = simplified(lines[line]);
        if (word != simplified(first) && word != simplified(second)) {
            file.fail(line,
                      fmt::format("this model96 line is {}; it must be {}{}{}",
                                  in_quotes(trimmed(lines[line])), first,
                                  first == second ? "" : " or ", first == second ? "" : second));
        }
        return word == simplified(second);
    };
    const bool has_two_lines = expect(2, "ISOTROPIC", "TRANSVERSE ISOTROPIC");
    expect(3, "KGS", "KGS");
    expect(6, "CONSTANT VELOCITY", "CONSTANT VELOCITY");
    Model model{
        .layers = {},
        .earth = expect(4, "FLAT EARTH", "SPHERICAL EARTH") ? Earth::spherical : Earth::flat};
    ModelBuilder builder(file);
    std::optional<double> frequency;
    for (std::size_t line = header_lines + (has_two_lines ? 1 : 0); line < lines.size(); ++line) {
        if (trimmed(lines[line]).empty()) {
            continue;
        }
        const std::vector<double> row =
            numbers_on(file, line, 10, "H VP VS RHO QP QS ETAP ETAS FREFP FREFS");
        file.at(line, [&] {
            Rock rock = model96_rock(file, line, row, has_two_lines);
            const auto quality = [](double q) { return q > 1 || q == 0 ? q : 1 / q; };
            builder.set_wave_q(rock, quality(row[4]), quality(row[5]), line);
            const double own = row[9] > 0 ? row[9] : 1;
            if ((row[4] != 0 || row[5] != 0) &&
                (row[6] != 0 || row[7] != 0 || own != frequency.value_or(own))) {
                throw InputError("Q must not vary with frequency, and all layers must share FREFS");
            }
            frequency = row[4] != 0 || row[5] != 0 ? std::optional(own) : frequency;
            builder.add_layer(std::abs(row[0]), rock, line);
        });
        line += has_two_lines ? 1 : 0;
    }
    model.reference_period = 1 / frequency.value_or(1);
    return builder.build(model);
}

std::optional<Model> read_taup(const TextFile& file) {
    const std::vector<std::string_view>& lines = file.lines();
    const auto is_title = [&](std::size_t line) {
        return !to_numbers(lines[line]) && lines[line].find("vs") == std::string_view::npos &&
               lines[line].find("Vs") == std::string_view::npos;
    };
    // A .tvel file has two titles and then depth 0; a .nd file names its discontinuities.
    const bool is_tvel = lines.size() > 3 && is_title(0) && is_title(1) && count_on(file, 2) == 4 &&
                         numbers_on(file, 2, 4, "")[0] == 0;
    if (!is_tvel && std::none_of(lines.begin(), lines.end(), is_named_discontinuity)) {
        return std::nullopt;
    }
    ModelBuilder builder(file);
    Model model{.layers = {}, .earth = Earth::spherical};
    for (std::size_t line = is_tvel ? 2 : 0; line < lines.size(); ++line) {
        const std::vector<std::string_view> words =
            split(lines[line].substr(0, lines[line].find('#')));
        if (words.empty() || (words.size() == 1 && !to_number(words[0]))) {
            continue;
        }
        const std::vector<double> row = numbers_on(file, line, 4, "depth vp vs density");
        file.at(line, [&] {
            Rock rock = rock_from(row[1], row[2], row[3]);
            if (row.size() >= 6) {
                builder.set_wave_q(rock, row[4], row[5], line);
            }
            builder.add_knot({row[0], rock, line});
        });
    }
    return builder.build(model);
}

}  // namespace detail

bool is_built_in_model(const std::filesystem::path& source) {
    return source == "prem" || source == "PREM" || source == "ak135" || source == "AK135";
}

Model read_model(const std::filesystem::path& source, const ReadOptions& options) {
    return read_model(source, options, Stability::required);
}

Model read_model(const std::filesystem::path& source, const ReadOptions& options,
                 Stability stability) {
    if (is_built_in_model(source)) {
        return detail::simplified(source.string()) == "prem" ? prem() : ak135();
    }
    const detail::TextFile file(source, options.on_note, {.megabytes = 16}, options.on_warning);
    if (detail::is_surf96(file)) {
        file.fail("is SURF96 dispersion data, not a model");
    }
    if (options.columns.empty()) {
        for (const auto reader : {detail::read_model96, detail::read_mineos, detail::read_taup}) {
            if (std::optional<Model> model = reader(file)) {
                return std::move(*model);
            }
        }
    }
    return detail::read_model_table(file, options.columns, stability);
}

}  // namespace anisopol
