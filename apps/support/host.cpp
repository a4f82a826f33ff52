#include "support/host.hpp"

namespace anisopol::app {

void Host::log_each(Level level, std::span<const std::string> texts) {
    for (const std::string& text : texts) {
        log(level, text);
    }
}

ProgressCallback Host::progress() {
    return [this](const Progress& step) { show(step); };
}

std::function<void(const std::function<void()>&)> Host::around_writing() {
    return [this](const std::function<void()>& step) { uninterrupted(step); };
}

ReadOptions Host::logged(ReadOptions options) {
    options.on_note = [this](const std::string& text) { note(text); };
    options.on_warning = [this](const std::string& text) { warn(text); };
    return options;
}

}  // namespace anisopol::app
