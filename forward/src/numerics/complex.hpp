#pragma once

#include <complex>

namespace anisopol::detail {

/// A complex number over any real type, SIMD lanes included. Unlike `std::complex`, its product
/// has no branch for infinities.
template <class Real>
struct Complex {
    Real re{}, im{};

    friend Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
    friend Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
    friend Complex operator*(Real a, Complex b) { return {a * b.re, a * b.im}; }
    friend Complex operator*(Complex a, Complex b) {
        return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
    }
    Complex& operator+=(Complex other) { return *this = *this + other; }
    Complex& operator-=(Complex other) { return *this = *this - other; }
};

template <class Real>
Real conjugate(Real x) {
    return x;
}

template <class Real>
Complex<Real> conjugate(Complex<Real> z) {
    return {z.re, -z.im};
}

template <class Real>
Real real_part(Real x) {
    return x;
}

template <class Real>
Real real_part(Complex<Real> z) {
    return z.re;
}

template <class Scalar>
using RealOf = decltype(real_part(Scalar{}));

inline std::complex<double> to_standard(double x) {
    return x;
}

inline std::complex<double> to_standard(Complex<double> z) {
    return {z.re, z.im};
}

/// A real `Scalar` keeps the real part.
template <class Scalar>
Scalar to_scalar(std::complex<double> z) {
    if constexpr (std::is_same_v<Scalar, double>) {
        return z.real();
    } else {
        return {z.real(), z.imag()};
    }
}

}  // namespace anisopol::detail
