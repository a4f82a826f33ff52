#pragma once

#include <initializer_list>
#include <type_traits>

namespace anisopol::released {

/// Passes a member on, and does not compile if its type has changed.
template <class Expected, class Actual>
const Expected& same(const Actual& member) {
    static_assert(std::is_same_v<Expected, Actual>);
    return member;
}

/// Whether some enumerators still have the values 0, 1, 2 and so on.
template <class Enum>
constexpr bool are_in_order(std::initializer_list<Enum> enumerators) {
    int expected = 0;
    for (const Enum one : enumerators) {
        if (static_cast<int>(one) != expected++) {
            return false;
        }
    }
    return true;
}

}  // namespace anisopol::released
