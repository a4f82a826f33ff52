#include "models/model_formats.hpp"

#include <fmt/format.h>

#include "anisopol/io/read.hpp"
#include "data/surf96.hpp"
#include "tables/cells.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace detail {

std::vector<double> leading_numbers(std::string_view line) {
    line = line.substr(0, line.find_first_of("#!"));
    std::vector<std::string_view> words = split(line);
    // Among blanks, a comma within a word is a decimal one, and makes that word no number.
    if (words.size() == 1) {
        words = split(line, ",", true);
    }
    std::vector<double> numbers;
    for (std::string_view word : words) {
        word.remove_suffix(word.ends_with(',') ? 1 : 0);
        const std::optional<double> number = to_number(word);
        if (!number) {
            break;
        }
        numbers.push_back(*number);
    }
    return numbers;
}

std::vector<double> numbers_on(const TextFile& file, std::size_t line, std::size_t least,
                               std::string_view meaning) {
    if (line >= file.lines().size()) {
        file.fail(file.lines().size() - 1, "the file ends too soon; it may be cut off");
    }
    std::vector<double> numbers = leading_numbers(file.lines()[line]);
    if (numbers.size() < least) {
        file.fail(line, fmt::format("expected {} numbers: {}", least, meaning));
    }
    return numbers;
}

std::size_t count_on(const TextFile& file, std::size_t line) {
    return line < file.lines().size() ? leading_numbers(file.lines()[line]).size() : 0;
}

std::vector<std::size_t> written_lines(const TextFile& file, std::size_t first) {
    std::vector<std::size_t> lines;
    for (std::size_t line = first; line < file.lines().size(); ++line) {
        if (!is_empty_row(file.lines()[line]) && !is_comment(file.lines()[line])) {
            lines.push_back(line);
        }
    }
    return lines;
}

MaterialInput material_in_si(std::span<const double> numbers) {
    const double density = numbers[0] / 1000;
    const double vpv = numbers[1] / 1000;
    const double vsv = numbers[2] / 1000;
    MaterialInput input = numbers.size() >= 8 && vsv > 0
                              ? material_from(HexagonalSpeeds{vpv, numbers[5] / 1000, vsv,
                                                              numbers[6] / 1000, numbers[7]},
                                              density)
                              : material_from(vpv, vsv, density);
    if (!input.is_fluid()) {
        set_q(input, numbers[3], numbers[4]);
    }
    return input;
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
    if (std::error_code ignored; !source.has_parent_path() && !source.has_extension() &&
                                 !source.empty() && !std::filesystem::exists(source, ignored)) {
        throw InputError(source.string() +
                         ": cannot be opened: there is no such file, and the built-in models are "
                         "prem and ak135");
    }
    const detail::TextFile file(source, options.on_note, {.megabytes = 16}, options.on_warning);
    if (detail::is_surf96(file)) {
        file.fail("is SURF96 dispersion data, not a model");
    }
    if (options.columns.empty()) {
        using namespace detail;
        if (std::optional<Model> model = read_geocsv(file, options)) {
            return std::move(*model);
        }
        // Those that words mark come before those that only their numbers do.
        for (const auto reader : {read_model96, read_axisem, read_litho1, read_crust1, read_mineos,
                                  read_geopsy, read_taup, read_emc_reference}) {
            if (std::optional<Model> model = reader(file)) {
                return std::move(*model);
            }
        }
    }
    return detail::read_model_table(file, options.columns, stability);
}

}  // namespace anisopol
