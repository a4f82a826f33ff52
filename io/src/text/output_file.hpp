#pragma once

#include <filesystem>
#include <string_view>
#include <system_error>

namespace anisopol::detail {

/// Throws InputError.
[[noreturn]] void cannot_write(const std::filesystem::path& path, std::error_code error);

/// That of the last system call.
[[nodiscard]] std::error_code last_error();

/// A file that is written a piece at a time. Every failure throws InputError.
class OutputFile {
public:
    /// Creates or empties the file. `shown` is its name in messages.
    OutputFile(const std::filesystem::path& path, std::filesystem::path shown);
    /// Takes over an open file.
    OutputFile(int descriptor, std::filesystem::path shown);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    [[nodiscard]] int descriptor() const { return descriptor_; }
    void append(std::string_view text);
    /// Waits until the text is on the disk, and closes the file.
    void finish();

private:
    std::filesystem::path shown_;
    int descriptor_;
};

}  // namespace anisopol::detail
