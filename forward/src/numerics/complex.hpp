#pragma once

#include <complex>
#include <type_traits>

#include "numerics/unrolled.hpp"

// A `Real` is a double, or a SIMD register of them. A `Scalar` is a `Real` or a `Complex` of one.

namespace anisopol::detail {

/// A complex number over any real type, SIMD lanes included. Unlike `std::complex`, its product
/// has no branch for infinities. Like a double, it starts with no value unless written `Complex{}`.
template <class Real>
struct Complex {
    Real re, im;

    Complex() = default;
    ANISOPOL_INLINE Complex(Real real, Real imaginary) : re(real), im(imaginary) {}
    // Copying part by part keeps SIMD registers whole; the default goes through memory in halves.
    ANISOPOL_INLINE Complex(const Complex& other) : re(other.re), im(other.im) {}
    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment)
    ANISOPOL_INLINE Complex& operator=(const Complex& other) {
        re = other.re;
        im = other.im;
        return *this;
    }
    ~Complex() = default;

    ANISOPOL_INLINE friend Complex operator+(Complex a, Complex b) {
        return {a.re + b.re, a.im + b.im};
    }
    ANISOPOL_INLINE friend Complex operator-(Complex a, Complex b) {
        return {a.re - b.re, a.im - b.im};
    }
    ANISOPOL_INLINE friend Complex operator*(Complex a, Complex b) {
        return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
    }
    template <class Factor>
    ANISOPOL_INLINE friend Complex operator*(Factor a, Complex b) {
        return {a * b.re, a * b.im};
    }
    ANISOPOL_INLINE Complex operator-() const { return {-re, -im}; }
    ANISOPOL_INLINE Complex& operator+=(Complex other) { return *this = *this + other; }
    ANISOPOL_INLINE Complex& operator-=(Complex other) { return *this = *this - other; }
};

template <class Scalar>
inline constexpr bool is_complex = false;

template <class Real>
inline constexpr bool is_complex<Complex<Real>> = true;

template <class Scalar>
ANISOPOL_INLINE auto real_part(Scalar z) {
    if constexpr (is_complex<Scalar>) {
        return z.re;
    } else {
        return z;
    }
}

template <class Scalar>
using RealOf = decltype(real_part(Scalar{}));

template <class Scalar>
ANISOPOL_INLINE RealOf<Scalar> imaginary_part(Scalar z) {
    if constexpr (is_complex<Scalar>) {
        return z.im;
    } else {
        return Scalar{};
    }
}

/// A real `Scalar` keeps the real part.
template <class Scalar>
ANISOPOL_INLINE Scalar from_parts(RealOf<Scalar> re, RealOf<Scalar> im = RealOf<Scalar>{}) {
    if constexpr (is_complex<Scalar>) {
        return {re, im};
    } else {
        return re;
    }
}

template <class Scalar>
ANISOPOL_INLINE Scalar conjugate(Scalar z) {
    return from_parts<Scalar>(real_part(z), -imaginary_part(z));
}

/// z times i to the power −1, 0 or 1. A real `Scalar` keeps the real part.
template <class Scalar>
ANISOPOL_INLINE Scalar times_i(Scalar z, int power = 1) {
    return power == 0  ? z
           : power > 0 ? from_parts<Scalar>(-imaginary_part(z), real_part(z))
                       : from_parts<Scalar>(imaginary_part(z), -real_part(z));
}

/// sum += a b, written so that each term can become one fused multiply-add.
template <class Scalar, class Factor>
ANISOPOL_INLINE void multiply_add(Scalar& sum, Factor a, Scalar b) {
    if constexpr (is_complex<Factor>) {
        sum.re = sum.re + a.re * b.re - a.im * b.im;
        sum.im = sum.im + a.re * b.im + a.im * b.re;
    } else {
        sum += a * b;
    }
}

/// sum += Re(a* b)
template <class Scalar>
ANISOPOL_INLINE void add_inner(RealOf<Scalar>& sum, Scalar a, Scalar b) {
    sum += real_part(a) * real_part(b);
    if constexpr (is_complex<Scalar>) {
        sum += a.im * b.im;
    }
}

template <class Scalar>
std::complex<double> to_standard(Scalar z) {
    return {real_part(z), imaginary_part(z)};
}

template <class Scalar>
Scalar to_scalar(std::complex<double> z) {
    return from_parts<Scalar>(z.real(), z.imag());
}

}  // namespace anisopol::detail
