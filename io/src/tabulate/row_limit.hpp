#pragma once

#include <fmt/format.h>

#include <initializer_list>

#include "anisopol/forward/error.hpp"

namespace anisopol::detail {

/// Throws InputError if a table with the product of these as its rows would be too large to hold.
inline void check_rows(std::initializer_list<std::size_t> factors) {
    double rows = 1;
    for (const std::size_t factor : factors) {
        rows *= static_cast<double>(factor);
    }
    if (rows > 1e7) {
        throw InputError(fmt::format(
            "the table would have {:.3g} rows, over the limit of 10 million; ask for less", rows));
    }
}

}  // namespace anisopol::detail
