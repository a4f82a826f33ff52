// The model96 format of Computer Programs in Seismology: uniform layers under a fixed header.

#include <fmt/format.h>

#include <cmath>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

MaterialInput model96_material(const TextFile& file, std::size_t line,
                               const std::vector<double>& row, bool has_two_lines) {
    if (!has_two_lines) {
        return material_from(row[1], row[2], row[3]);
    }
    const std::vector<double> second = numbers_on(file, line + 1, 3, "VPH VSH VPF");
    const double eta = second[2] * second[2] / (second[0] * second[0] - 2 * row[2] * row[2]);
    return material_from(HexagonalSpeeds{row[1], second[0], row[2], second[1], eta}, row[3]);
}

}  // namespace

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
            MaterialInput input = model96_material(file, line, row, has_two_lines);
            const auto quality = [](double q) { return q > 1 || q == 0 ? q : 1 / q; };
            builder.set_wave_q(input, quality(row[4]), quality(row[5]), line);
            const double own = row[9] > 0 ? row[9] : 1;
            if ((row[4] != 0 || row[5] != 0) &&
                (row[6] != 0 || row[7] != 0 || own != frequency.value_or(own))) {
                throw InputError("Q must not vary with frequency, and all layers must share FREFS");
            }
            frequency = row[4] != 0 || row[5] != 0 ? std::optional(own) : frequency;
            builder.add_layer(std::abs(row[0]), input, line);
        });
        line += has_two_lines ? 1 : 0;
    }
    model.reference_period = 1 / frequency.value_or(1);
    return builder.build(model);
}

}  // namespace anisopol::detail
