#include "tables/columns.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

struct Unit {
    Dimension dimension;
    std::string_view spellings;
    double factor;
};

constexpr std::array<Unit, 25> units{{
    {Dimension::ratio, "1 none dimensionless unitless", 1},
    {Dimension::fraction, "1 none dimensionless unitless", 1},
    {Dimension::fraction, "percent pct", 0.01},
    {Dimension::length, "km kilometer kilometers kilometre kilometres", 1},
    {Dimension::length, "m meter meters metre metres", 1e-3},
    {Dimension::speed, "kms kms1 kms⁻¹ kmsec kmps", 1},
    {Dimension::speed, "ms ms1 ms⁻¹ msec mps", 1e-3},
    {Dimension::value, "1 none kms kms1 kms⁻¹ kmsec kmps", 1},
    {Dimension::value, "ms ms1 ms⁻¹ msec mps", 1e-3},
    {Dimension::density, "gcm3 gcm³ gcm⁻³ gcc gmcc gmcm3 grcm3 mgm3 mgm³ kgdm3", 1},
    {Dimension::density, "kgm3 kgm³ kgm⁻³", 1e-3},
    {Dimension::modulus, "gpa", 1},
    {Dimension::modulus, "kbar", 0.1},
    {Dimension::modulus, "mpa", 1e-3},
    {Dimension::modulus, "pa", 1e-9},
    {Dimension::angle, "deg degree degrees ° degreesnorth degreeseast degreenorth degreeeast", 1},
    {Dimension::angle, "rad radian radians", 180 / std::numbers::pi},
    {Dimension::instant, "utc gmt ut z", 1},
    {Dimension::time, "s sec second seconds", 1},
    {Dimension::time, "ms", 1e-3},
    {Dimension::frequency, "hz", 1},
    {Dimension::frequency, "mhz", 1e-3},
    {Dimension::slowness, "skm seckm skm1 skm⁻¹", 1},
    {Dimension::slowness, "sdeg secdeg sdegree s°", 180 / std::numbers::pi / 6371},
    {Dimension::slowness, "srad secrad", 1.0 / 6371},
}};

std::optional<double> plain_factor(std::string_view unit, Dimension dimension) {
    if (unit.empty()) {
        return 1;
    }
    for (const Unit& known : units) {
        if (known.dimension == dimension && std::ranges::count(split(known.spellings), unit) > 0) {
            return known.factor;
        }
    }
    return std::nullopt;
}

/// The unit may follow a word, as in `unit="km"` and `in km`.
std::optional<double> factor_of(std::string_view unit, Dimension dimension) {
    for (const std::string_view lead : {"units", "unit", "in"}) {
        if (unit.starts_with(lead) && unit.size() > lead.size()) {
            if (const std::optional<double> factor =
                    plain_factor(unit.substr(lead.size()), dimension)) {
                return factor;
            }
        }
    }
    return plain_factor(unit, dimension);
}

}  // namespace

Column::Column(std::string own_name, Dimension holds, std::string_view aliases)
    : name(std::move(own_name)), dimension(holds), spellings{simplified(name)} {
    for (const std::string_view alias : split(aliases)) {
        spellings.emplace_back(alias);
    }
}

Heading match_heading(std::string_view header, std::span<const Column> columns) {
    const std::size_t bracket = std::min(header.find_first_of("(["), header.size());
    const std::string base = simplified(header.substr(0, bracket));
    const bool is_percent = header.find('%') != std::string_view::npos;
    std::string unit = is_percent ? "percent" : simplified(header.substr(bracket));
    if (unit == "unit") {  // unit=""
        unit.clear();
    }
    Heading suffixed;
    for (const Column& column : columns) {
        for (const std::string_view spelling : column.spellings) {
            if (base == spelling) {
                const bool is_text = column.dimension == Dimension::text;
                return {&column, factor_of(is_text ? "" : unit, column.dimension)};
            }
            if (base.starts_with(spelling) && unit.empty() &&
                column.dimension != Dimension::ratio) {
                const std::string_view suffix = std::string_view(base).substr(spelling.size());
                const std::optional<double> factor = factor_of(suffix, column.dimension);
                suffixed = factor && suffix != "1" ? Heading{&column, factor} : suffixed;
            }
        }
    }
    return suffixed;
}

std::vector<std::string> with_units_joined(std::span<const std::string> words,
                                           std::span<const Column> columns) {
    const auto is_unit_of = [&](const std::string& heading, const std::string& word) {
        if (simplified(word).empty() || to_number(word) ||
            heading.find_first_of("([") != std::string::npos) {
            return false;
        }
        const auto [column, factor] = match_heading(heading + '(' + word + ')', columns);
        return column != nullptr && column->dimension != Dimension::text && factor &&
               match_heading(word, columns).column == nullptr;
    };
    const auto is_open = [](const std::string& heading) {
        const std::size_t last = heading.find_last_of("([)]");
        return last != std::string::npos && (heading[last] == '(' || heading[last] == '[');
    };
    // A lone m or s may be a column of its own, unless a longer unit shows how the header is
    // written.
    const bool has_bare_units =
        std::ranges::adjacent_find(words, [&](const std::string& heading, const std::string& word) {
            return word.size() > 1 && !word.starts_with('(') && !word.starts_with('[') &&
                   is_unit_of(heading, word);
        }) != words.end();
    std::vector<std::string> headings;
    for (const std::string& word : words) {
        if (!headings.empty() &&
            (word.starts_with('(') || word.starts_with('[') || is_open(headings.back()))) {
            headings.back() += word;
        } else if (has_bare_units && !headings.empty() && is_unit_of(headings.back(), word)) {
            headings.back() += '(' + word + ')';
        } else {
            headings.push_back(word);
        }
    }
    return headings;
}

}  // namespace anisopol::detail
