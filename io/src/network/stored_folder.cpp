#include "network/stored_folder.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "results/result_folder.hpp"

namespace anisopol::detail {
namespace {

namespace fs = std::filesystem;

constexpr const char* network_mark = ".anisopol-network";

bool lies_within(const fs::path& path, const fs::path& folder) {
    return std::ranges::mismatch(folder, path).in1 == folder.end();
}

void check_not_replaced(const fs::path& input, const fs::path& out) {
    std::error_code error;
    const fs::path full = fs::canonical(input, error);
    if (error || is_built_in_model(input)) {
        return;
    }
    const auto holds_it = [&](const char* name) { return lies_within(full, out / name); };
    if (full == out ||
        std::ranges::any_of(std::array{profiles_file, status_file, splitting_file, map_file,
                                       summary_file, stations_folder, staging_folder},
                            holds_it)) {
        throw InputError(input.string() +
                         ": is an input, and lies where the results go; choose another `out`");
    }
}

fs::path rank_mark_file(const fs::path& out, int rank) {
    return out / staging_folder / fmt::format("rank-{}", rank);
}

void set_aside(const fs::path& folder, const fs::path& shelf) {
    fs::create_directories(shelf);
    int number = 1;
    while (is_there(shelf / std::to_string(number))) {
        ++number;
    }
    fs::rename(folder, shelf / std::to_string(number));
}

}  // namespace

std::string folder_name(std::string_view station) {
    constexpr std::size_t longest = 120;
    std::string name;
    for (const char letter : station) {
        const bool is_plain = (letter >= 'a' && letter <= 'z') ||
                              (letter >= 'A' && letter <= 'Z') ||
                              (letter >= '0' && letter <= '9') || letter == '_' || letter == '-' ||
                              letter == '+' || (letter == '.' && !name.empty());
        name += is_plain ? std::string(1, letter)
                         : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    }
    return name.size() <= longest
               ? name
               : fmt::format("{:.80}~{:.32}", name, Checksum().add(station).finish());
}

void check_network_folder(const Network& network, std::span<const Site> sites,
                          Overwrite overwrite) {
    const Run& run = network.run;
    if (run.out.empty()) {
        throw InputError("no folder is given for the results; give one as `out`");
    }
    const fs::path out = resolved(run.out);
    for (const fs::path& input : run.data) {
        check_not_replaced(input, out);
    }
    for (const fs::path& input : {run.model, network.stations, network.models}) {
        check_not_replaced(input, out);
    }
    for (const Site& site : sites) {
        check_not_replaced(site.model, out);
    }
    const bool is_ours = is_there(out / network_mark);
    for (const char* name : {summary_file, profiles_file, status_file, splitting_file, map_file}) {
        check_file(run.out / name, is_ours ? Overwrite::yes : overwrite);
    }
    for (const char* name : {stations_folder, staging_folder}) {
        if (!is_ours && overwrite == Overwrite::no && is_there(out / name)) {
            throw InputError(
                fmt::format("{}: already exists, and is not from a network; choose another `out`, "
                            "or use `overwrite`",
                            (run.out / name).string()));
        }
    }
}

FolderClaim::FolderClaim(fs::path out) : out_(std::move(out)), is_new_(!is_there(out_)) {
    try {
        fs::create_directories(out_);
        const fs::path mark = out_ / network_mark;
        mark_ = std::make_unique<OutputFile>(mark, mark);
        // Some cluster file systems have no locks; that is no reason to stop.
        if (flock(mark_->descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            throw InputError(out_.string() + ": another run is writing this folder");
        }
        fs::remove_all(out_ / staging_folder);
        fs::create_directory(out_ / staging_folder);
        fs::create_directory(out_ / stations_folder);
    } catch (const fs::filesystem_error& error) {
        cannot_write(out_, error.code());
    }
}

FolderClaim::~FolderClaim() {
    std::error_code ignored;
    fs::remove_all(out_ / staging_folder, ignored);
    if (!is_there(out_ / profiles_file) && rmdir((out_ / stations_folder).c_str()) == 0) {
        fs::remove(out_ / network_mark, ignored);
        if (is_new_) {
            rmdir(out_.c_str());
        }
    }
}

RankMark::RankMark(const fs::path& out, int rank) : made_{rank_mark_file(out, rank)} {
    for (const fs::path& folder : {out, out / staging_folder}) {
        if (std::error_code ignored; fs::create_directory(folder, ignored)) {
            made_.insert(made_.begin() + 1, folder);
        }
    }
    OutputFile(made_.front(), out).finish();
}

RankMark::~RankMark() {
    for (const fs::path& path : made_) {
        std::error_code ignored;
        fs::remove(path, ignored);
    }
}

bool RankMark::is_in(const fs::path& out, int rank) {
    return is_there(rank_mark_file(out, rank));
}

void store_station(const fs::path& out, const std::string& name, StationInputs station,
                   const StationResult& result, Overwrite overwrite) {
    const std::string own = folder_name(name);
    const fs::path folder = out / stations_folder / own;
    const bool is_in_place = overwrite == Overwrite::yes && is_there(folder);
    station.run.out = is_in_place ? folder : out / staging_folder / stations_folder / own;
    station.inputs.sources.push_back({"station", own, station.fingerprint});
    std::visit([&](const auto& one) { write_results(station.run, station.inputs, one, overwrite); },
               result);
    if (is_in_place) {
        return;
    }
    try {
        if (is_there(folder)) {
            set_aside(folder, out / superseded_folder / own);
        }
        fs::rename(station.run.out, folder);
    } catch (const fs::filesystem_error& error) {
        cannot_write(folder, error.code());
    }
}

}  // namespace anisopol::detail
