#include "numerics/lobatto.hpp"

#include <cmath>
#include <numbers>

namespace anisopol::detail {
namespace {

/// The inner points are the extremes of the Legendre polynomial P_n, where x P_n = P_{n−1}.
LobattoRule::Point lobatto_point(int index, int degree) {
    const int from_top = index == 0 ? 0 : index == 1 ? degree : index - 1;
    double x = -std::cos(std::numbers::pi * from_top / degree);
    for (int step = 0; step < 30 && index > 1; ++step) {
        const double value = std::legendre(degree, x);
        x -= (x * value - std::legendre(degree - 1, x)) / ((degree + 1) * value);
    }
    return {
        (x + 1) / 2, 1 / (degree * (degree + 1) * std::pow(std::legendre(degree, x), 2)), {}, {}};
}

/// Fills in Lagrange's polynomials through the rule's own points, and their slopes.
void interpolate(const LobattoRule& rule, int degree, LobattoRule::Point& point) {
    for (int n = 0; n <= degree; ++n) {
        double value = 1;
        double slope = 0;
        for (int m = 0; m <= degree; ++m) {
            if (m != n) {
                const double distance = rule.own[n].fraction - rule.own[m].fraction;
                const double factor = (point.fraction - rule.own[m].fraction) / distance;
                slope = slope * factor + value / distance;
                value *= factor;
            }
        }
        point.value[n] = value;
        point.slope[n] = slope;
    }
}

LobattoRule make_lobatto_rule(int degree) {
    LobattoRule rule{};
    for (int n = 0; n <= degree; ++n) {
        rule.own[n] = lobatto_point(n, degree);
    }
    for (int n = 0; n <= degree; ++n) {
        interpolate(rule, degree, rule.own[n]);
    }
    for (int n = 0; n < degree + 2; ++n) {
        const Sample& sample = graded_rule(degree)[n];
        rule.gauss[n] = {sample.fraction, sample.weight, {}, {}};
        interpolate(rule, degree, rule.gauss[n]);
    }
    return rule;
}

}  // namespace

const LobattoRule& lobatto_rule(int degree) {
    static const auto rules = [] {
        std::array<LobattoRule, highest_degree + 1> all{};
        for (int one = lowest_degree; one <= highest_degree; ++one) {
            all[one] = make_lobatto_rule(one);
        }
        return all;
    }();
    return rules[degree];
}

}  // namespace anisopol::detail
