#include "numerics/basis.hpp"

#include <cmath>
#include <numbers>

namespace anisopol::detail {
namespace {

using Rules = std::array<std::vector<Sample>, highest_degree + 1>;

Sample gauss_point(int index, int points) {
    double x = -std::cos(std::numbers::pi * (index + 0.75) / (points + 0.5));
    double slope = 0;
    for (int step = 0; step < 8; ++step) {
        const double value = std::legendre(points, x);
        slope = points * (x * value - std::legendre(points - 1, x)) / (x * x - 1);
        x -= value / slope;
    }
    return {.fraction = (x + 1) / 2, .weight = 1 / ((1 - x * x) * slope * slope)};
}

void add_products(Sample& sum, const Sample& point, int degree) {
    const Shapes shapes = shapes_at(degree, point.fraction);
    for (int a = 0; a <= degree; ++a) {
        for (int b = 0; b <= degree; ++b) {
            sum.value_value[a][b] += point.weight * shapes.value[a] * shapes.value[b];
            sum.value_slope[a][b] += point.weight * shapes.value[a] * shapes.slope[b];
            sum.slope_slope[a][b] += point.weight * shapes.slope[a] * shapes.slope[b];
        }
    }
}

Rules make_rules(bool summed) {
    Rules rules;
    for (int degree = lowest_degree; degree <= highest_degree; ++degree) {
        std::vector<Sample>& rule = rules[degree];
        rule.resize(summed ? 1 : 0);
        for (int index = 0; index < degree + 2; ++index) {
            const Sample point = gauss_point(index, degree + 2);
            add_products(summed ? rule.front() : rule.emplace_back(point), point, degree);
        }
    }
    return rules;
}

}  // namespace

Shapes shapes_at(int degree, double fraction) {
    Shapes shapes;
    shapes.value[0] = fraction;
    shapes.slope[0] = 1;
    const double x = 2 * fraction - 1;
    double previous = 1;
    double legendre = x;
    for (int n = 1; n < degree; ++n) {
        const double next = ((2 * n + 1) * x * legendre - n * previous) / (n + 1);
        shapes.value[n] = next - previous;
        shapes.slope[n] = 2 * (2 * n + 1) * legendre;
        previous = legendre;
        legendre = next;
    }
    shapes.value[degree] = 1 - fraction;
    shapes.slope[degree] = -1;
    return shapes;
}

const std::vector<Sample>& graded_rule(int degree) {
    static const Rules rules = make_rules(false);
    return rules[degree];
}

const std::vector<Sample>& uniform_rule(int degree) {
    static const Rules rules = make_rules(true);
    return rules[degree];
}

}  // namespace anisopol::detail
