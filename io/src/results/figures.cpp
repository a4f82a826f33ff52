#include "anisopol/io/figures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/results.hpp"
#include "anisopol/io/tables.hpp"
#include "results/page.hpp"
#include "results/splitting_text.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace {

struct PlotLayout {
    std::string_view name;
    /// Those that its figures need. A bar joins two of which either will do.
    std::string_view columns;
};

constexpr std::string_view body_wave_columns = "layer depth azimuth plunge wave speed north east";

/// In the order of `PlotTable::Kind`.
constexpr std::array<PlotLayout, 9> plot_layouts{{
    {"predictions", "observable mode period azimuth value"},
    {"harmonics", "observable mode period order amplitude direction"},
    {"eigenfunctions",
     "wave mode period azimuth depth radial_real radial_imag transverse_real transverse_imag "
     "up_real up_imag"},
    {"kernels",
     "observable mode period parameter order|azimuth depth|top depth|bottom cos|kernel sin|kernel"},
    {"tanimoto_terms", "mode period term depth value"},
    {"orbits",
     "wave mode period azimuth depth sense major_radial major_transverse major_up minor_radial "
     "minor_transverse minor_up"},
    {"media", "layer depth set name value"},
    {"body_waves", body_wave_columns},
    {"body_wave_map", body_wave_columns},
}};

void check_plot_table(std::string_view text, const PlotLayout& layout) {
    constexpr std::ptrdiff_t most_rows = 500'000;
    if (const std::ptrdiff_t rows = std::ranges::count(text, '\n') - 1; rows > most_rows) {
        throw InputError(fmt::format(
            "the table has {} rows, over the limit of 500,000 for a plot; ask for less", rows));
    }
    const auto header = detail::split(text.substr(0, text.find('\n')), ",");
    for (const std::string_view column : detail::split(layout.columns)) {
        const auto choices = detail::split(column, "|");
        if (std::ranges::find_first_of(header, choices) == header.end()) {
            throw InputError(fmt::format("a plot of {} needs the column {}", layout.name,
                                         fmt::join(choices, " or ")));
        }
    }
}

std::string one_a_line(std::span<const std::string> notes) {
    return fmt::format("{}", fmt::join(notes, "\n"));
}

/// `period` is nothing for the broad band.
void add_waveforms(Csv& table, std::optional<double> period, std::string_view trace,
                   const Waveforms& waveforms) {
    const Eigen::MatrixX3d& samples = waveforms.samples;
    for (Eigen::Index n = 0; n < samples.rows(); ++n) {
        table.row(period, trace, waveforms.start + waveforms.interval * static_cast<double>(n),
                  samples(n, 0), samples(n, 1), samples(n, 2));
    }
}

void add_event_texts(detail::PageTexts& texts, const Event& event,
                     std::vector<Rejection> rejections) {
    std::erase_if(rejections, [&](const Rejection& one) { return one.event != event.name; });
    texts["event"] = event.name;
    texts["event_time"] = format_time(event.time);
    texts["event_rejections.csv"] = format_rejections(rejections);
}

std::string geometry_table(const Event& event, const Path& path) {
    Csv geometry("distance,backazimuth,depth,magnitude");
    geometry.row(path.arc.value(), path.azimuth.backazimuth().value(), event.depth,
                 event.magnitude);
    return geometry.text();
}

/// For the map of the events.
void add_catalogue(detail::PageTexts& texts, std::span<const Event> events,
                   const Location& station) {
    Csv table("event,distance,backazimuth,magnitude");
    for (const Event& event : events) {
        const Path path = path_between(event.location, station);
        table.row(event.name, path.arc.value(), path.azimuth.backazimuth().value(),
                  event.magnitude);
    }
    Csv place("latitude,longitude");
    place.row(station.latitude.value(), station.longitude.value());
    texts["events.csv"] = table.text();
    texts["station.csv"] = place.text();
}

void add_shown_splitting(detail::PageTexts& texts, const ShownSplitting& shown) {
    Csv waveforms("phase,time,radial,transverse,up,fitted");
    Csv windows("phase,arrival,start,end");
    for (const SplitWaveforms& one : shown.waveforms) {
        const auto& [start, interval, samples] = one.motion;
        for (Eigen::Index n = 0; n < samples.rows(); ++n) {
            waveforms.row(name(one.phase), start + interval * static_cast<double>(n), samples(n, 0),
                          samples(n, 1), samples(n, 2), one.fitted_transverse[n]);
        }
        windows.row(name(one.phase), one.arrival, one.window.low, one.window.high);
    }
    texts["geometry.csv"] = geometry_table(shown.event, shown.path);
    texts["waveforms.csv"] = waveforms.text();
    texts["windows.csv"] = windows.text();
}

void add_shown_event(detail::PageTexts& texts, const ShownEvent& shown,
                     const std::vector<Rejection>& rejections) {
    add_event_texts(texts, shown.event, rejections);
    if (!shown.trains) {
        return;
    }
    Csv waveforms("period,trace,time,radial,transverse,up");
    Csv arrivals("period,love,rayleigh");
    add_waveforms(waveforms, std::nullopt, "observed", shown.trains->seismograms);
    for (const FittedTrains& band : shown.trains->bands) {
        add_waveforms(waveforms, band.period, "observed", band.observed);
        add_waveforms(waveforms, band.period, "love", band.love);
        add_waveforms(waveforms, band.period, "rayleigh", band.rayleigh);
        arrivals.row(band.period, band.love_arrival, band.rayleigh_arrival);
    }
    texts["geometry.csv"] = geometry_table(shown.event, shown.trains->path);
    texts["waveforms.csv"] = waveforms.text();
    texts["arrivals.csv"] = arrivals.text();
}

}  // namespace

std::string format_plots(std::string_view title, std::span<const PlotTable> tables) {
    detail::PageTexts texts;
    for (const PlotTable& table : tables) {
        const PlotLayout& layout = plot_layouts.at(static_cast<std::size_t>(table.kind));
        check_plot_table(table.text, layout);
        if (!texts.emplace(fmt::format("{}.csv", layout.name), table.text).second) {
            throw InputError(fmt::format("a page takes only one table of {}", layout.name));
        }
    }
    return detail::format_page("tables", title, texts);
}

std::string format_plots(std::string_view title, const HarmonicAnalysis& analysis,
                         std::span<const Measurement> measurements) {
    detail::PageTexts texts{{"measurements.csv", format_measurements(measurements)},
                            {"harmonics.csv", format_harmonics(analysis)},
                            {"errors.csv", format_errors(analysis.errors)},
                            {"summary", summarise(analysis)},
                            {"warnings", one_a_line(analysis.errors.warnings)}};
    detail::add_splitting_texts(texts, {.measured = analysis.splitting});
    return detail::format_page("harmonics", title, texts);
}

std::string format_plots(const StationMeasurements& result) {
    Csv periods("period");
    for (const double period : result.settings.periods) {
        periods.row(period);
    }
    detail::PageTexts texts{{"measurements.csv", format_measurements(result.measurements)},
                            {"rejections.csv", format_rejections(result.rejections)},
                            {"periods.csv", periods.text()},
                            {"summary", summarise(result)},
                            {"notes", one_a_line(result.notes)},
                            {"warnings", one_a_line(result.warnings)}};
    add_catalogue(texts, result.catalogue, result.location);
    if (result.shown) {
        add_shown_event(texts, *result.shown, result.rejections);
    }
    return detail::format_page("measure", result.station, texts);
}

std::string format_plots(const StationSplitting& result) {
    detail::PageTexts texts{{"measurements.csv", format_measurements(result)},
                            {"rejections.csv", format_rejections(result.rejections)},
                            {"summary", summarise(result)},
                            {"notes", one_a_line(result.notes)},
                            {"warnings", one_a_line(result.warnings)}};
    detail::add_splitting_texts(texts, {.measured = result.average});
    add_catalogue(texts, result.catalogue, result.location);
    if (result.shown) {
        add_event_texts(texts, result.shown->event, result.rejections);
        add_shown_splitting(texts, *result.shown);
    }
    return detail::format_page("splitting", result.station, texts);
}

}  // namespace anisopol
