#include "archive/metadata_files.hpp"

#include <fmt/format.h>

#include <fstream>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {
namespace {

namespace fs = std::filesystem;

/// An earlier run's table names stations and gives coordinates, but is no source of them.
bool is_own_table(const fs::path& path) {
    std::string word;
    std::ifstream file(path);
    constexpr std::string_view start = "observable,";
    word.resize(start.size());
    file.read(word.data(), std::ssize(word));
    return word == start;
}

}  // namespace

std::string station_code(const std::string& station) {
    return station.substr(station.find('.') + 1);
}

MetadataFiles::MetadataFiles(const SeismogramFiles& request, const FileIndex& index)
    : given_stations_(request.stations.empty() ? "" : request.stations.front().string()),
      are_events_given_(!request.events.empty()) {
    for (const std::string& station : index.stations()) {
        wanted_codes_.insert({station, station_code(station)});
    }
    for (const FileIndex::OtherFile& file : index.others()) {
        examine(file);
    }
    read_given(request.events, "events", [&](const fs::path& file) {
        std::ranges::move(read_events(file, {.on_note = notes_.sink()}),
                          std::back_inserter(events_));
    });
    const std::vector<std::string> faults =
        read_given(request.stations, "stations", [&](const fs::path& file) {
            add_stations(file, read_stations(file, {.on_note = notes_.sink()}));
        });
    stations_fault_ = faults.empty() ? "" : faults.front();
}

std::vector<std::string> MetadataFiles::read_given(
    std::span<const fs::path> paths, std::string_view what,
    const std::function<void(const fs::path&)>& read) {
    const std::vector<fs::path> files = files_within(paths);
    if (files.empty() && !paths.empty()) {
        throw InputError(fmt::format("{}: holds no file of {}", paths.front().string(), what));
    }
    std::vector<std::string> faults;
    for (const fs::path& file : files) {
        try {
            read(file);
        } catch (const InputError& error) {
            faults.emplace_back(error.what());
        }
    }
    if (!faults.empty() && faults.size() == files.size()) {
        // A README sorts first, but the fault of a real file says more.
        const auto telling = std::ranges::find_if(faults, [](const std::string& fault) {
            return fault.find(": is not ") == std::string::npos;
        });
        throw InputError(telling == faults.end() ? faults.front() : *telling);
    }
    for (const std::string& fault : faults) {
        note_fault(fault);
    }
    return faults;
}

void MetadataFiles::note_fault(const std::string& fault) {
    // Each of a few is named; a folder full of them must not flood the screen.
    constexpr int most_named = 10;
    faults_ = std::min(faults_ + 1, most_named);
    notes_.add(fmt::format("bad metadata {}", faults_), "passed over " + fault);
}

void MetadataFiles::examine(const FileIndex::OtherFile& file) {
    const std::string name = file.path.string();
    const auto note_found = [&](const std::string& what, bool is_used, const NoteCounter& own) {
        if (is_used) {
            notes_.add(
                "found " + what,
                fmt::format("took {} from {}, which lies among the seismograms", what, name));
            notes_.add(own);
        } else {
            notes_.add("overruled " + what,
                       fmt::format("passed over {} among the seismograms, since `{}` is given",
                                   name, what));
        }
    };
    std::string fault;
    const auto attempt =
        [&](const std::function<void(const ReadOptions&, const NoteCounter&)>& read) {
            NoteCounter own;
            try {
                read({.on_note = own.sink()}, own);
                return true;
            } catch (const InputError& error) {
                // A reader that does not know the format says that the file "is not" of it.
                const std::string cause = error.what();
                fault =
                    fault.empty() && cause.find(": is not ") == std::string::npos ? cause : fault;
                return false;
            }
        };
    if (!is_own_table(file.path)) {
        const bool has_stations = attempt([&](const ReadOptions& options, const NoteCounter& own) {
            std::vector<ChannelEpoch> epochs = read_stations(file.path, options);
            note_found("stations", given_stations_.empty(), own);
            if (given_stations_.empty()) {
                add_stations(file.path, std::move(epochs));
            }
        });
        // One file of SeisComP's may hold both.
        const bool has_events = attempt([&](const ReadOptions& options, const NoteCounter& own) {
            const std::vector<Event> events = read_events(file.path, options);
            note_found("events", !are_events_given_, own);
            if (!are_events_given_) {
                events_.insert(events_.end(), events.begin(), events.end());
            }
        });
        if (has_stations || has_events) {
            return;
        }
    }
    if (!file.fault.empty()) {
        unreadable_.push_back({"", "unreadable", file.fault});
    } else if (!fault.empty() && file.path.filename().string().find(".xml") != std::string::npos) {
        note_fault(fault);
    } else {
        notes_.add("other", "passed over " + name + ", which is not a seismogram");
    }
}

void MetadataFiles::add_stations(const fs::path& path, std::vector<ChannelEpoch> epochs) {
    // Some 10 MB. Beyond it a file is read again for each of its stations, which takes time, but
    // keeps the memory from growing with their number.
    constexpr std::size_t most_kept = 20'000;
    std::erase_if(
        epochs, [&](const ChannelEpoch& one) { return !wanted_codes_.contains(one.code.station); });
    for (const ChannelEpoch& epoch : epochs) {
        std::vector<std::size_t>& files = listing_[epoch.code.station];
        if (files.empty() || files.back() != station_files_.size()) {
            files.push_back(station_files_.size());
        }
    }
    station_files_.push_back({path, {}});
    std::error_code ignored;  // A pipe cannot be read again.
    if (kept_epochs_ + epochs.size() <= most_kept || fs::is_other(path, ignored)) {
        kept_epochs_ += epochs.size();
        station_files_.back().epochs = {epochs.begin(), epochs.end()};
    }
}

std::vector<fs::path> MetadataFiles::files_of(const std::string& code) const {
    std::vector<fs::path> paths;
    if (const auto listed = listing_.find(code); listed != listing_.end()) {
        for (const std::size_t file : listed->second) {
            paths.push_back(station_files_[file].path);
        }
    }
    return paths;
}

std::vector<ChannelEpoch> MetadataFiles::epochs_of(const ChannelCode& station) const {
    const auto is_own = [&](const ChannelEpoch& epoch) {
        const std::string& network = epoch.code.network;
        return epoch.code.station == station.station &&
               (network == station.network || network.empty() || station.network.empty());
    };
    std::vector<ChannelEpoch> own;
    if (const auto listed = listing_.find(station.station); listed != listing_.end()) {
        for (const std::size_t number : listed->second) {
            const StationFile& file = station_files_[number];
            if (file.epochs.empty()) {
                std::ranges::copy_if(read_stations(file.path), std::back_inserter(own), is_own);
            } else {
                std::ranges::copy_if(file.epochs, std::back_inserter(own), is_own);
            }
        }
    }
    if (own.empty() && !given_stations_.empty()) {
        throw InputError(
            fmt::format("{}: does not list the station of the seismograms, {}{}", given_stations_,
                        station_of(station),
                        stations_fault_.empty() ? "" : "; passed over " + stations_fault_));
    }
    return own;
}

}  // namespace anisopol::detail
