#include "text/checksum.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/evp.h>

#include <array>
#include <stdexcept>

#include "text/text_bytes.hpp"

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

Source checksummed(std::string role, const std::filesystem::path& path) {
    if (role != "data" && is_built_in_model(path)) {
        return {std::move(role), path.string(), ""};
    }
    return {std::move(role), std::filesystem::absolute(path).lexically_normal().string(),
            std::filesystem::is_regular_file(path) ? Checksum().add(read_text_bytes(path)).finish()
                                                   : ""};
}

}  // namespace anisopol::detail
