#include "seismograms/packing/mapped_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "seismograms/limit_error.hpp"

namespace anisopol::detail {
namespace {

std::string_view map_descriptor(int descriptor, std::size_t size, std::error_code& error) {
    if (size == 0) {
        return {};
    }
    void* place = descriptor < 0 ? MAP_FAILED  // NOLINT(performance-no-int-to-ptr)
                                 : mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (place == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr)
        error.assign(errno, std::generic_category());
        return {};
    }
    return {static_cast<const char*>(place), size};
}

}  // namespace

MappedFile::MappedFile(const std::filesystem::path& path) {
    std::error_code error;
    if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error) {
        const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
        bytes_ = map_descriptor(descriptor, size, error);
        if (descriptor >= 0) {
            close(descriptor);
        }
    }
    if (error) {
        throw InputError("cannot be opened: " + error.message());
    }
}

MappedFile::MappedFile(int descriptor, std::size_t size) {
    std::error_code error;
    bytes_ = map_descriptor(descriptor, size, error);
    if (error) {
        throw InputError("cannot be opened: " + error.message());
    }
}

MappedFile::~MappedFile() {
    if (!bytes_.empty()) {
        munmap(const_cast<char*>(bytes_.data()), bytes_.size());
    }
}

void MappedFile::release(std::string_view part) const {
    if (!part.empty()) {
        const std::size_t into_page = (part.data() - bytes_.data()) % sysconf(_SC_PAGESIZE);
        madvise(const_cast<char*>(part.data()) - into_page, part.size() + into_page, MADV_DONTNEED);
    }
}

Spool::Spool() {
    const char* chosen = std::getenv("TMPDIR");
    folder_ = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
    std::string name = folder_ + "/anisopol-XXXXXX";
    descriptor_ = mkostemp(name.data(), O_CLOEXEC);
    if (descriptor_ < 0) {
        fail();
    }
    unlink(name.c_str());
}

Spool::~Spool() {
    close(descriptor_);
}

void Spool::append(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written > 0) {
            bytes.remove_prefix(written);
            size_ += written;
        } else if (errno != EINTR) {
            fail();
        }
    }
}

std::shared_ptr<const MappedFile> Spool::mapped() const {
    return std::make_shared<const MappedFile>(descriptor_, size_);
}

void Spool::fail() const {
    const std::error_code error(errno, std::generic_category());
    throw LimitError(fmt::format("cannot be unpacked in {}: {}; set TMPDIR to another folder",
                                 folder_, error.message()));
}

}  // namespace anisopol::detail
