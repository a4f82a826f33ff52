#include "text/paths.hpp"

#include <algorithm>
#include <cstdlib>

namespace anisopol::detail {

std::filesystem::path path_from(const std::filesystem::path& base, std::string given) {
    if (std::error_code ignored; !std::filesystem::exists(base / given, ignored)) {
        std::ranges::replace(given, '\\', '/');
        if (const char* home = std::getenv("HOME"); home != nullptr && given.starts_with("~/")) {
            given.replace(0, 1, home);
        }
    }
    return (base / given).lexically_normal();
}

std::filesystem::path full_path(const std::filesystem::path& path) {
    return std::filesystem::absolute(path).lexically_normal();
}

}  // namespace anisopol::detail
