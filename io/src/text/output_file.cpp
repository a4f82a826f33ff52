#include "text/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {

void cannot_write(const std::filesystem::path& path, std::error_code error) {
    throw InputError(fmt::format("{}: cannot be written: {}", path.string(), error.message()));
}

std::error_code last_error() {
    return {errno, std::generic_category()};
}

OutputFile::OutputFile(const std::filesystem::path& path, std::filesystem::path shown)
    : OutputFile(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666),
                 std::move(shown)) {}

OutputFile::OutputFile(int descriptor, std::filesystem::path shown)
    : shown_(std::move(shown)), descriptor_(descriptor) {
    if (descriptor_ < 0) {
        cannot_write(shown_, last_error());
    }
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) {
        close(descriptor_);
    }
}

void OutputFile::append(std::string_view text) {
    while (!text.empty()) {
        const ssize_t written = ::write(descriptor_, text.data(), text.size());
        if (written < 0 && errno != EINTR) {
            cannot_write(shown_, last_error());
        }
        text.remove_prefix(written > 0 ? written : 0);
    }
}

void OutputFile::finish() {
    const bool is_safe =
        fsync(descriptor_) == 0 || errno == EINVAL || errno == EROFS;  // a pipe has no disk
    if (!is_safe || close(std::exchange(descriptor_, -1)) != 0) {
        cannot_write(shown_, last_error());
    }
}

}  // namespace anisopol::detail
