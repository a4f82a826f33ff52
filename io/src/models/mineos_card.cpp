// A Mineos card, as subroutine `model` of minos_bran.f reads it: a title, `ifanis tref ifdeck`, a
// line of counts, and then knots or polynomials from the centre outward.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/model_builder.hpp"
#include "models/model_formats.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// The numbers in Fortran's fixed columns, where neighbours may touch. A blank field is 0.
std::optional<std::vector<double>> fixed_fields(std::string_view line, std::size_t first_width) {
    constexpr std::size_t width = 9;
    std::vector<double> numbers;
    for (std::size_t size = first_width; !trimmed(line).empty(); size = width) {
        const std::string_view field = trimmed(line.substr(0, size));
        const std::optional<double> number = field.empty() ? 0 : to_number(field);
        if (!number) {
            return std::nullopt;
        }
        numbers.push_back(*number);
        line.remove_prefix(std::min(size, line.size()));
    }
    return numbers;
}

/// Radius, density, vpv, vsv, Qκ, Qμ, vph, vsh and eta, as far as the line gives them.
std::vector<double> card_row(std::string_view line) {
    std::vector<double> row = leading_numbers(line);
    if (row.size() >= 9 || to_numbers(line)) {
        return row;
    }
    return fixed_fields(line, 8).value_or(row);
}

class CardReader {
public:
    /// `lines` are those after the title that hold something.
    CardReader(const TextFile& file, std::vector<std::size_t> lines)
        : file_(file),
          lines_(std::move(lines)),
          control_(numbers_on(file, lines_[0], 3, "ifanis tref ifdeck")),
          builder_(file) {}

    Model read() && {
        control_[2] == 0 ? read_polynomials() : read_knots();
        Surroundings given{{.layers = {}, .earth = Earth::spherical}};
        given.model.reference_period = control_[1] > 0 ? control_[1] : 1;
        Model model = std::move(builder_).build(given, Interpolation::spline);
        // Mineos integrates across each interval with the Q of its deeper knot.
        for (Layer& layer : model.layers) {
            for (Material& node : layer.nodes) {
                node.inverse_q_kappa = layer.nodes.back().inverse_q_kappa;
                node.inverse_q_mu = layer.nodes.back().inverse_q_mu;
            }
        }
        return model;
    }

private:
    [[nodiscard]] bool is_anisotropic() const { return control_[0] != 0; }

    void add(std::vector<double> row, std::size_t line) {
        if (!is_anisotropic() && row.size() >= 9 && row[3] > 0 && row[7] > 0 && row[7] != row[3] &&
            !std::exchange(has_noted_, true)) {
            file_.note(line, "ifanis is 0, so vph, vsh and eta are not used");
        }
        row.resize(is_anisotropic() ? 9 : 6);
        if (control_[1] <= 0) {
            row[4] = row[5] = 0;
        }
        // Mineos takes radii this close, as a share of the planet's, for a discontinuity.
        constexpr double same_radius = 1e-7;
        radius_ = std::abs(row[0] - radius_) < same_radius * radius_ ? radius_ : row[0];
        file_.at(line, [&] {
            builder_.add_knot_at_radius(radius_ / 1000, material_in_si(std::span(row).subspan(1)),
                                        line);
        });
    }

    void read_knots() {
        const double declared = numbers_on(file_, lines_[1], 3, "n nic noc")[0];
        if (!(declared >= 2 && declared <= static_cast<double>(lines_.size() - 2))) {
            file_.fail(
                lines_[1],
                fmt::format("the card declares {:g} knots but has {} lines; it may be cut off",
                            declared, lines_.size() - 2));
        }
        const std::size_t end = 2 + static_cast<std::size_t>(declared);
        if (end < lines_.size() && card_row(file_.lines()[lines_[end]]).size() >= 6) {
            file_.fail(lines_[end], fmt::format("the card has more than the {:g} knots that it "
                                                "declares",
                                                declared));
        }
        const std::size_t least = is_anisotropic() ? 9 : 6;
        for (std::size_t i = 2; i < end; ++i) {
            std::vector<double> row = card_row(file_.lines()[lines_[i]]);
            if (row.size() < least) {
                file_.fail(lines_[i],
                           fmt::format("expected {} numbers: radius density vpv vsv qkappa qmu{}",
                                       least, is_anisotropic() ? " vph vsh eta" : ""));
            }
            add(std::move(row), lines_[i]);
        }
        note_rest(end);
    }

    void note_rest(std::size_t end) const {
        if (end < lines_.size()) {
            file_.note(lines_[end], "ignored what follows the model, from this line on");
        }
    }

    /// The line that is `index` among those that hold something, or one past the file's end.
    [[nodiscard]] std::size_t line_at(std::size_t index) const {
        return index < lines_.size() ? lines_[index] : file_.lines().size();
    }

    [[nodiscard]] std::vector<double> coefficients_on(std::size_t line) const {
        if (line < file_.lines().size() && !to_numbers(file_.lines()[line])) {
            if (const auto touching = fixed_fields(file_.lines()[line], 9)) {
                return *touching;
            }
        }
        return numbers_on(file_, line, 1, "the coefficients of a polynomial in radius");
    }

    /// One region, in km, km/s and g/cm³, as the equally spaced knots that Mineos makes of it.
    void read_region(std::size_t first, std::size_t properties, double unit_radius) {
        const std::size_t line = line_at(first);
        const std::vector<double> head = numbers_on(file_, line, 3, "nlay r1 r2");
        if (!(head[0] >= 2 && head[0] <= most_model_rows)) {
            file_.fail(line, fmt::format("a region must have from 2 to {} knots", most_model_rows));
        }
        std::vector<std::vector<double>> polynomials;
        for (std::size_t i = 1; i <= properties; ++i) {
            polynomials.push_back(coefficients_on(line_at(first + i)));
            polynomials.back().resize(5);
        }
        const auto knots = static_cast<int>(head[0]);
        for (int knot = 0; knot < knots; ++knot) {
            const double radius = std::lerp(head[1], head[2], knot / (knots - 1.0));
            const double x = radius / unit_radius;
            std::vector<double> row{radius};
            for (const std::vector<double>& c : polynomials) {
                row.push_back(c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4]))));
            }
            row.resize(9);
            if (control_[0] == 2) {  // It gives vph for vpv, and then phi and xi for vph and vsh.
                row[2] *= std::sqrt(std::abs(std::exchange(row[6], row[2])));
                row[7] = row[3] * std::sqrt(std::abs(row[7]));
            }
            for (const int in_kilo : {0, 1, 2, 3, 6, 7}) {
                row[in_kilo] *= 1000;
            }
            add(std::move(row), line);
        }
    }

    void read_polynomials() {
        const std::vector<double> head = numbers_on(file_, lines_[1], 4, "nreg nic noc rx");
        if (!(head[0] >= 1 && head[0] <= most_model_rows && head[3] > 0)) {
            file_.fail(lines_[1], "the number of regions and the radius rx must be positive");
        }
        const std::size_t properties = is_anisotropic() ? 8 : 5;
        const std::size_t end = 2 + static_cast<std::size_t>(head[0]) * (properties + 1);
        for (std::size_t first = 2; first < end; first += properties + 1) {
            read_region(first, properties, head[3]);
        }
        note_rest(end);
    }

    const TextFile& file_;
    std::vector<std::size_t> lines_;
    std::vector<double> control_;  ///< ifanis, tref, ifdeck
    ModelBuilder builder_;
    double radius_ = 0;  ///< Of the last knot, in metres.
    bool has_noted_ = false;
};

}  // namespace

std::optional<Model> read_mineos(const TextFile& file) {
    std::vector<std::size_t> lines = written_lines(file, 1);
    if (!lines.empty() && count_on(file, lines[0]) == 0) {  // The title follows a blank line.
        lines.erase(lines.begin());
    }
    if (lines.size() < 3) {
        return std::nullopt;
    }
    const std::vector<double> control = leading_numbers(file.lines()[lines[0]]);
    const std::vector<double> counts = leading_numbers(file.lines()[lines[1]]);
    const auto is_count = [](double number) { return number >= 0 && number == std::floor(number); };
    // Cards of other programs count further discontinuities on the same line.
    if (control.size() < 3 || control.size() > 4 || !is_count(control[0]) || control[0] > 2 ||
        (control[2] != 0 && control[2] != 1) || counts.size() < 3 ||
        !std::all_of(counts.begin(), counts.begin() + 3, is_count)) {
        return std::nullopt;
    }
    const std::size_t width = card_row(file.lines()[lines[2]]).size();
    if (control[2] == 0 ? width != 3 || counts.size() != 4 : width < 6) {
        return std::nullopt;
    }
    return CardReader(file, std::move(lines)).read();
}

}  // namespace anisopol::detail
