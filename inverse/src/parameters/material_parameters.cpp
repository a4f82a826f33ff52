#include "parameters/material_parameters.hpp"

#include <fmt/format.h>

#include <cmath>

#include "anisopol/forward/error.hpp"
#include "anisopol/inverse/sensitivity.hpp"

namespace anisopol {
namespace detail {
namespace {

// The slots of the logarithms.
constexpr int vs = 0, vp = 1, rho = 2, xi = 3, phi = 4, eta = 5;

/// What each pair is divided by.
constexpr std::array pair_scales{property::L, property::A, property::F, property::N,
                                 property::L, property::L, property::L, property::L};

/// η = F/(A − 2L), which says how F follows A and L; 1 where that is 0/0.
double eta_of(const Properties& p) {
    const double lambda = p[property::A] - 2 * p[property::L];
    return std::abs(lambda) > 1e-6 * p[property::A] ? p[property::F] / lambda : 1;
}

void apply_logarithms(const Properties& reference, const Slots& slots, LocalChange& change) {
    using namespace property;
    const auto scale = [&](property::Index row,
                           std::initializer_list<std::pair<int, double>> powers) {
        double logarithm = 0;
        for (const auto& [slot, power] : powers) {
            logarithm += power * slots[slot];
        }
        change.properties[row] *= std::exp(logarithm);
        for (const auto& [slot, power] : powers) {
            change.rates(row, slot) = power * change.properties[row];
        }
    };
    scale(density, {{rho, 1}});
    scale(L, {{rho, 1}, {vs, 2}});
    scale(N, {{rho, 1}, {vs, 2}, {xi, 1}});
    scale(A, {{rho, 1}, {vp, 2}});
    scale(C, {{rho, 1}, {vp, 2}, {phi, 1}});
    const Properties step = change.properties - reference;
    const double factor = std::exp(slots[eta]);
    change.properties[F] =
        factor * (reference[F] + eta_of(reference) * (step[property::A] - 2 * step[property::L]));
    change.rates.row(F) =
        factor * eta_of(reference) * (change.rates.row(A) - 2 * change.rates.row(L));
    change.rates(F, eta) = change.properties[F];
}

}  // namespace

int slot_of(Parameter parameter) {
    const int index = static_cast<int>(parameter);
    if (is_hexagonal(parameter)) {
        return first_strength_slot + index - static_cast<int>(Parameter::gamma);
    }
    return index < first_pair_slot ? index : 2 * index - first_pair_slot;
}

std::string part_name(Parameter parameter, int part) {
    constexpr std::array suffixes{"c", "s"};
    return fmt::format("{}{}", name(parameter), order_of(parameter) > 0 ? suffixes.at(part) : "");
}

MaterialParameters::MaterialParameters(const Slots& slots)
    : slots_(slots), has_axis_(!slots.tail<3>().isZero()) {
    if (has_axis_) {
        per_bulk_ = hexagonal_rates({.bulk = 1});
        per_shear_ = hexagonal_rates({.shear = 1});
    }
}

MaterialParameters::HexagonalRates MaterialParameters::hexagonal_rates(
    const IsotropicModuli& host) const {
    const Eigen::Vector3d axis = slots_.tail<3>();
    const Axis direction = axis_along(axis);
    const auto terms = [&](const Eigen::Vector3d& strength) {
        return thomsen_terms({strength[0], strength[1], strength[2]}, host);
    };
    const LoveConstants whole = terms(slots_.segment<3>(first_strength_slot));
    HexagonalRates rates;
    for (int i = 0; i < 3; ++i) {
        const Eigen::Vector3d unit = Eigen::Vector3d::Unit(i);
        rates.col(i) = to_properties(hexagonal(terms(unit), direction));
        rates.col(3 + i) = to_properties(hexagonal_rate(whole, axis, unit - axis[i] * axis));
    }
    return rates;
}

LocalChange MaterialParameters::operator()(const Properties& reference) const {
    using namespace property;
    LocalChange change{reference, decltype(LocalChange::rates)::Zero()};
    apply_logarithms(reference, slots_, change);
    for (int part = 0; part < first_strength_slot - first_pair_slot; ++part) {
        const double scale = reference[pair_scales[part / 2]];
        change.properties[Gc + part] += scale * slots_[first_pair_slot + part];
        change.rates(Gc + part, first_pair_slot + part) = scale;
    }
    if (has_axis_) {
        const IsotropicModuli host = voigt_average(to_stiffness(reference));
        auto rates = change.rates.rightCols<HexagonalRates::ColsAtCompileTime>();
        rates = host.bulk * per_bulk_ + host.shear * per_shear_;
        change.properties +=
            rates.leftCols<3>().lazyProduct(slots_.segment<3>(first_strength_slot));
    }
    return change;
}

Slots parameters_between(const Properties& reference, const Properties& material) {
    using namespace property;
    const auto logarithm = [&](property::Index row) {
        return std::log(material[row] / reference[row]);
    };
    Slots slots = Slots::Zero();
    slots[rho] = logarithm(density);
    slots[vs] = (logarithm(L) - slots[rho]) / 2;
    slots[vp] = (logarithm(A) - slots[rho]) / 2;
    slots[xi] = logarithm(N) - logarithm(L);
    slots[phi] = logarithm(C) - logarithm(A);
    const double eta_ratio = eta_of(material) / eta_of(reference);
    slots[eta] = eta_ratio > 0 && std::isfinite(eta_ratio) ? std::log(eta_ratio) : 0;
    for (int part = 0; part < first_strength_slot - first_pair_slot; ++part) {
        const double scale = reference[pair_scales[part / 2]];
        slots[first_pair_slot + part] =
            scale != 0 ? (material[Gc + part] - reference[Gc + part]) / scale : 0;
    }
    return slots;
}

}  // namespace detail

std::vector<ParameterChange> parameter_changes(std::span<const Parameter> parameters,
                                               const Material& material) {
    const detail::LocalChange local = detail::apply_parameters(
        to_properties(material.stiffness, material.density), detail::Slots::Zero());
    std::vector<ParameterChange> changes;
    for (const Parameter parameter : parameters) {
        if (is_hexagonal(parameter)) {
            throw InputError(fmt::format(
                "{} has no kernel without an axis; ask for the pairs and order-0 parameters",
                name(parameter)));
        }
        for (int part = 0; part < detail::parts_of(parameter); ++part) {
            changes.push_back({detail::part_name(parameter, part), order_of(parameter),
                               local.rates.col(detail::slot_of(parameter) + part)});
        }
    }
    return changes;
}

}  // namespace anisopol
