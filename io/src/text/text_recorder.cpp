#include "text/text_recorder.hpp"

#include <utility>

namespace anisopol::detail {
namespace {

thread_local TextRecorder* active_recorder = nullptr;

}  // namespace

TextRecorder::TextRecorder() : outer_(std::exchange(active_recorder, this)) {}

TextRecorder::~TextRecorder() {
    active_recorder = outer_;
}

void TextRecorder::record(const std::filesystem::path& path, const std::string& bytes) {
    if (active_recorder != nullptr) {
        active_recorder->files_[path] = std::make_shared<const std::string>(bytes);
    }
}

std::shared_ptr<const std::string> TextRecorder::bytes_of(const std::filesystem::path& path) const {
    const auto found = files_.find(path);
    return found == files_.end() ? nullptr : found->second;
}

}  // namespace anisopol::detail
