#include "support/run_request.hpp"

namespace anisopol::app {
namespace {

Exit run_recover(const Arguments& arguments) {
    arguments.exclude("truth", {"spike", "checkerboard", "pattern"});
    arguments.exclude("pattern", {"spike", "checkerboard"});
    arguments.exclude("spike", {"checkerboard"});
    Run request = read_request(arguments, Job::recover);
    for (const std::string pattern : {"spike", "checkerboard"}) {
        if (arguments.has(pattern)) {
            apply_setting(request, "pattern",
                          std::array{pattern, arguments.get(pattern).value_or("")});
        }
    }
    const RecoverySettings& recovery = request.recovery;
    if (recovery.pattern == Pattern::model || recovery.pattern == Pattern::prior) {
        arguments.note_unused({"amplitude"}, "it sizes only a spike or a checker");
    }
    if (recovery.pattern == Pattern::prior && recovery.parameter) {
        arguments.host.note(
            "a draw from the prior has every parameter, not only the one that is named");
    }
    if (!recovery.noise && recovery.pattern != Pattern::prior) {
        arguments.note_unused({"trials"}, "without noise they would all be alike");
    }
    const auto work = [&](const Inputs& inputs, const ProgressCallback& progress) {
        if (request.method == Method::sample) {
            return recover_by_sampling(inputs.model, inputs.data, sample_settings(request),
                                       inputs.recovery, progress);
        }
        return recover(inputs.model, inputs.data, request.settings, inputs.recovery, progress);
    };
    return carry_out(arguments, request, Job::recover, work);
}

}  // namespace

Command recover_command() {
    return {"recover",
            "[RUN.toml] --model MODEL (--data FILE... | --periods LIST) --out DIR [FLAGS]",
            "Test how well a known fabric is recovered, and whether the errors are honest",
            "anisopol recover --model ak135 --data data.csv --checkerboard --theory first-order "
            "--out test",
            0,
            1,
            flags_for(
                with_sampler(settings_of(Job::recover)),
                {{"spike", "NAME", "a spike in each unknown, or in those of one parameter",
                  Flag::Takes::optional},
                 {"checkerboard", "NAME", "alternate the sign of the first parameter, or this one",
                  Flag::Takes::optional}}),
            run_recover};
}

}  // namespace anisopol::app
