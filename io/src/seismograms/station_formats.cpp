#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "anisopol/io/parse.hpp"
#include "seismograms/metadata_text.hpp"
#include "text/strings.hpp"
#include "text/times.hpp"

namespace anisopol {
namespace {

using namespace detail;

constexpr double full_turn = 2 * std::numbers::pi;

std::string location_code(std::string_view text) {
    return std::string(trimmed(text) == "--" ? "" : trimmed(text));
}

void set_epoch(ChannelEpoch& epoch, std::string_view start, std::string_view end) {
    const auto is_open = [](std::string_view text) {
        return text.find_first_of("0123456789") == std::string_view::npos;
    };
    epoch.start = is_open(start) ? epoch.start : parse_time(start, "the start");
    epoch.end = is_open(end) ? epoch.end : parse_time(end, "the end");
}

std::optional<Orientation> orientation_of(std::optional<double> across,
                                          std::optional<double> down) {
    if (down && std::abs(*down) > 90) {
        throw InputError(fmt::format("dip is {:g}; it must be from -90 (up) to 90", *down));
    }
    if (!down || (!across && std::abs(*down) != 90)) {
        return std::nullopt;
    }
    return Orientation{Degrees(across.value_or(0)), Degrees(*down)};
}

/// Restates a response to `unit` as one to metres. Nothing if the unit is not of ground motion.
std::optional<InstrumentResponse> per_metre(InstrumentResponse response, std::string_view unit) {
    const std::string text = simplified(unit);
    for (const auto& [length, metres] :
         {std::pair{"m", 1.0}, {"cm", 1e-2}, {"mm", 1e-3}, {"um", 1e-6}, {"nm", 1e-9}}) {
        for (const auto& [time, order] :
             {std::pair{"", 0}, {"s", 1}, {"sec", 1}, {"s2", 2}, {"ss", 2}, {"sec2", 2}}) {
            if (text == std::string(length) + time && std::isnormal(response.gain)) {
                response.gain /= metres;
                response.zeros.resize(response.zeros.size() + order);
                return response;
            }
        }
    }
    return std::nullopt;
}

/// The analogue stages, scaled to the stated sensitivity. Digital ones are flat at these periods.
std::optional<InstrumentResponse> xml_response(pugi::xml_node node, const NoteSink& on_note) {
    const auto number = [](pugi::xml_node parent, std::string_view path, double otherwise) {
        return parse_optional(text_at(parent, path), path).value_or(otherwise);
    };
    InstrumentResponse response;
    double polarity = 1;
    std::string_view unit = text_at(node, "InstrumentSensitivity/InputUnits/Name");
    for (const pugi::xml_node stage : children(node, "Stage")) {
        response.gain *= number(stage, "StageGain/Value", 1);
        const pugi::xml_node filter = node_at(stage, "PolesZeros");
        const std::string type = simplified(text_at(filter, "PzTransferFunctionType"));
        if (!type.starts_with("laplace")) {
            continue;
        }
        unit = unit.empty() ? text_at(filter, "InputUnits/Name") : unit;
        const double scale = type == "laplacehertz" ? full_turn : 1;
        const double factor = number(filter, "NormalizationFactor", 1);
        response.gain *= factor == 0 ? 1 : factor;
        polarity *= factor < 0 ? -1 : 1;
        for (const bool is_pole : {false, true}) {
            for (const pugi::xml_node root : children(filter, is_pole ? "Pole" : "Zero")) {
                (is_pole ? response.poles : response.zeros)
                    .emplace_back(scale * number(root, "Real", 0),
                                  scale * number(root, "Imaginary", 0));
                response.gain *= is_pole ? scale : 1 / scale;
            }
        }
    }
    if (const double sensitivity = number(node, "InstrumentSensitivity/Value", 0);
        sensitivity != 0) {
        const double frequency = number(node, "InstrumentSensitivity/Frequency", 0);
        const double of_stages = std::abs(response.at(frequency) / sensitivity);
        if (!response.poles.empty() && std::abs(of_stages - 1) > 0.05) {
            on_note(fmt::format(
                "the stages multiply to {:.3g} times the stated sensitivity, which is used",
                of_stages));
        }
        response.gain = 1;
        response.gain = polarity * sensitivity / std::abs(response.at(frequency));
    }
    return per_metre(response, unit);
}

ChannelEpoch xml_epoch(pugi::xml_node node, ChannelCode code, const NoteSink& on_note) {
    ChannelEpoch epoch{std::move(code)};
    set_epoch(epoch, node.attribute("startDate").value(), node.attribute("endDate").value());
    epoch.location = parse_location(text_at(node, "Latitude"), text_at(node, "Longitude"));
    epoch.orientation = orientation_of(parse_optional(text_at(node, "Azimuth"), "azimuth"),
                                       parse_optional(text_at(node, "Dip"), "dip"));
    epoch.response = xml_response(node_at(node, "Response"), on_note);
    return epoch;
}

std::vector<ChannelEpoch> read_station_xml(const TextFile& file) {
    const XmlFile xml(file, "FDSNStationXML", "StationXML");
    const auto code = [](pugi::xml_node node) {
        return std::string(trimmed(node.attribute("code").value()));
    };
    std::vector<ChannelEpoch> epochs;
    const auto add = [&](pugi::xml_node node, const ChannelCode& name) {
        const std::size_t line = xml.line_of(node);
        const NoteSink on_note = [&](const std::string& text) { file.note(line, text); };
        epochs.push_back(file.at(line, [&] { return xml_epoch(node, name, on_note); }));
    };
    for (const pugi::xml_node network : children(xml.root(), "Network")) {
        for (const pugi::xml_node station : children(network, "Station")) {
            add(station, {code(network), code(station)});
            for (const pugi::xml_node channel : children(station, "Channel")) {
                add(channel,
                    {code(network), code(station),
                     location_code(channel.attribute("locationCode").value()), code(channel)});
            }
        }
    }
    return epochs;
}

std::vector<ChannelEpoch> read_station_text(const TextFile& file) {
    std::vector<ChannelEpoch> epochs;
    for_each_located_row(
        file,
        {{"azimuth", Dimension::angle}, {"dip", Dimension::angle}, {"scale", Dimension::ratio}},
        "network station location channel elevation depth sensordescription instrument scalefreq "
        "scaleunits "
        "samplerate starttime endtime sitename",
        [&](const Table::Row& row, const Location& location) {
            if (row.text("station").empty()) {
                throw InputError("the row names no station");
            }
            ChannelEpoch epoch{{std::string(row.text("network")), std::string(row.text("station")),
                                location_code(row.text("location")),
                                std::string(row.text("channel"))}};
            set_epoch(epoch, row.text("starttime"), row.text("endtime"));
            epoch.location = location;
            epoch.orientation = orientation_of(row.optional("azimuth"), row.optional("dip"));
            epoch.response = per_metre({row.optional("scale").value_or(0)}, row.text("scaleunits"));
            epochs.push_back(std::move(epoch));
        });
    return epochs;
}

/// From `SAC_PZs_NET_STA_CHA_LOC…` or `SACPZ.NET.STA.LOC.CHA`.
ChannelCode code_in_name(const std::string& path) {
    const std::string name = std::filesystem::path(path).filename().string();
    const std::vector<std::string_view> parts =
        split(name, name.starts_with("SAC_PZ") ? "_" : ".", true);
    if (parts.size() < 5 || !(name.starts_with("SAC_PZ") || parts[0] == "SACPZ")) {
        throw InputError(
            "names no channel; give it the comment lines STATION and CHANNEL, or a name "
            "such as SAC_PZs_NET_STA_CHA_LOC");
    }
    if (parts[0] == "SACPZ") {
        return {std::string(parts[1]), std::string(parts[2]), location_code(parts[3]),
                std::string(parts[4])};
    }
    const bool has_location = parts.size() > 5 && parts[5].size() <= 2;
    return {std::string(parts[2]), std::string(parts[3]),
            location_code(has_location ? parts[5] : ""), std::string(parts[4])};
}

/// One channel after another: comment lines, then ZEROS, POLES and CONSTANT in any order.
class PoleZeroReader {
public:
    explicit PoleZeroReader(const TextFile& file) : file_(file) {}

    std::vector<ChannelEpoch> run() && {
        for (std::size_t line = 0; line < file_.lines().size(); ++line) {
            file_.at(line, [&] { read(trimmed(file_.lines()[line])); });
        }
        file_.at(file_.lines().size() - 1, [&] { finish(); });
        return std::move(epochs_);
    }

private:
    void read(std::string_view line) {
        const std::vector<std::string_view> words = split(line);
        const std::string key = words.empty() ? "" : simplified(words[0]);
        const bool is_keyword =
            words.size() == 2 && (key == "zeros" || key == "poles" || key == "constant");
        if ((line.starts_with('*') && seen_.size() == 3) || (is_keyword && seen_.contains(key))) {
            finish();
        }
        if (line.starts_with('*')) {
            if (const std::size_t colon = line.find(':'); colon != std::string_view::npos) {
                // A plain DIP is counted from the vertical by some writers and not by others.
                const std::string name = simplified(line.substr(0, colon));
                comments_[name == "dipseed"
                              ? name
                              : simplified(line.substr(0, std::min(colon, line.find('('))))] =
                    trimmed(line.substr(colon + 1));
            }
        } else if (is_keyword) {
            roots_ = key == "zeros"   ? &response_.zeros
                     : key == "poles" ? &response_.poles
                                      : nullptr;
            seen_[key] = words[1];
            filled_ = 0;
            if (roots_ != nullptr) {  // those that are not listed are at the origin
                roots_->resize(parse_integer(words[1], words[0], 0, 1000));
            }
        } else if (words.size() == 2 && roots_ != nullptr && filled_ < roots_->size()) {
            (*roots_)[filled_++] = {parse_number(words[0], "a real part"),
                                    parse_number(words[1], "an imaginary part")};
        } else if (!words.empty()) {
            throw InputError(
                fmt::format("{} is not a pole or zero that was announced", in_quotes(line)));
        }
    }

    void finish() {
        if (seen_.empty()) {
            return;
        }
        ChannelEpoch epoch{comments_["channel"].empty()
                               ? code_in_name(file_.name())
                               : ChannelCode{std::string(comments_["network"]),
                                             std::string(comments_["station"]),
                                             location_code(comments_["location"]),
                                             std::string(comments_["channel"])}};
        set_epoch(epoch, comments_["start"], comments_["end"]);
        if (to_number(comments_["latitude"])) {
            epoch.location = parse_location(comments_["latitude"], comments_["longitude"]);
        }
        epoch.orientation = orientation_of(parse_optional(comments_["azimuth"], "azimuth"),
                                           parse_optional(comments_["dipseed"], "dip"));
        response_.gain = parse_number(seen_["constant"], "CONSTANT");
        epoch.response =
            per_metre(response_, comments_["inputunit"].empty() ? "M" : comments_["inputunit"]);
        epochs_.push_back(std::move(epoch));
        comments_ = seen_ = {};
        response_ = {};
        roots_ = nullptr;
    }

    const TextFile& file_;
    std::vector<ChannelEpoch> epochs_;
    TextFields comments_, seen_;
    InstrumentResponse response_;
    std::vector<std::complex<double>>* roots_ = nullptr;
    std::size_t filled_ = 0;
};

}  // namespace

std::vector<ChannelEpoch> detail::stations_in(const TextFile& file) {
    const bool has_poles = std::ranges::any_of(file.lines(), [](std::string_view line) {
        return simplified(trimmed(line).substr(0, 5)) == "poles";
    });
    if (!is_xml(file) && !may_be_located_table(file) && !has_poles) {
        file.fail("is not StationXML, FDSN text, or SAC poles and zeros");
    }
    std::vector<ChannelEpoch> epochs = is_xml(file) ? read_station_xml(file)
                                       : has_poles  ? PoleZeroReader(file).run()
                                                    : read_station_text(file);
    if (epochs.empty()) {
        file.fail("holds no stations");
    }
    return epochs;
}

std::vector<ChannelEpoch> read_stations(const std::filesystem::path& file,
                                        const ReadOptions& options) {
    return stations_in(TextFile(file, options.on_note));
}

}  // namespace anisopol
