#include "run_request.hpp"

#include <fmt/core.h>

#include "anisopol/forward/error.hpp"

namespace anisopol::app {
namespace {

std::string flag_name(const Setting& setting) {
    std::string name(setting.key);
    std::replace(name.begin(), name.end(), '_', '-');
    return name;
}

}  // namespace

std::vector<Flag> flags_for(const std::vector<Setting>& settings, const std::vector<Flag>& own) {
    std::vector<Flag> flags;
    for (const Setting& setting : settings) {
        const std::string name = flag_name(setting);
        const std::string help(setting.help);
        if (setting.form == Setting::Form::boolean) {
            flags.push_back({name, "", help, Flag::Takes::nothing});
            flags.push_back({"no-" + name, "", "turn that off", Flag::Takes::nothing});
        } else {
            flags.push_back(
                {name, std::string(setting.placeholder), help,
                 setting.form == Setting::Form::repeated ? Flag::Takes::many : Flag::Takes::one});
        }
    }
    flags.insert(flags.end(), own.begin(), own.end());
    return flags;
}

void apply_flags(Run& run, const Arguments& arguments, const std::vector<Setting>& settings) {
    for (const Setting& setting : settings) {
        const std::string name = flag_name(setting);
        arguments.exclude(name, {"no-" + name});
        if (setting.form != Setting::Form::boolean) {
            if (arguments.has(name)) {
                apply_setting(run, setting.key, arguments.flags.at(name));
            }
        } else if (arguments.has(name) || arguments.has("no-" + name)) {
            apply_setting(run, setting.key, std::array{fmt::format("{}", arguments.has(name))});
        }
    }
}

Run read_request(const Arguments& arguments, Job job) {
    Run run = arguments.positional.empty() ? Run{} : read_run(arguments.positional.front());
    // A flag for real data replaces the file's plan, and the other way round.
    if (arguments.has("data") != arguments.has("periods")) {
        run.data.clear();
        run.plan.periods.clear();
    }
    apply_flags(run, arguments, settings_of(job));
    for (const char* flag : {"azimuths", "mode", "sigma", "velocity-sigma"}) {
        if (arguments.has(flag) && run.plan.periods.empty()) {
            throw InputError(
                fmt::format("--{} describes planned data, so it needs --periods", flag));
        }
    }
    run.reading.on_note = log_note;
    return run;
}

}  // namespace anisopol::app
