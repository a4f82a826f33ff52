#include "seismograms/waveform_file.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

namespace anisopol {
namespace detail {

WaveformFile::WaveformFile(const std::filesystem::path& path, NoteSink on_note)
    : name_(path.string()), on_note_(std::move(on_note)), file_(path), bytes_(file_.bytes()) {}

bool WaveformFile::is_seismogram() const {
    return is_miniseed(bytes_) || is_sac(bytes_);
}

void WaveformFile::visit(const BlockVisitor& visitor, std::size_t first, std::size_t last) const {
    const NoteSink note = [&](const std::string& text) {
        if (on_note_) {
            on_note_(first == 0 ? fmt::format("{}: {}", name_, text)
                                : fmt::format("{}, counting from byte {}: {}", name_, first, text));
        }
    };
    try {
        if (is_miniseed(bytes_)) {
            visit_miniseed(bytes_.substr(std::min(first, bytes_.size()), last - first), visitor,
                           note);
        } else if (is_sac(bytes_)) {
            visit_sac(bytes_, visitor, note);
        } else {
            throw InputError(bytes_.empty()
                                 ? "is empty"
                                 : "is neither SAC nor miniSEED, or its header is corrupt");
        }
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", name_, error.what()));
    }
}

}  // namespace detail

std::vector<std::filesystem::path> files_within(std::span<const std::filesystem::path> paths) {
    namespace fs = std::filesystem;
    std::vector<fs::path> files;
    std::set<fs::path> seen;  // so that links neither loop nor repeat a folder
    for (std::vector<fs::path> pending(paths.begin(), paths.end()); !pending.empty();) {
        const fs::path path = std::move(pending.back());
        pending.pop_back();
        std::error_code error;
        if (fs::is_directory(path, error)) {
            const bool is_new = seen.insert(fs::canonical(path, error)).second;
            for (fs::directory_iterator entry(path, error);
                 is_new && !error && entry != fs::end(entry); entry.increment(error)) {
                if (!entry->path().filename().string().starts_with('.')) {
                    pending.push_back(entry->path());
                }
            }
        } else if (const std::vector<fs::path> members = detail::members_within(path);
                   !members.empty()) {
            files.insert(files.end(), members.begin(), members.end());
            continue;
        } else if (!detail::enclosing_file(path).empty()) {
            static_cast<void>(detail::FileBytes(path));  // It throws unless the archive holds it.
            files.push_back(path);
            continue;
        } else if (std::error_code ignored; !error || fs::is_symlink(path, ignored)) {
            files.push_back(path);
            continue;
        }
        if (error) {
            throw InputError(
                fmt::format("{}: cannot be opened: {}", path.string(), error.message()));
        }
    }
    std::sort(files.begin(), files.end());
    files.erase(std::unique(files.begin(), files.end()), files.end());
    return files;
}

std::string describe(const ChannelCode& code) {
    return fmt::format("{}.{}.{}.{}", code.network, code.station, code.location, code.channel);
}

namespace {

std::vector<Seismogram> seismograms_of_file(const std::filesystem::path& file,
                                            const ReadOptions& options) {
    std::map<ChannelCode, std::pair<Seismogram, std::vector<Trace>>> channels;
    detail::WaveformFile(file, options.on_note).visit([&](const detail::Block& block) {
        Trace trace{block.head.trace.start, block.head.trace.interval, block.samples()};
        auto& [head, traces] = channels[block.head.channel.code];
        head = block.head;
        traces.push_back(std::move(trace));
    });
    std::vector<Seismogram> result;
    for (auto& [code, channel] : channels) {
        for (Trace& trace : joined(std::move(channel.second))) {
            result.push_back({channel.first.channel, std::move(trace), channel.first.event});
        }
    }
    return result;
}

}  // namespace

std::vector<Seismogram> read_seismograms(const std::filesystem::path& file,
                                         const ReadOptions& options) {
    return detail::read_members(file, options, [&](const std::filesystem::path& one) {
        return seismograms_of_file(one, options);
    });
}

}  // namespace anisopol
