#pragma once

#include <functional>

#include "anisopol/io/survey.hpp"
#include "support/plot_output.hpp"
#include "support/table_output.hpp"

namespace anisopol::app {

/// The flags of `measure` and `splitting`: `first`, those for the inputs, `own`, and the outputs.
[[nodiscard]] std::vector<Flag> measuring_flags(std::vector<Flag> first,
                                                const std::vector<Flag>& own);

/// Reads the limits that both have.
template <class Settings>
void read_limits(const Arguments& arguments, Settings& settings) {
    settings.distance = arguments.range("distance").value_or(settings.distance);
    settings.max_depth = arguments.number("max-depth", settings.max_depth);
    settings.min_snr = arguments.number("min-snr", settings.min_snr);
    settings.max_misfit = arguments.number("max-misfit", settings.max_misfit);
    settings.max_sigma = arguments.number("max-sigma", settings.max_sigma);
    settings.misorientation = Degrees(arguments.number("misorientation", 0));
}

/// The files that a measuring command reads and writes.
class MeasureRequest {
public:
    /// Checks the outputs at once, before the work that would fill them.
    explicit MeasureRequest(const Arguments& arguments);

    /// Measures one station, or all that there are, and writes what the flags ask for.
    template <class Settings>
    [[nodiscard]] Exit run(const Settings& settings) const {
        validate(settings);
        Host& host = arguments_.host;
        const Survey survey(files_, host.held_seismograms(), host.progress());
        if (survey.stations().size() > 1) {
            return run_many(survey, [&](const SurveyOptions& options) {
                return survey.measure_all(settings, options);
            });
        }
        const auto result = survey.measure(settings, host.progress());
        return finish(result, holds_nothing(result));
    }

private:
    static bool holds_nothing(const StationMeasurements& result) {
        return result.measurements.empty();
    }
    static bool holds_nothing(const StationSplitting& result) { return result.waves.empty(); }

    [[nodiscard]] Exit run_many(
        const Survey& survey,
        const std::function<SurveySummary(const SurveyOptions&)>& measure) const;

    /// Writes one station's table, rejections, plot and summary. Throws InputError, after all but
    /// the table, if nothing was measured.
    template <class Result>
    [[nodiscard]] Exit finish(const Result& result, bool is_empty) const {
        if (!is_empty) {
            output_.write(format_measurements(result));
        }
        tell(result.notes, result.rejections);
        if (plot_.is_wanted()) {
            plot_.write(format_plots(result));
        }
        return conclude(summarise(result), result.warnings, result.rejections, is_empty);
    }

    void tell(std::span<const std::string> notes, std::span<const Rejection> rejections) const;
    [[nodiscard]] Exit conclude(const std::string& summary, std::span<const std::string> warnings,
                                std::span<const Rejection> rejections, bool is_empty) const;

    const Arguments& arguments_;
    TableOutput output_;
    PlotOutput plot_;
    std::optional<std::filesystem::path> rejected_;
    SeismogramFiles files_;
};

}  // namespace anisopol::app
