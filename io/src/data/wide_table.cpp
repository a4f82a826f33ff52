#include "data/wide_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "data/data_rows.hpp"
#include "tables/cells.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// The order of an observable's own column, which holds no term of a harmonic.
constexpr int no_order = -1;

/// What one heading of a wide table names.
struct WideHeading {
    std::string observable = {};  ///< Empty if a column gives it.
    int order = no_order;
    std::string_view part = {};  ///< cos, sin, amplitude, direction or correlation; or none.
    bool is_sigma = false;
    std::string spelling = {};  ///< As the file has it, simplified and without a unit.

    /// The column's own name, such as `sigma_love_vertical_cos2`.
    [[nodiscard]] std::string column() const {
        const std::string term = order == no_order ? ""
                                 : order == 0      ? "mean"
                                                   : fmt::format("{}{}", part, order);
        return fmt::format("{}{}{}{}", is_sigma ? "sigma_" : "", observable,
                           observable.empty() || term.empty() ? "" : "_", term);
    }
};

/// Each part of a harmonic and its simplified spellings, in which N stands for the order.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> harmonic_parts{{
    {"cos", "cosN cosNtheta cosNpsi cosNphi cosNθ cosNψ cNcos aNcos cNc aNc"},
    {"sin", "sinN sinNtheta sinNpsi sinNphi sinNθ sinNψ cNsin aNsin cNs aNs"},
    {"amplitude", "amplitudeN ampN aN cNamplitude cNamp"},
    {"direction", "directionN phiN psiN thetaN fastN cNdirection"},
    {"correlation", "correlationN corrN"},
}};

bool take_term(std::string term, WideHeading& heading) {
    if (term == "mean" || term == "c0" || term == "a0" || term == "iso") {
        heading.order = 0;
        return true;
    }
    const std::size_t digit = term.find_first_of("1234");
    if (digit == std::string::npos) {
        return false;
    }
    heading.order = term[digit] - '0';
    term[digit] = 'N';
    for (const auto& [part, spellings] : harmonic_parts) {
        if (std::ranges::count(split(spellings), term) > 0) {
            heading.part = part;
        }
    }
    return !heading.part.empty();
}

/// An observable, a term, or the one and then the other.
std::optional<WideHeading> wide_quantity(std::string_view text) {
    static const std::vector<std::pair<std::string, std::string>> observables = [] {
        std::vector<std::pair<std::string, std::string>> all{{"", ""}};
        for (const Observable one : all_observables) {
            all.emplace_back(name(one), simplified(name(one)));
        }
        const std::string_view splitting = name(Observable::sks_splitting_intensity);
        all.emplace_back(splitting, simplified(splitting));
        return all;
    }();
    for (const auto& [observable, plain] : observables) {
        WideHeading heading{observable};
        if (!text.empty() && text.starts_with(plain) &&
            (text == plain || take_term(std::string(text.substr(plain.size())), heading))) {
            return heading;
        }
    }
    return std::nullopt;
}

/// A quantity, or its error: a word for that before it or after it.
std::optional<WideHeading> wide_quantity_or_sigma(std::string_view text) {
    std::optional<WideHeading> heading = wide_quantity(text);
    for (const std::string_view word :
         {"sigma", "σ", "err", "error", "std", "stdev", "stddev", "sd", "unc", "uncertainty"}) {
        if (heading) {
            break;
        }
        if (text.starts_with(word)) {
            heading = wide_quantity(text.substr(word.size()));
        } else if (text.ends_with(word)) {
            heading = wide_quantity(text.substr(0, text.size() - word.size()));
        }
        if (heading) {
            heading->is_sigma = true;
        }
    }
    return heading;
}

std::optional<WideHeading> wide_heading(std::string_view text) {
    const std::string plain = simplified(text.substr(0, text.find_first_of("([")));
    for (const std::string_view unit : {"", "kms", "ms", "deg", "rad"}) {
        if (!plain.ends_with(unit)) {
            continue;
        }
        const std::string stem = plain.substr(0, plain.size() - unit.size());
        if (std::optional<WideHeading> heading = wide_quantity_or_sigma(stem)) {
            heading->spelling = stem;
            return heading;
        }
    }
    return std::nullopt;
}

std::set<std::string_view> long_columns_in(std::span<const std::string> header) {
    std::set<std::string_view> found;
    for (const std::string& text : header) {
        if (const Column* column = match_heading(text, data_columns()).column) {
            found.insert(column->name);
        }
    }
    return found;
}

/// None unless the header is wide. A splitting intensity alone is a published table's.
std::vector<WideHeading> wide_headings(std::span<const std::string> header) {
    const std::set<std::string_view> known = long_columns_in(header);
    for (const std::string_view column : {"value", "order", "cos", "amplitude", "direction"}) {
        if (known.contains(column)) {
            return {};
        }
    }
    std::vector<WideHeading> headings;
    bool is_ours = false;
    for (const std::string& text : header) {
        const std::optional<WideHeading> heading = wide_heading(text);
        if (heading && heading->observable.empty() == known.contains("observable")) {
            headings.push_back(*heading);
            is_ours |= heading->order != no_order ||
                       heading->observable != name(Observable::sks_splitting_intensity);
        }
    }
    return is_ours ? headings : std::vector<WideHeading>{};
}

/// The view of one observable's values, of its mean, or of one of its harmonics. A plan has errors
/// but no values.
Table view_of(const Table& table, const std::string& observable, int order, bool has_values) {
    const auto column = [&](std::string_view part, bool is_sigma) {
        return WideHeading{observable, order, part, is_sigma}.column();
    };
    // A plain column of sigma serves whatever has none of its own.
    const auto sigma = [&](std::string_view part) {
        return table.has(column(part, true)) || !table.has("sigma") ? column(part, true) : "sigma";
    };
    std::vector<Table::Alias> aliases;
    if (!observable.empty()) {
        aliases.push_back({"observable", {}, observable});
    }
    if (order == no_order && (table.has("azimuth") || table.has("backazimuth"))) {
        if (has_values) {
            table.require({column("", false)});
        }
        aliases.insert(aliases.end(), {{"value", column("", false)}, {"sigma", sigma("")}});
        return table.view(aliases);
    }
    std::vector<Table::Alias> parts;
    if (order <= 0) {
        // A column of units speaks of the harmonics: a mean is not relative to itself.
        aliases.insert(aliases.end(), {{"cos", column("", false)}, {"unit"}});
        parts = {{"sigma_cos", sigma("")}};
        if (has_values) {
            table.require({column("", false)});
        }
    } else if (table.has(column("cos", false)) || table.has(column("sin", false)) ||
               table.has(column("cos", true))) {
        aliases.push_back({"correlation", column("correlation", false)});
        parts = {{"sigma_cos", sigma("cos")}, {"sigma_sin", sigma("sin")}};
        if (has_values) {
            parts.insert(parts.begin(),
                         {{"cos", column("cos", false)}, {"sin", column("sin", false)}});
        }
    } else {
        parts = {{"amplitude", column("amplitude", false)},
                 {"direction", column("direction", false)},
                 {"sigma_amplitude", sigma("amplitude")},
                 {"sigma_direction", column("direction", true)}};
    }
    for (const Table::Alias& part : parts) {
        table.require({part.source});
        aliases.push_back(part);
    }
    aliases.push_back({"order", {}, std::to_string(std::max(order, 0))});
    return table.view(aliases);
}

}  // namespace

std::vector<Column> wide_columns(std::span<const std::string> header) {
    std::vector<Column> columns;
    for (const WideHeading& heading : wide_headings(header)) {
        const std::string own_name = heading.column();
        if (std::ranges::count(columns, own_name, &Column::name) == 0) {
            columns.emplace_back(own_name, heading.part == "direction"     ? Dimension::angle
                                           : heading.part == "correlation" ? Dimension::ratio
                                                                           : Dimension::value);
        }
        std::ranges::find(columns, own_name, &Column::name)->spellings.push_back(heading.spelling);
    }
    return columns;
}

std::vector<std::string> wide_header_in(const TextFile& file) {
    constexpr std::size_t latest_line = 400;
    constexpr std::size_t longest_line = 20'000;
    constexpr std::size_t most_cells = 1000;
    std::vector<std::string> best;
    std::size_t most = 0;
    for (std::size_t i = 0; i < std::min(file.lines().size(), latest_line); ++i) {
        const std::string_view line = uncommented(file.lines()[i]).substr(0, longest_line);
        for (const char delimiter : table_delimiters) {
            std::vector<std::string> cells = split_cells(line, delimiter, 1).texts;
            const auto numbers = std::ranges::count_if(
                cells, [](const std::string& cell) { return to_number(cell).has_value(); });
            if (delimiter != ' ' && numbers >= 2 && !is_comment(file.lines()[i])) {
                return best;
            }
            cells.resize(std::min(cells.size(), most_cells));
            const std::set<std::string_view> known = long_columns_in(cells);
            if (!known.contains("period") && !known.contains("frequency")) {
                continue;
            }
            // A title or a comment may speak of an observable and a period.
            const std::size_t wide = wide_headings(cells).size();
            if (wide > 0 && wide >= most && 3 * (wide + known.size()) > cells.size()) {
                most = wide;
                best = std::move(cells);
            }
        }
    }
    return best;
}

bool is_wide(const Table& table) {
    return !wide_headings(table.layout().header).empty();
}

bool has_bare_means(const Table& table) {
    return !table.has("azimuth") && !table.has("backazimuth") &&
           std::ranges::count(wide_headings(table.layout().header), no_order, &WideHeading::order) >
               0;
}

std::vector<Table> long_views(const Table& table) {
    std::set<std::pair<std::string, int>> data;  // In one order, whatever that of the columns.
    bool has_values = false;
    for (const WideHeading& heading : wide_headings(table.layout().header)) {
        data.emplace(heading.observable, heading.order);
        has_values |= !heading.is_sigma;
    }
    std::vector<Table> views;
    views.reserve(data.size());
    for (const auto& [observable, order] : data) {
        views.push_back(view_of(table, observable, order, has_values));
    }
    if (views.empty()) {
        views.push_back(table);
    }
    return views;
}

}  // namespace anisopol::detail
