#include "data/surf96.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/io/parse.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {

bool is_surf96(const TextFile& file) {
    return std::ranges::any_of(file.lines(), [](std::string_view line) {
        line = trimmed(line);
        return line.starts_with("SURF96 ") || line.starts_with("SURF96\t");
    });
}

void read_surf96(const TextFile& file,
                 const std::function<void(const HarmonicDatum&, std::size_t line)>& visit) {
    std::vector<std::size_t> skipped;
    for (std::size_t line = 0; line < file.lines().size(); ++line) {
        const std::vector<std::string_view> words = split(file.lines()[line]);
        if (words.empty() || words[0].starts_with('#')) {
            continue;
        }
        if (words.size() < 8 || words[0] != "SURF96" || (words[1] != "R" && words[1] != "L")) {
            file.fail(line, "expected SURF96 R|L C|U flag mode period value error");
        }
        if (words[2] != "C" && words[2] != "U") {
            skipped.push_back(line);
            continue;
        }
        file.at(line, [&] {
            const Series series{parse_observable(fmt::format("{}_{}_velocity",
                                                             words[1] == "R" ? "rayleigh" : "love",
                                                             words[2] == "C" ? "phase" : "group")),
                                static_cast<int>(parse_integer(words[4], "mode", 0, 10'000)),
                                parse_number(words[5], "period")};
            visit(harmonic_datum(
                      series, 0,
                      {parse_number(words[6], "value"), parse_number(words[7], "error"), {}, {}}),
                  line);
        });
    }
    if (!skipped.empty()) {
        file.note(skipped.front(), fmt::format("skipped {} of neither phase nor group velocity",
                                               these_rows(skipped.size())));
    }
}

}  // namespace anisopol::detail
