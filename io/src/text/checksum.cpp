#include "text/checksum.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/evp.h>

#include <array>
#include <fstream>
#include <stdexcept>

#include "text/paths.hpp"

namespace anisopol::detail {
namespace {

void check_digest_step(bool is_done) {
    if (!is_done) {
        throw std::runtime_error("OpenSSL cannot compute SHA-256");
    }
}

}  // namespace

Checksum::Checksum() : state_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {
    check_digest_step(state_ && EVP_DigestInit_ex(state_.get(), EVP_sha256(), nullptr) == 1);
}

Checksum& Checksum::add(std::string_view bytes) {
    check_digest_step(EVP_DigestUpdate(state_.get(), bytes.data(), bytes.size()) == 1);
    return *this;
}

std::string Checksum::finish() {
    std::array<unsigned char, 32> digest{};
    check_digest_step(EVP_DigestFinal_ex(state_.get(), digest.data(), nullptr) == 1);
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

bool read_blocks(const std::filesystem::path& file, const ByteSink& sink) {
    std::ifstream stream(file, std::ios::binary);
    std::array<char, 1U << 16U> block{};
    while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
        sink({block.data(), static_cast<std::size_t>(stream.gcount())});
    }
    return stream.eof() && !stream.bad();
}

std::optional<std::string> file_checksum(const std::filesystem::path& file) {
    Checksum checksum;
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(file, ignored) ||
        !read_blocks(file, [&](std::string_view block) { checksum.add(block); })) {
        return std::nullopt;
    }
    return checksum.finish();
}

Source checksummed(std::string role, const std::filesystem::path& path,
                   const TextRecorder& recorder) {
    if ((role == "model" || role == "truth") && is_built_in_model(path)) {
        return {std::move(role), path.string(), ""};
    }
    const std::shared_ptr<const std::string> bytes = recorder.bytes_of(path);
    return {std::move(role), full_path(path).string(),
            bytes ? Checksum().add(*bytes).finish() : file_checksum(path).value_or(""), bytes};
}

}  // namespace anisopol::detail
