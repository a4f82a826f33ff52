#include "text/text_bytes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "anisopol/forward/error.hpp"
#include "text/output_file.hpp"
#include "text/text_recorder.hpp"
#include "text/unicode/encoding.hpp"

namespace anisopol::detail {
namespace {

/// Watches bytes that are not yet decoded, and so refuses only what is wrong in any encoding.
class TextScreen {
public:
    TextScreen(std::string name, TextLimits limits) : name_(std::move(name)), limits_(limits) {}

    void check_size(std::uintmax_t bytes) const {
        if (bytes > limits_.megabytes << 20U) {
            refuse(fmt::format("is larger than the limit of {} MB", limits_.megabytes));
        }
    }

    void add(std::string_view block) {
        // Zeros at the very end are padding.
        if (size_ == 0 && !is_wide_text(block) &&
            block.find_first_not_of('\0', block.find('\0')) != std::string_view::npos) {
            refuse(not_text);
        }
        size_ += block.size();
        check_size(size_);
        const std::size_t feeds = count_of('\n', block);
        const std::size_t breaks = feeds > 0 ? feeds : count_of('\r', block);
        lines_ += breaks;
        unbroken_ = breaks > 0 ? 0 : unbroken_ + block.size();
        if (lines_ > most_lines) {
            refuse(too_many_lines);
        }
        if (limits_.limits_rows && unbroken_ > 4 * longest_row) {
            throw InputError(fmt::format("{}:{}: {}", name_, lines_ + 1, too_long_a_row));
        }
    }

    [[noreturn]] void refuse(std::string_view cause) const {
        throw InputError(fmt::format("{}: {}", name_, cause));
    }

private:
    /// `find` is vectorised, as `std::count` is not.
    static std::size_t count_of(char letter, std::string_view text) {
        std::size_t count = 0;
        for (std::size_t place = 0; (place = text.find(letter, place)) < text.size(); ++place) {
            ++count;
        }
        return count;
    }

    std::string name_;
    TextLimits limits_;
    std::size_t size_ = 0, lines_ = 0, unbroken_ = 0;
};

}  // namespace

std::string read_text_bytes(const std::filesystem::path& path, TextLimits limits) {
    TextScreen screen(path.string(), limits);
    std::string bytes;
    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown)) {
        screen.refuse("is a folder, not a file");
    }
    if (const std::uintmax_t size = std::filesystem::file_size(path, unknown); !unknown) {
        screen.check_size(size);
        bytes.reserve(size);
    }
    std::ifstream stream(path, std::ios::binary);
    if (!stream) {
        screen.refuse("cannot be opened: " + last_error().message());
    }
    std::array<char, 1U << 16U> buffer{};
    while (stream.read(buffer.data(), buffer.size()) || stream.gcount() > 0) {
        const std::string_view block(buffer.data(), stream.gcount());
        screen.add(block);
        bytes += block;
    }
    if (stream.bad()) {
        screen.refuse("could not be read to its end");
    }
    TextRecorder::record(path, bytes);
    return bytes;
}

}  // namespace anisopol::detail
