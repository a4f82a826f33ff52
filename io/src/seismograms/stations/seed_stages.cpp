#include "seismograms/stations/seed_stages.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/strings.hpp"

namespace anisopol::detail {

int response_blockette(int number) {
    const int twin = number + blockette::dictionary_offset;
    if (number == blockette::polynomial_entry) {
        return blockette::polynomial;
    }
    return twin >= blockette::roots && twin <= blockette::gain ? twin : number;
}

void set_root_type(ResponseStage& stage, std::string_view type) {
    if (type == "D") {
        stage.zeros = stage.poles = {};
        stage.normalisation = {1};
    } else if (type != "A" && type != "B" && stage.size() > 1) {
        throw InputError(
            fmt::format("the transfer function's type is {}; it must be A (rad/s), B (Hz) or D",
                        in_quotes(type)));
    }
    stage.is_in_hertz = type == "B";
}

void set_coefficient_type(ResponseStage& stage, std::string_view type, std::size_t count) {
    if ((type == "A" || type == "B") && count > 1) {
        stage.unsupported = "an analogue filter given by coefficients";
    }
}

void set_blockette_kind(ResponseStage& stage, int kind) {
    if (kind == blockette::polynomial) {
        stage.unsupported = "a polynomial";
    } else if (kind == blockette::corners) {
        stage.unsupported = "given only by its corners";
    }
}

void SeedStages::add(int number, const ResponseStage& part) {
    ResponseStage& stage = stages_[number];
    stage.input = stage.input.empty() ? part.input : stage.input;
    stage.output = stage.output.empty() ? part.output : stage.output;
    stage.unsupported = stage.unsupported.empty() ? part.unsupported : stage.unsupported;
    if (part.gain) {
        if (stage.gain && stage.gain != part.gain) {
            throw InputError(fmt::format("stage {} has two different gains", number));
        }
        stage.gain = part.gain;
    }
    if (!part.zeros.empty() || !part.poles.empty() || part.normalisation.value != 1) {
        if ((!stage.zeros.empty() || !stage.poles.empty()) &&
            (stage.zeros != part.zeros || stage.poles != part.poles)) {
            throw InputError(
                fmt::format("stage {} has two different sets of poles and zeros", number));
        }
        stage.zeros = part.zeros;
        stage.poles = part.poles;
        stage.normalisation = part.normalisation;
        stage.is_in_hertz = part.is_in_hertz;
    }
    // A long list takes several blockettes.
    stage.table.insert(stage.table.end(), part.table.begin(), part.table.end());
}

void SeedStages::add_fault(std::string_view cause) {
    fault_ = fault_.empty() ? cause : fault_;
}

void SeedStages::move_to(StatedResponse& response) {
    const bool has_other_shape = std::ranges::any_of(
        stages_, [](const auto& one) { return one.first != 0 && one.second.size() > 1; });
    bool is_whole = true;
    std::string output;
    for (auto& [number, stage] : stages_) {
        if (number == 0) {
            response.sensitivity = stage.gain;
            response.input = stage.input.empty() ? response.input : stage.input;
            // Some networks give the whole response as stage 0.
            if (stage.size() == 1 || has_other_shape) {
                continue;
            }
        }
        // The channel's own unit is only a fallback: the sensitivity is per that of the first
        // stage.
        if (response.stages.empty() && !stage.input.empty()) {
            response.input = stage.input;
        }
        is_whole = is_whole && stage.gain;
        output = stage.output.empty() ? output : simplified(stage.output);
        response.stages.push_back(std::move(stage));
    }
    if (!fault_.empty()) {
        throw InputError(fault_);
    }
    if (!response.sensitivity && is_ground_motion_unit(response.input) &&
        (!is_whole || output == "v" || output.starts_with("volt"))) {
        throw InputError(
            "the response is cut off: it has no sensitivity, and its stages stop short");
    }
}

}  // namespace anisopol::detail
