// SAC's files of poles and zeros, with the comments and file names of rdseed, ObsPy and EarthScope.

#include <fmt/format.h>

#include <algorithm>

#include "anisopol/io/parse.hpp"
#include "seismograms/stations/station_readers.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

struct PoleZeroName {
    std::optional<ChannelCode> code;
    std::vector<std::string> dates;  ///< The start, and perhaps the end.
};

/// From `SAC_PZs_NET_STA_CHA_LOC_START_END` or `SACPZ.NET.STA.LOC.CHA`.
PoleZeroName read_pole_zero_name(std::filesystem::path path) {
    for (const char* ending : {".gz", ".bz2", ".xz", ".txt", ".pz", ".sacpz"}) {
        path = path.extension() == ending ? path.stem() : path.filename();
    }
    const std::string name = path.string();
    PoleZeroName result;
    for (const std::string_view part : split(name, "_")) {
        if (part.size() > 5 && part.find_first_not_of("0123456789") == 4 &&
            (part[4] == '.' || part[4] == '-' || part[4] == ',') && part[5] >= '0' &&
            part[5] <= '9') {
            result.dates.emplace_back(part);
        }
    }
    const bool is_dotted = name.starts_with("SACPZ.");
    const std::vector<std::string_view> parts = split(name, is_dotted ? "." : "_", true);
    if (parts.size() >= 5 && is_dotted) {
        result.code = {plain_code(parts[1]), plain_code(parts[2]),
                       plain_code(parts[3] == "__" ? "" : parts[3]),
                       plain_code(parts[4].substr(0, parts[4].find('_')))};
    } else if (parts.size() >= 5 && name.starts_with("SAC_PZ")) {
        const bool has_location = parts.size() > 5 && parts[5].size() <= 2;
        result.code = {plain_code(parts[2]), plain_code(parts[3]),
                       plain_code(has_location ? parts[5] : ""), plain_code(parts[4])};
    }
    if (!result.code) {  // In any other name a date may be the day of the download.
        result.dates.clear();
    }
    return result;
}

/// One channel after another: comment lines, then ZEROS, POLES and CONSTANT in any order.
class PoleZeroReader {
public:
    PoleZeroReader(const TextFile& file, EpochList& epochs)
        : file_(file), epochs_(epochs), name_(read_pole_zero_name(file.name())) {}

    void run() {
        for (line_ = 0; line_ < file_.lines().size(); ++line_) {
            const std::string_view text = trimmed(file_.lines()[line_]);
            if (text.starts_with('*') || text.starts_with('#')) {
                read_comment(text);
            } else if (!text.empty()) {
                read_values(text);
            }
        }
        finish();
    }

private:
    struct Entry {
        std::optional<std::size_t> line;  ///< The first, or that of the fault.
        TextFields comments, seen;
        std::string keyword;  ///< The latest.
        ResponseStage stage;
        std::size_t zeros = 0, poles = 0;  ///< As announced.
        std::string fault;
    };

    void read_comment(std::string_view text) {
        const std::size_t colon = text.find(':');
        // A plain DIP is counted from the vertical by some writers and not by others.
        std::string name = simplified(text.substr(0, colon));
        name =
            name == "dipseed" ? name : simplified(text.substr(0, std::min(colon, text.find('('))));
        if (entry_.seen.size() == 3 || entry_.comments.contains(name)) {
            finish();
        }
        if (colon != std::string_view::npos && !name.empty()) {
            entry_.line = entry_.line.value_or(line_);
            entry_.comments[name] = trimmed(text.substr(colon + 1));
        }
    }

    void read_values(std::string_view text) {
        const std::vector<std::string_view> words = split(text);
        const std::string key = words.empty() ? "" : simplified(words[0]);
        const bool is_keyword =
            words.size() == 2 && (key == "zeros" || key == "poles" || key == "constant");
        if (is_keyword && entry_.seen.contains(key)) {
            finish();
        }
        entry_.line = entry_.line.value_or(line_);
        try {
            if (is_keyword) {
                entry_.keyword = key;
                entry_.seen[key] = words[1];
                if (key != "constant") {
                    (key == "zeros" ? entry_.zeros : entry_.poles) =
                        parse_integer(words[1], words[0], 0, most_roots);
                }
                return;
            }
            const bool is_pole = entry_.keyword == "poles";
            std::vector<std::complex<double>>& roots =
                is_pole ? entry_.stage.poles : entry_.stage.zeros;
            if (words.size() != 2 || entry_.keyword == "constant" ||
                roots.size() >= (is_pole ? entry_.poles : entry_.zeros)) {
                throw InputError(
                    fmt::format("{} is not a pole or zero that was announced", in_quotes(text)));
            }
            roots.push_back(parse_root(words[0], words[1]));
        } catch (const InputError& error) {
            if (entry_.fault.empty()) {
                entry_.fault = error.what();
                entry_.line = line_;
            }
        }
    }

    void read_response(StatedResponse& response) {
        // INPUT UNIT is written as M whatever the sensor; the sensitivity has the sensor's own.
        const std::vector<std::string_view> sensitivity =
            split(entry_.comments["sensitivity"], "()");
        const std::string_view input = entry_.comments["inputunit"];
        const bool is_other = sensitivity.size() == 2 && !is_ground_motion_unit(sensitivity[1]);
        response.input = is_other ? sensitivity[1] : input;
        response.is_unit_assumed = response.input.empty();
        if (!entry_.fault.empty()) {
            throw InputError(entry_.fault);
        }
        ResponseStage& stage = entry_.stage;
        // Zeros that are not listed are at the origin. No sensor has a pole there.
        stage.zeros.resize(entry_.zeros);
        if (stage.poles.size() < entry_.poles) {
            throw InputError(fmt::format("POLES announces {}, but {} are listed", entry_.poles,
                                         stage.poles.size()));
        }
        stage.gain = {parse_number(entry_.seen["constant"], "CONSTANT")};
        stage.input = input.empty() ? "M" : input;
        epochs_.count(stage);
        response.stages = {stage};
    }

    void finish() {
        if (entry_.seen.empty()) {
            return;
        }
        TextFields& comments = entry_.comments;
        const std::size_t line = entry_.line.value_or(0);
        const std::string_view channel =
            comments["channel"].empty() ? comments["component"] : comments["channel"];
        const std::optional<ChannelCode> code =
            channel.empty() || (comments["station"].empty() && name_.code)
                ? name_.code
                : ChannelCode{plain_code(comments["network"]), plain_code(comments["station"]),
                              plain_code(comments["location"]), plain_code(channel)};
        const auto date = [&](const char* comment, std::size_t in_name) -> std::string_view {
            return comments[comment].empty() && in_name < name_.dates.size() ? name_.dates[in_name]
                                                                             : comments[comment];
        };
        const bool has_place = to_number(comments["latitude"]).has_value();
        if (code) {
            epochs_.add(
                line,
                {*code, date("start", 0), date("end", 1), has_place ? comments["latitude"] : "",
                 has_place ? comments["longitude"] : "", number("azimuth"), number("dipseed"),
                 [&](StatedResponse& response) { read_response(response); }});
        } else {
            epochs_.log().add_fault(line,
                                    "names no channel; give it the comment lines STATION and "
                                    "CHANNEL, or a name such as SAC_PZs_NET_STA_CHA_LOC",
                                    "the response is passed over");
        }
        entry_ = {};
    }

    /// ObsPy writes `None` for a number that it does not have.
    std::string_view number(const char* comment) {
        const std::string_view text = entry_.comments[comment];
        return text == "None" ? "" : text;
    }

    const TextFile& file_;
    EpochList& epochs_;
    PoleZeroName name_;
    std::size_t line_ = 0;
    Entry entry_;
};

}  // namespace

bool is_poles_and_zeros(const TextFile& file) {
    return std::ranges::any_of(file.lines(), [](std::string_view line) {
        line = trimmed(line);
        return simplified(line.substr(0, 5)) == "poles" && split(line).size() == 2;
    });
}

void read_poles_and_zeros(const TextFile& file, EpochList& epochs) {
    PoleZeroReader(file, epochs).run();
}

}  // namespace anisopol::detail
