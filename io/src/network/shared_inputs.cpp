#include "network/shared_inputs.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>

#include <utility>

#include "anisopol/io/tables.hpp"
#include "run/input_loader.hpp"

namespace anisopol::detail {
namespace {

/// As C's "%a" writes them. Stored fingerprints depend on this text, and fmt's own has changed
/// between its versions.
std::string exact_text(std::span<const double> numbers) {
    std::string text;
    for (const double number : numbers) {
        std::array<char, 32> digits{};
        const auto written = std::to_chars(digits.data(), digits.data() + digits.size(),
                                           std::abs(number), std::chars_format::hex);
        text.append(text.empty() ? "" : " ").append(std::signbit(number) ? "-0x" : "0x");
        text.append(digits.data(), written.ptr);
    }
    return text;
}

std::string exact_text(const Series& series, double slowness) {
    const std::array numbers{series.period, slowness};
    return fmt::format("{} {} {}", name(series.observable), series.mode,
                       exact_text({numbers.data(), is_splitting(series.observable) ? 2U : 1U}));
}

/// The bindings stop compiling if a datum gains a member that is not listed here.
void add_data(Checksum& checksum, const Data& data) {
    for (const auto& [series, azimuth, value, sigma, event, slowness] : data.measurements) {
        const std::array numbers{azimuth.angle().value(), value, sigma.value_or(0)};
        checksum.add(fmt::format("{} {} {} {}\n", exact_text(series, slowness), exact_text(numbers),
                                 event.size(), event));
    }
    for (const auto& [series, order, value, covariance, is_relative, slowness] : data.harmonics) {
        checksum.add(fmt::format("{} order {} {} {} {}\n", exact_text(series, slowness), order,
                                 exact_text({value.data(), 2}), exact_text({covariance.data(), 4}),
                                 is_relative));
    }
}

std::string settings_text(Run run) {
    run.model = "prem";
    run.reading.station.reset();
    run.reading.columns.clear();
    return fmt::format("{}\n{}", version(), format_run(run, station_job(run)));
}

}  // namespace

StationLoader::StationLoader(const Run& run, const NetworkData& data)
    : run_(run), shared_path_(run.model), data_(data) {
    run_.data = {};
    run_.truth.clear();
    run_.file.clear();
    run_.model_files.clear();
    // A station's notes wait for its result, so that threads do not mix them.
    run_.reading.on_note = run_.reading.on_warning = {};
    if (!shared_path_.empty()) {
        shared_ = read_reference(shared_path_);
    }
}

StationLoader::Reference StationLoader::read_reference(const std::filesystem::path& path) const {
    Inputs inputs;
    inputs.model = InputLoader(run_, inputs).model("model", path);
    std::string sha256 = inputs.sources.back().sha256;
    if (sha256.empty()) {
        sha256 = Checksum().add(format_model(inputs.model)).finish();
    }
    return {std::move(inputs), std::move(sha256)};
}

std::string StationLoader::settings() const {
    return settings_text(run_);
}

StationInputs StationLoader::load(std::size_t station) const {
    const Site& site = data_.sites()[station];
    if (!site.fault.empty()) {
        throw InputError(site.fault);
    }
    if (site.model.empty() && shared_path_.empty()) {
        throw InputError("it has no model of its own, and there is no `model` to share");
    }
    Reference reference = site.model.empty() ? shared_ : read_reference(site.model);
    Run run = run_;
    Inputs inputs = std::move(reference.inputs);
    run.model = site.model.empty() ? shared_path_ : std::filesystem::path(site.model);

    const StationData data = data_.data_of(station);
    const bool is_from_table = std::holds_alternative<Excerpt>(data.parts.front());
    run.reading.station = is_from_table ? std::optional(site.name) : std::nullopt;
    inputs.sources.insert(inputs.sources.end(), data.sources.begin(), data.sources.end());
    InputLoader(run, inputs).data(data.parts, false);
    for (const Source& source : inputs.sources) {
        if (source.role == "data") {
            run.data.emplace_back(source.path);
        }
    }
    Checksum fingerprint;
    add_data(fingerprint.add(settings_text(run_)).add(reference.sha256), inputs.data);
    return {std::move(run), std::move(inputs), fingerprint.finish()};
}

}  // namespace anisopol::detail
