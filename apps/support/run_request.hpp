#pragma once

#include <algorithm>
#include <vector>

#include "anisopol/io/results.hpp"
#include "anisopol/io/run.hpp"
#include "support/command.hpp"

namespace anisopol::app {

/// A flag for each setting, followed by the command's own.
[[nodiscard]] std::vector<Flag> flags_for(const std::vector<Setting>& settings,
                                          const std::vector<Flag>& own = {});

/// The settings of a command that has the flag --method.
[[nodiscard]] std::vector<Setting> with_sampler(std::vector<Setting> settings);

void apply_flags(Run& run, const Arguments& arguments, const std::vector<Setting>& settings);

/// The run file, if there is one, overridden by the flags. `command` is by default the job's name.
[[nodiscard]] Run read_request(const Arguments& arguments, Job job, std::string_view command = {});

template <class Result>
std::string summary_text(const Run& /*run*/, const Result& result) {
    return summarise(result);
}

inline std::string summary_text(const Run& run, const Recovery& result) {
    return summarise(result, run.method);
}

/// Loads the inputs, calls `work(inputs, progress)`, writes its result and prints the summary.
template <class Work>
Exit carry_out(const Arguments& arguments, const Run& run, Job job, const Work& work) {
    Inputs inputs = load_inputs(run, job);
    check_folder(run, arguments.overwrite());
    Host& host = arguments.host;
    const auto result = work(inputs, host.progress());
    host.uninterrupted([&] { write_results(run, inputs, result, arguments.overwrite()); });
    host.log_each(Host::Level::note, result.notes);
    host.conclude(summary_text(run, result), result.warnings, run.out);
    return result.converged ? Exit::done : Exit::not_converged;
}

}  // namespace anisopol::app
