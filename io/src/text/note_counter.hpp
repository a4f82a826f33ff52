#pragma once

#include <string>
#include <vector>

#include "text/text_file.hpp"

namespace anisopol::detail {

/// Notes, of which those of one kind are told once, with their number.
class NoteCounter {
public:
    void add(std::string_view kind, const std::string& text, int count = 1);
    void add(const NoteCounter& others);
    /// Takes a reader's notes: those that differ only in their file and numbers are of one kind.
    [[nodiscard]] NoteSink sink();

    [[nodiscard]] std::vector<std::string> texts() const;

private:
    struct Entry {
        std::string kind, text;
        int count;
    };
    std::vector<Entry> entries_;
};

}  // namespace anisopol::detail
