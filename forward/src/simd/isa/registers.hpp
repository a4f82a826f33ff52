#pragma once

#include <cstddef>

#include "simd/lane_stack.hpp"

// This folder is compiled once for each instruction set, into a namespace of that name. It calls
// only functions that are always inlined, so that the copies never meet in the linker.

namespace anisopol::detail::ANISOPOL_ISA {

/// One SIMD register. GCC and Clang give it the arithmetic of a double, lane by lane.
using Real = double __attribute__((vector_size(ANISOPOL_REGISTER_BYTES)));

inline constexpr int register_width = sizeof(Real) / sizeof(double);
static_assert(lane_count % register_width == 0);

ANISOPOL_INLINE Real broadcast(double value) {
    return value - Real{};
}

ANISOPOL_INLINE Real inverse_root(Real square) {
    Real root;
    ANISOPOL_EACH(lane, register_width) {
        root[lane] = __builtin_sqrt(square[lane]);
    }
    return 1.0 / root;
}

/// The part of each `Lane` that one register holds.
class LanePart {
public:
    explicit LanePart(int first) : first_(first) {}

    [[nodiscard]] ANISOPOL_INLINE Real get(const Lane& lane) const {
        return *reinterpret_cast<const Real*>(lane.of + first_);
    }
    ANISOPOL_INLINE void put(Lane& lane, Real value) const {
        *reinterpret_cast<Real*>(lane.of + first_) = value;
    }
    [[nodiscard]] ANISOPOL_INLINE Complex<Real> get(const LaneComplex& lane) const {
        return {get(lane.re), get(lane.im)};
    }
    [[nodiscard]] ANISOPOL_INLINE Frequency<Real> get(const Frequency<Lane>& lane) const {
        return {get(lane.omega), get(lane.stiffening)};
    }

private:
    int first_;
};

/// Scratch memory that only grows, and that is never initialised or copied.
template <class Item>
class Pool {
public:
    Pool() = default;
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;
    ~Pool() { delete[] items_; }

    /// Whatever the pool held may be lost.
    Item* reserve(std::size_t count) {
        if (count > capacity_) {
            delete[] items_;
            items_ = nullptr;
            capacity_ = 0;
            // Meshes grow with the period, and memory that is never touched costs nothing.
            constexpr std::size_t most_spare = (1 << 20) / sizeof(Item);
            const std::size_t wanted =
                count + (3 * count < most_spare ? 3 * count : most_spare + count / 4);
            items_ = new Item[wanted];
            capacity_ = wanted;
        }
        return items_;
    }
    [[nodiscard]] ANISOPOL_INLINE Item* data() const { return items_; }
    ANISOPOL_INLINE Item& operator[](std::ptrdiff_t index) const { return items_[index]; }

private:
    Item* items_ = nullptr;
    std::size_t capacity_ = 0;
};

}  // namespace anisopol::detail::ANISOPOL_ISA
