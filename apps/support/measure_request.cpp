#include "support/measure_request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "anisopol/forward/error.hpp"

namespace anisopol::app {
namespace {

/// `--rejected`, or else a file beside a regular `--out`.
std::optional<std::filesystem::path> rejection_file(const Arguments& arguments) {
    const std::optional<std::string> out = arguments.get("out");
    if (arguments.has("rejected") || !out || *out == "-" || out->starts_with("/dev/") ||
        std::filesystem::is_other(*out)) {
        return arguments.get("rejected");
    }
    return std::filesystem::path(*out).replace_extension(".rejected.csv");
}

}  // namespace

std::vector<Flag> measuring_flags(std::vector<Flag> first, const std::vector<Flag>& own) {
    first.insert(
        first.end(),
        {{"stations", "FILE...", "StationXML, FDSN text or SAC poles and zeros", Flag::Takes::many},
         {"events", "FILE...", "QuakeML, ndk, CMTSOLUTION or FDSN text (default: the SAC headers)",
          Flag::Takes::many},
         {"station", "NAME", "measure only this one (default: all, into one table)"},
         {"channels", "CODE",
          "which sensor, such as LH or 00.BH (default: the best for each event)"},
         {"misorientation", "DEGREES",
          "correct a sensor that is turned clockwise from its metadata"}});
    first.insert(first.end(), own.begin(), own.end());
    first.insert(
        first.end(),
        {{"out", "FILE", "in place of standard output"},
         {"rejected", "FILE", "the list of rejections (default: beside --out)"},
         {"plot-event", "NAME", "whose seismograms --plot shows (default: the best measured)"}});
    return with_plot_flag(std::move(first));
}

MeasureRequest::MeasureRequest(const Arguments& arguments)
    : arguments_(arguments),
      output_(arguments),
      plot_(arguments),
      rejected_(rejection_file(arguments)),
      files_{{arguments.positional.begin(), arguments.positional.end()},
             arguments.paths("stations"),
             arguments.paths("events"),
             arguments.get("station").value_or(""),
             arguments.get("channels").value_or("")} {
    arguments.needs("plot-event", "plot");
    if (rejected_) {
        check_file(*rejected_, arguments.overwrite());
    }
    if (plot_.is_wanted()) {
        files_.shown_event = arguments.get("plot-event").value_or("");
    }
}

Exit MeasureRequest::run_many(
    const Survey& survey, const std::function<SurveySummary(const SurveyOptions&)>& measure) const {
    const std::string out = arguments_.get("out").value_or("-");
    Host& host = arguments_.host;
    if (out != "-") {
        host.outlast_reader();
    }
    host.log_each(Host::Level::note, survey.notes());
    const auto report = [&, done = 0,
                         total = survey.stations().size()](const StationOutcome& outcome) mutable {
        for (const std::string& note : outcome.notes) {
            host.note(outcome.station + ": " + note);
        }
        for (const std::string& warning : outcome.warnings) {
            host.warn(outcome.station + ": " + warning);
        }
        host.log(outcome.failure.empty() ? Host::Level::note : Host::Level::error,
                 fmt::format("station {} of {}, {}", ++done, total, summarise(outcome)));
    };
    const SurveySummary summary = measure(
        {{out == "-" ? "" : out, [&](std::string_view rows) { host.print(rows); }},
         {rejected_.value_or(""), [&](std::string_view rows) { host.print_rejections(rows); }},
         arguments_.overwrite(),
         host.progress(),
         report,
         host.around_writing()});
    if (rejected_) {
        host.note("what was rejected, and why, is in " + rejected_->string());
    }
    host.describe(summarise(summary));
    host.log_each(Host::Level::warning, summary.warnings);
    return summary.failed + summary.unreadable == 0 ? Exit::done : Exit::not_converged;
}

void MeasureRequest::tell(std::span<const std::string> notes,
                          std::span<const Rejection> rejections) const {
    Host& host = arguments_.host;
    host.log_each(Host::Level::note, notes);
    if (rejected_) {
        arguments_.write(*rejected_, format_rejections(rejections));
        host.note("what was rejected, and why, is in " + rejected_->string());
    } else if (!rejections.empty()) {
        host.print_rejections(format_rejections(rejections) + '\n');
    }
}

Exit MeasureRequest::conclude(const std::string& summary, std::span<const std::string> warnings,
                              std::span<const Rejection> rejections, bool is_empty) const {
    arguments_.host.describe(summary);
    arguments_.host.log_each(Host::Level::warning, warnings);
    if (is_empty) {
        // A fault of the whole sensor says more than the first event's own.
        const auto mirrored = std::ranges::find(rejections, "handedness", &Rejection::reason);
        // And an event that was tried says more than one that had no record, or was not asked for.
        const auto tried = std::ranges::min_element(rejections, {}, [](const Rejection& one) {
            return one.reason == "not_listed" || one.reason == "no_record";
        });
        const Rejection& first = mirrored != rejections.end() ? *mirrored : *tried;
        throw InputError(fmt::format("nothing could be measured; {}{}{}: {}", first.event,
                                     first.event.empty() ? "" : ": ", first.reason, first.detail));
    }
    const bool is_partial = std::ranges::count(rejections, "unreadable", &Rejection::reason) > 0;
    return is_partial ? Exit::not_converged : Exit::done;
}

}  // namespace anisopol::app
