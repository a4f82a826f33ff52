#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "anisopol/io/run.hpp"
#include "text/text_recorder.hpp"

struct evp_md_ctx_st;

namespace anisopol::detail {

/// The SHA-256 of bytes that come a piece at a time.
class Checksum {
public:
    Checksum();

    Checksum& add(std::string_view bytes);
    /// In hexadecimal. Nothing may be added afterwards.
    [[nodiscard]] std::string finish();

private:
    std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> state_;
};

using ByteSink = std::function<void(std::string_view)>;

/// Hands on a file of any size, a block at a time. False unless it was read to its end.
[[nodiscard]] bool read_blocks(const std::filesystem::path& file, const ByteSink& sink);

/// Nothing unless it is a regular file that can be read.
[[nodiscard]] std::optional<std::string> file_checksum(const std::filesystem::path& file);

/// An input as it was when `recorder` saw it read.
[[nodiscard]] Source checksummed(std::string role, const std::filesystem::path& path,
                                 const TextRecorder& recorder);

}  // namespace anisopol::detail
