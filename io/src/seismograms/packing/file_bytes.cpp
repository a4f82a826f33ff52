#include "seismograms/packing/file_bytes.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <list>
#include <mutex>

#include "seismograms/packing/unpack.hpp"

namespace anisopol::detail {
namespace {

/// The files that were last unpacked, so that an archive is not unpacked again for each member.
class UnpackedFiles {
public:
    /// Throws InputError, with the cause alone.
    std::shared_ptr<const Unpacked> get(const std::filesystem::path& file) {
        const std::shared_ptr<Slot> slot = slot_of(file);
        const std::lock_guard lock(slot->mutex);
        if (!slot->unpacked && slot->fault.empty()) {
            try {
                const MappedFile packed(file);
                if (!is_packed(packed.bytes())) {
                    throw InputError("is neither a folder nor an archive");
                }
                slot->unpacked = std::make_shared<const Unpacked>(unpack(packed.bytes()));
                slot->size = slot->unpacked->contents->bytes().size();
            } catch (const InputError& error) {
                slot->fault = error.what();
            }
        }
        if (!slot->unpacked) {
            throw InputError(slot->fault);
        }
        return slot->unpacked;
    }

private:
    struct Slot {
        std::string identity;
        std::mutex mutex;
        std::shared_ptr<const Unpacked> unpacked;
        std::string fault;
        std::atomic<std::size_t> size = 0;
    };

    /// It changes when the file is written again.
    static std::string identity_of(const std::filesystem::path& file) {
        struct stat status {};
        stat(file.c_str(), &status);
#ifdef __APPLE__
        const timespec changed = status.st_ctimespec;
#else
        const timespec changed = status.st_ctim;
#endif
        return fmt::format("{} {} {} {}.{} {}", status.st_dev, status.st_ino, status.st_size,
                           changed.tv_sec, changed.tv_nsec, file.string());
    }

    std::shared_ptr<Slot> slot_of(const std::filesystem::path& file) {
        // More would fill the temporary folder over a network's files. But however large they are,
        // an event's channels may lie in several archives, which must not push each other out.
        constexpr std::size_t most_bytes = std::size_t{2} << 30U;
        constexpr std::size_t most_files = 256;
        constexpr std::size_t least_files = 6;
        const std::string identity = identity_of(file);
        const std::lock_guard lock(mutex_);
        const auto known = std::ranges::find(slots_, identity, &Slot::identity);
        if (known != slots_.end()) {
            slots_.splice(slots_.begin(), slots_, known);
            return slots_.front();
        }
        slots_.push_front(std::make_shared<Slot>());
        slots_.front()->identity = identity;
        std::size_t bytes = 0;
        std::size_t files = 0;
        slots_.remove_if([&](const std::shared_ptr<Slot>& slot) {
            bytes += slot->size;
            ++files;
            return files > most_files || (files > least_files && bytes > most_bytes);
        });
        return slots_.front();
    }

    std::mutex mutex_;
    std::list<std::shared_ptr<Slot>> slots_;  ///< The latest first.
};

std::shared_ptr<const Unpacked> unpacked_file(const std::filesystem::path& file) {
    static UnpackedFiles files;
    return files.get(file);
}

/// The key of `Unpacked::members` for a path that leads into `outer`, if that is not empty.
std::string member_key(const std::filesystem::path& path, const std::filesystem::path& outer) {
    std::string key =
        outer.empty() ? "" : path.lexically_relative(outer).lexically_normal().string();
    key.erase(key.find_last_not_of('/') + 1);
    return key == "." ? "" : key;
}

}  // namespace

FileBytes::FileBytes(const std::filesystem::path& path) {
    try {
        const std::filesystem::path outer = enclosing_file(path);
        if (outer.empty()) {
            file_ = std::make_shared<const MappedFile>(path);
            bytes_ = file_->bytes();
            if (!is_packed(bytes_)) {
                return;
            }
        }
        const std::shared_ptr<const Unpacked> all = unpacked_file(outer.empty() ? path : outer);
        const auto member = all->members.find(member_key(path, outer));
        if (member == all->members.end()) {
            throw InputError(outer.empty() ? "is an archive that holds only hidden files, or was "
                                             "given in place of one of its files"
                                           : "cannot be opened: the archive holds no such file");
        }
        if (!member->second.fault.empty()) {
            throw InputError(member->second.fault);
        }
        file_ = all->contents;
        bytes_ = file_->bytes().substr(member->second.offset, member->second.size);
        was_packed_ = true;
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path.string(), error.what()));
    }
}

FileBytes::~FileBytes() {
    if (was_packed_) {
        file_->release(bytes_);
    }
}

std::filesystem::path enclosing_file(const std::filesystem::path& path) {
    std::error_code error;
    std::filesystem::path outer = path;
    while (!std::filesystem::exists(outer, error) && error != std::errc::permission_denied &&
           outer.has_relative_path()) {
        outer = outer.parent_path();
    }
    return outer != path && std::filesystem::is_regular_file(outer, error) ? outer : "";
}

std::vector<std::filesystem::path> members_within(const std::filesystem::path& path) {
    const std::filesystem::path outer = enclosing_file(path);
    std::shared_ptr<const Unpacked> all;
    try {
        if (outer.empty() && !may_be_archive(MappedFile(path).bytes())) {
            return {};
        }
        all = unpacked_file(outer.empty() ? path : outer);
    } catch (const InputError&) {
        return {};  // The fault is told when the path is opened as a file.
    }
    const std::string key = member_key(path, outer);
    const std::string folder = key.empty() ? "" : key + "/";
    std::vector<std::filesystem::path> members;
    for (auto one = all->members.upper_bound(folder);
         one != all->members.end() && one->first.starts_with(folder); ++one) {
        const std::string rest = one->first.substr(folder.size());
        if (!rest.starts_with('.') && rest.find("/.") == std::string::npos) {
            members.push_back(path / rest);
        }
    }
    return members;
}

}  // namespace anisopol::detail
