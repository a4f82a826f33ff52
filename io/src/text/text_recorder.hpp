#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>

namespace anisopol::detail {

/// While it lives, it keeps what `read_text_bytes` reads on this thread. A second reading would not
/// do in its place: a pipe is empty by then, and a file may have changed.
class TextRecorder {
public:
    TextRecorder();
    TextRecorder(const TextRecorder&) = delete;
    TextRecorder& operator=(const TextRecorder&) = delete;
    ~TextRecorder();

    /// Does nothing unless this thread has a recorder.
    static void record(const std::filesystem::path& path, const std::string& bytes);

    /// Null if the file was not read under this name.
    [[nodiscard]] std::shared_ptr<const std::string> bytes_of(
        const std::filesystem::path& path) const;

private:
    TextRecorder* outer_;
    std::map<std::filesystem::path, std::shared_ptr<const std::string>> files_;
};

}  // namespace anisopol::detail
