#include "support/run_request.hpp"

#include <fmt/format.h>

#include "anisopol/forward/error.hpp"
#include "anisopol/io/network.hpp"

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

std::vector<Setting> with_sampler(std::vector<Setting> settings) {
    std::ranges::copy(settings_only_of(Method::sample), std::back_inserter(settings));
    return settings;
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

Run read_request(const Arguments& arguments, Job job, std::string_view command) {
    Run run = arguments.positional.empty() ? Run{} : read_run(arguments.positional.front());
    // A flag for real data replaces the file's plan, and the other way round.
    if (arguments.has("data") != arguments.has("periods")) {
        run.data.clear();
        run.plan.periods.clear();
    }
    // Each command also accepts the flags of the other method.
    apply_flags(run, arguments, with_sampler(settings_of(job == Job::sample ? Job::invert : job)));
    const Job done = command == "network" ? station_job(run) : job;
    arguments.host.log_each(Host::Level::note, notes_on_unused(run, done));
    for (const char* flag : {"azimuths", "mode", "sigma", "velocity-sigma"}) {
        if (arguments.has(flag) && run.plan.periods.empty()) {
            throw InputError(
                fmt::format("--{} describes planned data, so it needs --periods", flag));
        }
    }
    run.reading = arguments.host.logged(run.reading);
    if ((job == Job::invert || job == Job::sample) && !run.plan.periods.empty() &&
        !run.data.empty()) {
        arguments.host.note(
            "periods describes planned data, so it is not used: every period of the data is "
            "fitted");
    }
    if (job != Job::invert && method_of(run, job) == Method::invert) {
        arguments.note_unused({"bootstrap"}, "only invert resamples");
    }
    if (run.data.empty() && !run.plan.periods.empty()) {
        arguments.note_unused({"angles-from-east", "station", "columns"}, "no data are read");
    }
    // A result's own run file has that folder as its `out`.
    const std::optional<ResultOrigin> origin = origin_of(run.out);
    if (origin && origin->command != (command.empty() ? name(job) : command) &&
        !arguments.has("out")) {
        throw InputError(
            fmt::format("{}: holds a result of {}, which this would replace; give --out",
                        run.out.lexically_normal().string(), origin->command));
    }
    return run;
}

}  // namespace anisopol::app
