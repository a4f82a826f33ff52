#include "seismograms/entry_log.hpp"

#include <fmt/format.h>

namespace anisopol::detail {

std::string EntryLog::add_fault(std::size_t place, std::string_view cause, std::string_view cost) {
    std::string fault = located(place, cause);
    if (first_fault_.empty()) {
        first_fault_ = fault;
    }
    note(place, fmt::format("{}; {}", cause, cost));
    return fault;
}

void EntryLog::note(std::size_t place, std::string text) {
    constexpr std::size_t most_notes = 1000;  // No one reads more; the rest are counted.
    if (notes_.size() < most_notes) {
        notes_.emplace_back(place, std::move(text));
    } else {
        ++untold_;
    }
}

std::string_view EntryLog::cause_of(const InputError& error) const {
    const std::string_view text = error.what();
    const std::size_t colon = text.find(": ", name_.size());
    return text.starts_with(name_ + ':') && colon != std::string_view::npos ? text.substr(colon + 2)
                                                                            : text;
}

std::string EntryLog::located(std::size_t place, std::string_view text) const {
    return fmt::format("{}{}{}: {}", name_, file_ != nullptr ? ":" : ", record ", place + 1, text);
}

void EntryLog::finish(std::size_t entries, std::string_view what) const {
    if (entries == 0 && !first_fault_.empty()) {
        throw InputError(first_fault_);
    }
    const auto tell = [&](std::size_t place, const std::string& text) {
        if (file_ != nullptr) {
            file_->note(place, text);
        } else if (on_note_) {
            on_note_(located(place, text));
        }
    };
    for (const auto& [place, text] : notes_) {
        tell(place, text);
    }
    if (untold_ > 0) {
        tell(notes_.back().first, fmt::format("{} more notes on this file are left out", untold_));
    }
    if (entries == 0) {
        throw InputError(fmt::format("{}: holds no {}", name_, what));
    }
}

}  // namespace anisopol::detail
