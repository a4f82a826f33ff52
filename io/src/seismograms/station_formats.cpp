#include <fmt/format.h>

#include "seismograms/packing/file_bytes.hpp"
#include "seismograms/stations/station_readers.hpp"

namespace anisopol {
namespace {

using namespace detail;

constexpr std::string_view station_format_names =
    "StationXML, SeisComP XML, dataless SEED, RESP, FDSN text, or SAC poles and zeros";

/// The cell in the usual style and unit; or as it is, if it is no number, to be refused later.
std::string plain_cell(const Table::Row& row, std::string_view column) {
    try {
        const std::optional<double> value = row.optional(column);
        return value ? fmt::format("{}", *value) : "";
    } catch (const InputError&) {
        return std::string(row.text(column));
    }
}

void read_station_text(const TextFile& file, EpochList& epochs) {
    const auto read_row = [&](const Table::Row& row, const Location& location) {
        if (row.text("station").empty()) {
            throw InputError("the row names no station");
        }
        // The scale is a gain alone, taken to hold at every frequency.
        const auto read_response = [&](StatedResponse& response) {
            response.input = row.text("scaleunits");
            response.sensitivity = {row.optional("scale").value_or(0)};
        };
        epochs.add(row.line(), {{plain_code(row.text("network")), plain_code(row.text("station")),
                                 plain_code(row.text("location")), plain_code(row.text("channel"))},
                                row.text("starttime"),
                                row.text("endtime"),
                                fmt::format("{}", location.latitude.value()),
                                fmt::format("{}", location.longitude.value()),
                                plain_cell(row, "azimuth"),
                                plain_cell(row, "dip"),
                                read_response});
    };
    for_each_located_row(
        file,
        {{"azimuth", Dimension::angle}, {"dip", Dimension::angle}, {"scale", Dimension::ratio}},
        "network station location channel elevation depth sensordescription instrument scalefreq "
        "scaleunits samplerate starttime endtime sitename",
        epochs.log(), read_row);
}

std::vector<ChannelEpoch> stations_of_file(const std::filesystem::path& path,
                                           const NoteSink& on_note) {
    if (!is_stream(path)) {
        if (const FileBytes file(path); is_seed_volume(file.bytes())) {
            EpochList epochs(EntryLog(path.string(), on_note));
            read_seed_volume(file.bytes(), epochs);
            return std::move(epochs).finish();
        }
    }
    return stations_in(unpacked_text(path, on_note));
}

}  // namespace

std::vector<ChannelEpoch> detail::stations_in(const TextFile& file) {
    EpochList epochs{EntryLog(file)};
    if (is_xml(file)) {
        const XmlFile xml(file, "FDSNStationXML", "StationXML");
        xml.is_seiscomp() ? read_seiscomp_inventory(xml, epochs) : read_station_xml(xml, epochs);
    } else if (is_resp(file)) {
        read_resp(file, epochs);
    } else if (is_poles_and_zeros(file)) {
        read_poles_and_zeros(file, epochs);
    } else if (may_be_located_table(file)) {
        read_station_text(file, epochs);
    } else {
        file.fail(fmt::format("is not {}", station_format_names));
    }
    return std::move(epochs).finish();
}

std::vector<ChannelEpoch> read_stations(const std::filesystem::path& file,
                                        const ReadOptions& options) {
    return read_members(file, options, [&](const std::filesystem::path& one) {
        return stations_of_file(one, options.on_note);
    });
}

}  // namespace anisopol
