#include "anisopol/io/network.hpp"

#include <fmt/format.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "anisopol/forward/cancellation.hpp"
#include "anisopol/forward/detail/parallel.hpp"
#include "anisopol/inverse/detail/progress.hpp"
#include "network/collective_step.hpp"
#include "network/combined_tables.hpp"
#include "network/fast_directions.hpp"
#include "network/network_inputs.hpp"
#include "network/stored_folder.hpp"
#include "text/strings.hpp"

namespace anisopol {
namespace {

using namespace detail;

StationResult solve_station(const StationInputs& station) {
    const auto& [run, inputs, fingerprint] = station;
    if (run.method == Method::sample) {
        return sample(inputs.model, inputs.data, sample_settings(run));
    }
    return invert(inputs.model, inputs.data, run.settings);
}

/// With the run file's `stations` and `models`, where it has none of its own.
Network with_keys_of_run(Network network) {
    if (network.stations.empty()) {
        network.stations = network.run.stations;
    } else {
        network.run.model_files.clear();  // They are those of another table.
    }
    if (network.models.empty()) {
        network.models = network.run.models;
    }
    return network;
}

/// The steps of `invert_network`. Each runs in every process, and returns what the others need.
class NetworkJob {
public:
    NetworkJob(const Network& network, const NetworkOptions& options)
        : network_(with_keys_of_run(network)), options_(options) {}

    /// Returns what the processes must agree on, for `require_agreement`.
    nlohmann::json read() {
        validate(network_.run.settings);
        validate_map_depths(network_.map_depths);
        if (network_.run.method == Method::sample) {
            validate(sample_settings(network_.run));
        }
        check_network_folder(network_, {}, options_.overwrite);
        data_ = std::make_unique<NetworkData>(network_, options_.team, notes_.sink());
        check_network_folder(network_, data_->sites(), options_.overwrite);
        loader_ = std::make_unique<StationLoader>(network_.run, *data_);
        std::ranges::for_each(loader_->shared_notes(), notes_.sink());
        if (!network_.run.truth.empty()) {
            notes_.sink()("a network's reports draw no truth, so that key is not used");
        }
        tell(notes_.texts());
        return options_.team.size > 1 ? view() : nlohmann::json::array();
    }

    /// The ranks leave marks in the folder for the first to find. Were the first to leave one,
    /// a network file system might hide it from the others, who have just seen the folder empty.
    void leave_mark() {
        if (options_.team.rank != 0) {
            mark_ = std::make_unique<RankMark>(network_.run.out, options_.team.rank);
        }
    }

    void find_marks() const {
        for (int rank = 1; options_.team.rank == 0 && rank < options_.team.size; ++rank) {
            if (!RankMark::is_in(network_.run.out, rank)) {
                throw InputError(fmt::format(
                    "{}: ranks 0 and {} have different folders for the results; all must have the "
                    "same `out`, on a file system that they share",
                    network_.run.out.string(), rank));
            }
        }
    }

    void remove_mark() { mark_.reset(); }

    [[nodiscard]] nlohmann::json view() const {
        Checksum names;
        for (const Site& site : data_->sites()) {
            names.add(site.name).add("\n");
        }
        const std::vector<std::pair<std::string, std::string>> parts{
            {"releases of anisopol", std::string(version())},
            {"settings",
             fmt::format("{}{}", loader_->settings(), options_.overwrite == Overwrite::yes)},
            {"reference models", loader_->shared_checksum()},
            {"stations", names.finish()},
            {"data or models of their stations", data_->checksum()}};
        return parts;
    }

    void claim() {
        if (options_.team.rank == 0) {
            claim_ = std::make_unique<FolderClaim>(network_.run.out);
        }
    }

    void copy_inputs() {
        if (options_.team.rank == 0) {
            inputs_ = std::make_unique<NetworkInputs>(network_, *data_, *loader_);
        }
    }

    nlohmann::json invert_share() {
        const std::vector<std::size_t> share = data_->share();
        ProgressCounter counter(options_.progress, "station", static_cast<int>(share.size()));
        std::atomic<std::size_t> next = 0;
        in_parallel(share.size(), [&](std::size_t) {
            if (const std::size_t turn = next++; turn < share.size()) {
                try {
                    // A thread that waits inside one station must not start another.
                    tbb::this_task_arena::isolate([&] { update(share[turn]); });
                } catch (...) {
                    next = share.size();
                    throw;
                }
                counter.step();
            }
        });
        return {{"reused", reused_.load()}, {"failures", failures_}};
    }

    nlohmann::json gather(const std::vector<nlohmann::json>& shares) {
        if (options_.team.rank != 0) {
            return {};
        }
        NetworkSummary summary;
        for (const nlohmann::json& share : shares) {
            summary.reused += share.at("reused").get<int>();
            failures_.merge(share.at("failures").get<Failures>());
        }
        summary.failed = static_cast<int>(failures_.size());
        summary.inverted =
            static_cast<int>(data_->sites().size()) - summary.reused - summary.failed;
        if (summary.inverted + summary.reused == 0) {
            throw InputError("no station could be inverted; " + describe_failure(0));
        }
        summary.warnings = inputs_->warnings();
        guard([&] {
            stage_tables(network_, data_->sites(), failures_, notes_, summary);
            inputs_->publish();
            publish_tables(network_.run.out);
            claim_.reset();
        });
        tell(summary.notes);
        return {summary.inverted, summary.reused,   summary.failed,  summary.not_converged,
                summary.notes,    summary.warnings, summary.findings};
    }

private:
    /// Throws only if memory or the disk runs out, which would befall the other stations too.
    void update(std::size_t station) {
        const std::string& name = data_->sites()[station].name;
        bool is_writing = false;
        try {
            StationInputs one = loader_->load(station);
            if (is_up_to_date(name, one.fingerprint)) {
                ++reused_;
                return;
            }
            const StationResult result = solve_station(one);
            is_writing = true;
            guard([&] {
                store_station(network_.run.out, name, std::move(one), result, options_.overwrite);
                if (inputs_) {
                    inputs_->publish_early();
                }
            });
        } catch (const InputError& error) {
            if (is_writing) {
                throw;
            }
            fail(station, error.what());
        } catch (const Cancelled&) {
            throw;
        } catch (const std::bad_alloc&) {
            throw;
        } catch (const std::exception& error) {
            fail(station, fmt::format("internal fault: {}", error.what()));
        }
    }

    [[nodiscard]] bool is_up_to_date(const std::string& name,
                                     const std::string& fingerprint) const {
        if (options_.overwrite == Overwrite::yes) {
            return false;
        }
        const std::optional<StoredStation> stored = read_stored(network_.run.out, name);
        return stored && stored->fingerprint == fingerprint;
    }

    void fail(std::size_t station, const std::string& cause) {
        const std::lock_guard lock(mutex_);
        failures_[station] = cause;
        if (options_.on_failure) {
            options_.on_failure(describe_failure(station));
        }
    }

    [[nodiscard]] std::string describe_failure(std::size_t station) const {
        return fmt::format("station {}: {}", in_quotes(data_->sites()[station].name),
                           failures_.at(station));
    }

    /// Passes on the notes that are new.
    void tell(const std::vector<std::string>& notes) {
        for (const std::string& note : notes) {
            if (options_.team.rank == 0 && network_.run.reading.on_note &&
                told_.insert(note).second) {
                network_.run.reading.on_note(note);
            }
        }
    }

    void guard(const std::function<void()>& writing) const {
        if (options_.around_writing) {
            options_.around_writing(writing);
        } else {
            writing();
        }
    }

    const Network network_;
    const NetworkOptions& options_;
    NoteCounter notes_;
    std::set<std::string> told_;
    std::unique_ptr<NetworkData> data_;
    std::unique_ptr<StationLoader> loader_;
    std::unique_ptr<FolderClaim> claim_;
    std::unique_ptr<NetworkInputs> inputs_;  ///< Only in the first process.
    std::unique_ptr<RankMark> mark_;
    std::atomic<int> reused_ = 0;
    Failures failures_;
    std::mutex mutex_;
};

}  // namespace

Job station_job(const Run& run) {
    return run.method == Method::sample ? Job::sample : Job::invert;
}

NetworkSummary invert_network(const Network& network, const NetworkOptions& options) {
    const Team& team = options.team;
    if (team.rank < 0 || team.rank >= team.size || (team.size > 1 && !team.exchange)) {
        throw InputError(
            "a team needs a rank below its size and, with several processes, an exchange");
    }
    NetworkJob job(network, options);
    require_agreement(together(team, [&] { return job.read(); }));
    const std::array<std::function<void()>, 5> preparations{
        [&] { job.claim(); }, [&] { job.leave_mark(); }, [&] { job.find_marks(); },
        [&] { job.remove_mark(); }, [&] { job.copy_inputs(); }};
    for (const std::function<void()>& prepare : preparations) {
        together(team, [&] {
            prepare();
            return true;
        });
    }
    const auto shares = together(team, [&] { return job.invert_share(); });
    const nlohmann::json all = together(team, [&] { return job.gather(shares); }).front();
    return {all[0], all[1], all[2], all[3], all[4], all[5], all[6]};
}

std::string summarise(const NetworkSummary& summary) {
    std::string text = fmt::format("Stations: {} inverted, {} up to date, {} failed.\n",
                                   summary.inverted, summary.reused, summary.failed);
    if (summary.not_converged > 0) {
        text += fmt::format("NOT CONVERGED: {} of them.\n", summary.not_converged);
    }
    text += summary.findings;
    for (const std::string& warning : summary.warnings) {
        text += fmt::format("Warning: {}.\n", warning);
    }
    return text;
}

}  // namespace anisopol
