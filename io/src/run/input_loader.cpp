#include "run/input_loader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/checksum.hpp"

namespace anisopol::detail {
namespace {

NoteSink kept_in(std::vector<std::string>& texts, const NoteSink& listener) {
    return [&texts, listener](const std::string& text) {
        texts.push_back(text);
        if (listener) {
            listener(text);
        }
    };
}

double longest_period(const Data& data) {
    double longest = 0;
    const auto add = [&](const auto& datum) { longest = std::max(longest, datum.series.period); };
    std::ranges::for_each(data.measurements, add);
    std::ranges::for_each(data.harmonics, add);
    return longest;
}

}  // namespace

InputLoader::InputLoader(const Run& run, Inputs& inputs)
    : run_(run), inputs_(inputs), options_(run.reading) {
    const ReadOptions& own = run.reading;
    options_.on_note = kept_in(inputs.notes, own.on_note);
    options_.on_warning = kept_in(inputs.warnings, own.on_warning ? own.on_warning : own.on_note);
}

Model InputLoader::model(const std::string& role, const std::filesystem::path& path) const {
    ReadOptions options = options_;
    options.columns = run_.model_columns;
    const TextRecorder recorder;
    Model model = read_model(path, options);
    model.earth = run_.earth.value_or(model.earth);
    inputs_.sources.push_back(checksummed(role, path, recorder));
    return model;
}

void InputLoader::data(std::span<const DataPart> parts, bool allow_plan) const {
    ReadOptions options = options_;
    options.allow_plan = allow_plan;
    const TextRecorder recorder;
    DataFiles files = read_data_parts(parts, options, {run_.observables, true});
    inputs_.data = std::move(files.data);
    inputs_.has_values = files.has_values;
    for (const DataPart& part : parts) {
        if (const auto* path = std::get_if<std::filesystem::path>(&part)) {
            inputs_.sources.push_back(checksummed("data", *path, recorder));
        }
    }

    double depth = 0;
    for (const Layer& layer : inputs_.model.layers) {
        depth += layer.thickness;
    }
    // Such a model is over fifty wavelengths deep, and is slow to solve as well.
    if (const double period = longest_period(inputs_.data); period < 1 && depth > 200 * period) {
        options.on_warning(fmt::format(
            "the longest period is {:g} s, too short for a model {:g} km deep; if these are "
            "frequencies, name their column frequency",
            period, depth));
    }
}

}  // namespace anisopol::detail
