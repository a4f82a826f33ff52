#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "anisopol/forward/error.hpp"
#include "text/text_bytes.hpp"

namespace anisopol::detail {

using NoteSink = std::function<void(const std::string&)>;

/// A text file as UTF-8 lines, whatever its encoding and line endings were.
class TextFile {
public:
    /// Throws InputError if it cannot be read, is too large, or is not text.
    TextFile(const std::filesystem::path& path, NoteSink on_note, TextLimits limits = {},
             NoteSink on_warning = {});
    TextFile(std::string name, std::string bytes, NoteSink on_note, NoteSink on_warning = {});
    TextFile(const TextFile&) = delete;
    TextFile& operator=(const TextFile&) = delete;
    ~TextFile() = default;

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] const std::vector<std::string_view>& lines() const { return lines_; }

    /// Lines are counted from 0 here, and from 1 in messages.
    [[noreturn]] void fail(std::size_t line, std::string_view cause) const;
    [[noreturn]] void fail(std::string_view cause) const;
    void note(std::size_t line, std::string_view message) const;
    /// Of a likely mistake. It is a note if no one listens for warnings.
    void warn(std::size_t line, std::string_view message) const;

    /// Runs `work`, adding the file and line to any InputError that lacks them.
    template <class Work>
    auto at(std::size_t line, const Work& work) const {
        try {
            return work();
        } catch (const InputError& error) {
            if (std::string_view(error.what()).starts_with(name_ + ':')) {
                throw;
            }
            fail(line, error.what());
        }
    }

private:
    std::string name_;
    NoteSink on_note_, on_warning_;
    std::string text_;
    std::vector<std::string_view> lines_;
};

}  // namespace anisopol::detail
