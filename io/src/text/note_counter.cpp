#include "text/note_counter.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace anisopol::detail {

void NoteCounter::add(std::string_view kind, const std::string& text, int count) {
    const auto known = std::ranges::find(entries_, kind, &Entry::kind);
    if (known == entries_.end()) {
        entries_.push_back({std::string(kind), text, count});
    } else {
        known->count += known->text == text ? count - 1 : count;
    }
}

void NoteCounter::add(const NoteCounter& others) {
    for (const Entry& entry : others.entries_) {
        add(entry.kind, entry.text, entry.count);
    }
}

NoteSink NoteCounter::sink() {
    return [this](const std::string& text) {
        std::string kind = text.substr(text.find(": ") + 1);
        std::erase_if(kind, [](char letter) { return letter >= '0' && letter <= '9'; });
        add(kind, text);
    };
}

std::vector<std::string> NoteCounter::texts() const {
    std::vector<std::string> result;
    for (const Entry& entry : entries_) {
        result.push_back(entry.count > 1
                             ? fmt::format("{} (and {} more like it)", entry.text, entry.count - 1)
                             : entry.text);
    }
    return result;
}

}  // namespace anisopol::detail
