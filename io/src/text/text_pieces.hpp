#pragma once

#include <fstream>
#include <memory>

#include "text/checksum.hpp"
#include "text/text_file.hpp"

namespace anisopol::detail {

/// A text file of any size, as pieces that end where a row does. One is in memory at a time.
/// UTF-16 and UTF-32 cannot be cut before they are decoded, and come as one piece.
class TextPieces {
public:
    /// Reads the first piece. Throws InputError as `TextFile` does. `on_bytes` is handed all that
    /// is read.
    TextPieces(const std::filesystem::path& path, NoteSink on_note, ByteSink on_bytes = {});

    [[nodiscard]] const TextFile& piece() const { return *piece_; }
    /// The line of the file that a line of the piece is.
    [[nodiscard]] std::size_t in_whole(std::size_t line) const { return offset_ + line; }
    /// Replaces the piece. False at the end of the file.
    bool advance();
    /// Of the whole file, once that has been read.
    [[nodiscard]] std::string sha256() { return checksum_.finish(); }

private:
    [[nodiscard]] std::string read_block();
    void finish_row(std::string& bytes);
    void hand_on(std::string_view bytes);

    std::string name_;
    NoteSink on_note_;
    ByteSink on_bytes_;
    std::ifstream stream_;
    Checksum checksum_;
    std::unique_ptr<TextFile> piece_;
    std::size_t offset_ = 0;
};

}  // namespace anisopol::detail
