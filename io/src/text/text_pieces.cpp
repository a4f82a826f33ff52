#include "text/text_pieces.hpp"

#include <algorithm>

#include "text/output_file.hpp"
#include "text/unicode/encoding.hpp"

namespace anisopol::detail {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 17U;
constexpr std::size_t largest_wide_file = std::size_t{128} << 20U;

}  // namespace

TextPieces::TextPieces(const std::filesystem::path& path, NoteSink on_note, ByteSink on_bytes)
    : name_(path.string()),
      on_note_(std::move(on_note)),
      on_bytes_(std::move(on_bytes)),
      stream_(path, std::ios::binary) {
    if (!stream_) {
        throw InputError(name_ + ": cannot be opened: " + last_error().message());
    }
    std::string bytes = read_block();
    while (is_wide_text(bytes) && stream_) {
        bytes += read_block();
        if (bytes.size() > largest_wide_file) {
            throw InputError(name_ +
                             ": is larger than the limit of 128 MB for what is not UTF-8 text");
        }
    }
    finish_row(bytes);
    hand_on(bytes);
    piece_ = std::make_unique<TextFile>(name_, std::move(bytes), on_note_);
}

bool TextPieces::advance() {
    std::string bytes = read_block();
    if (bytes.empty()) {
        return false;
    }
    finish_row(bytes);
    hand_on(bytes);
    // A comment stands for the line before, so that a piece of blank lines is not an empty file.
    offset_ += piece_->lines().size() - 1;
    piece_ = std::make_unique<TextFile>(name_, "#\n" + bytes, on_note_);
    return true;
}

void TextPieces::hand_on(std::string_view bytes) {
    checksum_.add(bytes);
    if (on_bytes_) {
        on_bytes_(bytes);
    }
}

std::string TextPieces::read_block() {
    std::string bytes(block_size, '\0');
    stream_.read(bytes.data(), std::ssize(bytes));
    if (stream_.bad()) {
        throw InputError(name_ + ": could not be read to its end");
    }
    bytes.resize(stream_.gcount());
    return bytes;
}

void TextPieces::finish_row(std::string& bytes) {
    // A line break between quotes ends no row; but a quotation that stays open is a stray mark.
    bool is_quoted = std::ranges::count(bytes, '"') % 2 != 0;
    for (char letter = 0; stream_.get(letter);) {
        bytes += letter;
        is_quoted = is_quoted != (letter == '"');
        const bool ends_line =
            letter == '\n' || (letter == '\r' && stream_.peek() != '\n' && stream_.peek() != '\r');
        if (ends_line && (!is_quoted || bytes.size() > 2 * block_size)) {
            return;
        }
        if (bytes.size() > 16 * block_size) {
            throw InputError(name_ + ": is not a table: a line is longer than 1 MB");
        }
    }
}

}  // namespace anisopol::detail
