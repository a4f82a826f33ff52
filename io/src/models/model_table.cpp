#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/material_columns.hpp"
#include "models/model_builder.hpp"
#include "models/model_comments.hpp"
#include "models/model_formats.hpp"
#include "tables/table.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

using Row = Table::Row;

MaterialCells cells_of(const Row& row) {
    return {[&](std::string_view column) { return row.optional(column); },
            [&](std::string_view column) { return row.text(column); }};
}

/// Other programs' names for what would change the result. They mean different things in each.
void warn_of_columns(const TextFile& file, const Table& table) {
    for (const std::string& name : table.layout().header) {
        const std::string plain = simplified(name.substr(0, name.find_first_of("([")));
        const bool is_axis =
            plain == "strike" || plain == "dip" || plain == "azimuth" || plain == "tilt";
        if (is_axis || plain == "q") {
            file.warn(table.header_line(),
                      fmt::format(
                          "{} is not used; {}", in_quotes(name),
                          is_axis ? "an axis is given by trend, and by plunge below the horizontal"
                                  : "name it qmu or qs"));
        }
    }
}

bool is_endless(std::string_view thickness) {
    const std::string plain = simplified(thickness);
    return plain.starts_with("inf") || plain == "∞" || plain == "halfspace";
}

/// The column that places a row. Beside a thickness or a depth, a radius does not.
std::string_view length_column(const Table& table) {
    return table.has("thickness") || table.has("depth") || !table.has("radius")
               ? table.require({"thickness", "depth"})
               : "radius";
}

bool has_polarized_speeds(const Table& table) {
    return table.has("vpv") || table.has("vph") || table.has("vsv") || table.has("vsh");
}

/// The view in which a wave with one speed has it in both directions, and a missing eta is 1.
Table with_hexagonal_set(const TextFile& file, const Table& table) {
    std::vector<Table::Alias> aliases{{"vp"}, {"vs"}};
    std::vector<std::string> assumed;
    constexpr std::array<std::array<const char*, 3>, 4> stand_ins{
        {{"vpv", "vp", "vph"}, {"vph", "vp", "vpv"}, {"vsv", "vs", "vsh"}, {"vsh", "vs", "vsv"}}};
    for (const auto& [speed, mean, other] : stand_ins) {
        if (!table.has(speed)) {
            aliases.push_back({speed, table.has(other) ? other : mean});
            assumed.push_back(fmt::format("{} = {}", speed, aliases.back().source));
        }
    }
    if (!table.has("eta")) {
        aliases.push_back({"eta", {}, "1"});
        assumed.emplace_back("eta = 1");
    }
    if (!assumed.empty()) {
        file.note(table.header_line(), "assumed " + in_words(assumed));
    }
    return table.view(aliases);
}

/// Turns the rows of one table into a model.
class ModelRows {
public:
    ModelRows(const TextFile& file, const Table& table, Stability stability)
        : file_(file),
          table_(table),
          stability_(stability),
          length_(length_column(table)),
          builder_(file, stability) {}

    void add(const Row& row) {
        check_place(row);
        if (length_ == "thickness") {
            // A half-space may be left without a thickness, which no other row may.
            const bool is_open = is_endless(row.text("thickness")) || !row.optional("thickness");
            builder_.add_layer(
                is_open ? -1 : row.number("thickness"), [&] { return material_of(row); },
                row.line());
            return;
        }
        const MaterialInput input = material_of(row);
        const double length = lengths_.emplace_back(row.number(length_));
        if (length_ == "radius") {
            builder_.add_knot_at_radius(length, input, row.line());
            return;
        }
        check_radius(row);
        builder_.add_knot({length, input, row.line()});
    }

    [[nodiscard]] Model build(Surroundings given) && {
        if (lengths_.size() > 1 && std::ranges::adjacent_find(lengths_) == lengths_.end()) {
            file_.note(table_.header_line(),
                       fmt::format("no {} is repeated, so the model has gradients and no "
                                   "discontinuity; for uniform layers give thickness",
                                   length_));
        }
        if (length_ == "thickness" && table_.has("radius")) {
            file_.note(table_.header_line(), "ignored the radius, as thickness places each layer");
        }
        if (radius_ && given.radius != RadiusRule::stated) {
            given.model.radius = *radius_;
            given.radius = RadiusRule::stated;
        }
        if (radius_ && !std::exchange(given.states_shape, true)) {
            given.model.earth = Earth::spherical;
        }
        return std::move(builder_).build(std::move(given));
    }

private:
    /// A table that was cut from a three-dimensional model may still hold several profiles.
    void check_place(const Row& row) {
        const std::array place{row.optional("latitude"), row.optional("longitude")};
        for (std::size_t i = 0; i < place.size(); ++i) {
            if (place[i] && place_[i] && place[i] != place_[i]) {
                row.refuse(i == 0 ? "latitude" : "longitude",
                           "an earlier row has another, and a model is the profile beneath one "
                           "place: keep only the rows of that one");
            }
            place_[i] = place[i] ? place[i] : place_[i];
        }
    }

    /// Depth and radius add up to the planet's radius, but for their rounding.
    void check_radius(const Row& row) {
        const std::optional<double> own = row.optional("radius");
        if (!own) {
            return;
        }
        const double sum = *own + row.number("depth");
        if (std::abs(sum - radius_.value_or(sum)) > 1) {
            row.refuse("radius", fmt::format("with the depth it makes {:g} km, where earlier rows "
                                             "make {:g}",
                                             sum, radius_.value_or(sum)));
        }
        radius_ = radius_.value_or(sum);
    }

    MaterialInput material_of(const Row& row) {
        MaterialInput input = material_in_cells(cells_of(row), stability_);
        for (const char* column : {"epsilon", "delta", "delta_tilde", "gamma"}) {
            if (std::abs(row.optional(column).value_or(0)) >= 1 &&
                !std::exchange(has_warned_, true)) {
                file_.warn(row.line(),
                           fmt::format("{0} is {1}, which few rocks reach; if it is in per cent, "
                                       "write the header as \"{0} (%)\"",
                                       column, row.number(column)));
            }
        }
        const auto q = [&](std::string_view column) {
            return simplified(row.text(column)) == "inf" ? 0 : row.optional(column).value_or(0);
        };
        if (q("qp") == 0 && q("qs") == 0) {
            set_q(input, q("qkappa"), q("qmu"));
        } else if (q("qkappa") == 0 && (q("qmu") == 0 || q("qs") == 0)) {
            // Qs and Qμ are one thing.
            builder_.set_wave_q(input, q("qp"), q("qs") + q("qmu"), row.line());
        } else {
            throw InputError("a row takes qkappa,qmu or qp,qs, but not both");
        }
        return input;
    }

    const TextFile& file_;
    const Table& table_;
    Stability stability_;
    std::string_view length_;
    ModelBuilder builder_;
    std::vector<double> lengths_;  ///< Of knots.
    std::optional<double> radius_;
    std::array<std::optional<double>, 2> place_;
    bool has_warned_ = false;
};

}  // namespace

const std::vector<Column>& model_columns() {
    static const std::vector<Column> all = [] {
        std::vector<Column> columns{
            {"thickness", Dimension::length, "h thick thk dz layerthickness"},
            {"depth", Dimension::length, "z"},
            {"radius", Dimension::length, "r"},
            {"latitude", Dimension::angle, "lat"},
            {"longitude", Dimension::angle, "lon"},
            {"qkappa", Dimension::ratio, "qk qka qkap qκ"},
            {"qmu", Dimension::ratio, "qm qu qshear qμ"},
            {"qp", Dimension::ratio, "qalpha qa qα"},
            {"qs", Dimension::ratio, "qbeta qb qβ"}};
        columns.insert(columns.end(), rock_columns().begin(), rock_columns().end());
        return columns;
    }();
    return all;
}

Model read_model_table(const TextFile& file, std::span<const std::string> header,
                       Stability stability, TableSource source) {
    const Table table(file, {model_columns(), header, "`columns` (for a run, `model_columns`)",
                             "thickness,vp,vs,density", true});
    ModelRows rows(file, table, stability);
    table.require({"density"});
    warn_of_columns(file, table);
    if (source == TableSource::tomography && has_polarized_speeds(table)) {
        const Table view = with_hexagonal_set(file, table);
        table.for_each_row([&](const Row& row) { rows.add(row.in(view)); });
    } else {
        table.for_each_row([&](const Row& row) { rows.add(row); });
    }
    Surroundings given = model_in_comments(file);
    if (source == TableSource::tomography && !std::exchange(given.states_shape, true)) {
        given.model.earth = Earth::spherical;
    }
    return std::move(rows).build(std::move(given));
}

}  // namespace anisopol::detail
