#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "anisopol/io/run.hpp"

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

/// An input as it is now.
[[nodiscard]] Source checksummed(std::string role, const std::filesystem::path& path);

}  // namespace anisopol::detail
