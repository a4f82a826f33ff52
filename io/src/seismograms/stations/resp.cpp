// RESP: SEED's blockettes as text. `B053F07  A0 normalization factor:  1.0` is field 7 of 53.

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/io/parse.hpp"
#include "seismograms/stations/seed_stages.hpp"
#include "seismograms/stations/station_readers.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

struct RespLine {
    int blockette = 0, field = 0;
    bool is_row = false;    ///< Whether it holds a range of fields, as `B053F10-13` does.
    std::string_view text;  ///< After the label, if there is one.
};

std::optional<RespLine> resp_line(std::string_view line) {
    line = trimmed(line);
    const auto digits = [&](std::size_t from, std::size_t count) {
        const std::string_view part = line.substr(from, count);
        return part.find_first_not_of("0123456789") == std::string_view::npos
                   ? static_cast<int>(to_number(part).value_or(0))
                   : 0;
    };
    if (line.size() < 7 || line[0] != 'B' || line[4] != 'F' || digits(1, 3) == 0 ||
        digits(5, 2) == 0) {
        return std::nullopt;
    }
    const std::string_view rest = line.substr(std::min(line.find_first_of(" \t"), line.size()));
    const bool is_row = line.substr(7).starts_with('-') || rest.find(':') == std::string_view::npos;
    return RespLine{digits(1, 3), digits(5, 2), is_row,
                    trimmed(is_row ? rest : rest.substr(rest.find(':') + 1))};
}

/// The lines of one blockette.
struct RespBlockette {
    int number = 0;
    std::size_t line = 0;
    std::map<int, std::string_view> fields = {};
    std::map<int, std::vector<std::string_view>> rows = {};

    /// The value without its explanation, as in `M/S - Velocity` or `1.0 HZ`.
    [[nodiscard]] std::string_view word(int field) const {
        const auto found = fields.find(field);
        return found == fields.end() ? ""
                                     : found->second.substr(0, found->second.find_first_of(" \t["));
    }

    /// The rows that a field announces, each of `width` numbers. Some writers put an index first.
    [[nodiscard]] std::vector<std::vector<std::string_view>> table(int count_field,
                                                                   std::size_t width) const {
        std::vector<std::vector<std::string_view>> result;
        if (const auto found = rows.find(count_field + 1); found != rows.end()) {
            for (const std::string_view row : found->second) {
                const std::vector<std::string_view> words = split(row);
                if (words.size() < width || words.size() > width + 1) {
                    throw InputError(
                        fmt::format("the row {} needs {} numbers", in_quotes(row), width));
                }
                result.emplace_back(words.end() - static_cast<std::ptrdiff_t>(width), words.end());
            }
        }
        if (parse_integer(word(count_field), "the number of rows", 0, most_listed_rows) !=
            std::ssize(result)) {
            throw InputError(fmt::format("{} rows are announced, but {} are listed",
                                         word(count_field), result.size()));
        }
        return result;
    }
};

/// A dictionary's entry has a key and a name in place of the stage, so its fields are one later.
ResponseStage resp_stage(const RespBlockette& lines, int kind) {
    const int shift = kind == lines.number ? 0 : 1;
    ResponseStage stage;
    if (kind == blockette::gain) {
        stage.gain = parse_gain(lines.word(4 + shift), lines.word(5 + shift), "a gain");
        return stage;
    }
    const bool has_type = kind != blockette::list && kind != blockette::corners;
    const std::string_view type = lines.word(3 + 2 * shift);
    stage.input = lines.word((has_type ? 5 : 4) + shift);
    stage.output = lines.word((has_type ? 6 : 5) + shift);
    set_blockette_kind(stage, kind);
    if (kind == blockette::roots) {
        stage.normalisation =
            parse_gain(lines.word(7 + shift), lines.word(8 + shift), "A0").value_or(StatedGain{1});
        for (const bool is_pole : {false, true}) {
            // A root is its index, its two parts and their errors.
            for (const auto& row : lines.table((is_pole ? 14 : 9) + shift, 5)) {
                (is_pole ? stage.poles : stage.zeros).push_back(parse_root(row[1], row[2]));
            }
        }
        set_root_type(stage, type);
    } else if (kind == blockette::coefficients) {
        const auto count = [&](int field) {
            const auto found = lines.rows.find(field + shift);
            return found == lines.rows.end() ? 0 : found->second.size();
        };
        set_coefficient_type(stage, type, std::max(count(8), count(11)));
    } else if (kind == blockette::list) {
        for (const auto& row : lines.table(6 + shift, 5)) {
            stage.add_row(row[0], row[1], row[3]);
        }
    }
    return stage;
}

class RespReader {
public:
    explicit RespReader(EpochList& epochs) : epochs_(epochs) {}

    void run(const TextFile& file) {
        for (std::size_t i = 0; i < file.lines().size(); ++i) {
            const std::string_view text = trimmed(file.lines()[i]);
            if (const std::optional<RespLine> line = resp_line(text)) {
                read(*line, i);
            } else if (!text.empty() && !text.starts_with('#')) {
                epochs_.log().note(
                    i, fmt::format("passed over {}, which is not a line of RESP", in_quotes(text)));
            }
        }
        finish_blockette();
        finish_channel();
    }

private:
    static constexpr int station_blockette = 50;
    static constexpr int channel_blockette = 52;

    void read(const RespLine& line, std::size_t place) {
        if (line.blockette != current_.number ||
            (!line.is_row && current_.fields.contains(line.field))) {
            finish_blockette();
            if (line.blockette == station_blockette || line.blockette == channel_blockette) {
                finish_channel();
            }
            current_ = {line.blockette, place};
        }
        if (line.is_row) {
            current_.rows[line.field].push_back(line.text);
        } else {
            current_.fields[line.field] = line.text;
        }
    }

    void finish_blockette() {
        const int kind = response_blockette(current_.number);
        try {
            if (kind == station_blockette) {
                station_ = current_;
            } else if (kind == channel_blockette) {
                channel_ = current_;
            } else if (kind == blockette::reference && !current_.word(4).empty()) {
                referring_stage_ = stage_number(4);
            } else if (kind == blockette::gain || kind == blockette::polynomial ||
                       (kind >= blockette::roots && kind <= blockette::corners)) {
                const bool has_type =
                    kind <= blockette::coefficients || kind == blockette::polynomial;
                const ResponseStage stage = resp_stage(current_, kind);
                epochs_.count(stage);
                stages_.add(
                    kind == current_.number ? stage_number(has_type ? 4 : 3) : referring_stage_,
                    stage);
            }
        } catch (const LimitError& error) {
            throw LimitError(epochs_.log().located(current_.line, error.what()));
        } catch (const InputError& error) {
            stages_.add_fault(
                fmt::format("in the blockette at line {}, {}", current_.line + 1, error.what()));
        }
    }

    [[nodiscard]] int stage_number(int field) const {
        return static_cast<int>(parse_integer(current_.word(field), "the stage", 0, 99));
    }

    void finish_channel() {
        if (channel_.number != 0 && (station_.word(3).empty() || channel_.word(4).empty())) {
            epochs_.log().add_fault(channel_.line, "the station or the channel is not named",
                                    "the response is passed over");
        } else if (channel_.number != 0) {
            epochs_.add(channel_.line,
                        {{plain_code(station_.word(16)), plain_code(station_.word(3)),
                          plain_code(channel_.word(3)), plain_code(channel_.word(4))},
                         channel_.fields[22],
                         channel_.fields[23],
                         channel_.word(10),
                         channel_.word(11),
                         channel_.word(14),
                         channel_.word(15),
                         [&](StatedResponse& response) {
                             response.input = channel_.word(8);
                             stages_.move_to(response);
                         }});
        }
        channel_ = {};
        stages_ = {};
    }

    EpochList& epochs_;
    RespBlockette current_, station_, channel_;
    SeedStages stages_;
    int referring_stage_ = 1;
};

}  // namespace

bool is_resp(const TextFile& file) {
    return std::ranges::any_of(file.lines(), [](std::string_view line) {
        return trimmed(line).starts_with("B052F04") || trimmed(line).starts_with("B050F03");
    });
}

void read_resp(const TextFile& file, EpochList& epochs) {
    RespReader(epochs).run(file);
}

}  // namespace anisopol::detail
