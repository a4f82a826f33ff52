#include "models/model_formats.hpp"

#include <fmt/format.h>

#include "anisopol/io/read.hpp"
#include "data/surf96.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace detail {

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
