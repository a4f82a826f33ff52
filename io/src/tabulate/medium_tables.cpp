#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "anisopol/forward/body_waves.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/io/tables.hpp"
#include "anisopol/io/tabulate.hpp"
#include "tabulate/row_limit.hpp"

namespace anisopol {
namespace {

/// One direction of travel through one specimen.
struct Ray {
    const Specimen* specimen;
    Axis heading;

    /// Starts a row with `layer,depth,azimuth,plunge,angle`.
    template <class... Cells>
    void row(Csv& table, const Cells&... cells) const {
        const double angle = angle_between(heading, specimen->fabric.nearest.axis).value();
        table.row(specimen->layer, specimen->depth, heading.trend.value(), heading.plunge.value(),
                  angle < 1e-9 ? 0 : angle, cells...);
    }
};

std::vector<Ray> rays_through(std::span<const Specimen> specimens, const Headings& headings) {
    const std::vector<double>& plunges = headings.plunges;
    for (const double plunge : plunges) {
        if (std::abs(plunge) > 90) {
            throw InputError(fmt::format(
                "a plunge is {:g}; it must be from -90 to 90 degrees below the horizontal",
                plunge));
        }
    }
    std::vector<Ray> rays;
    for (const Specimen& specimen : specimens) {
        const std::vector<Azimuth> azimuths =
            !headings.azimuths.empty() ? headings.azimuths
                                       : std::vector{Azimuth(specimen.fabric.nearest.axis.trend)};
        detail::check_rows({specimens.size(), azimuths.size(), plunges.size(), 6});
        for (const Azimuth& azimuth : azimuths) {
            for (const double plunge : plunges) {
                rays.push_back({&specimen, {azimuth.angle(), Degrees(plunge)}});
            }
        }
    }
    return rays;
}

/// Zero for what is only the round-off of numbers of the given size.
double denoised(double value, double size) {
    return std::abs(value) < 1e-13 * size ? 0 : value;
}

}  // namespace

std::string body_wave_table(std::span<const Specimen> specimens, const Headings& headings) {
    const Eigen::Vector3d none = Eigen::Vector3d::Constant(std::nan(""));
    Csv table(
        "layer,depth,azimuth,plunge,angle,wave,speed,north,east,down,weak_wave,weak_speed,"
        "weak_north,weak_east,weak_down");
    for (const Ray& ray : rays_through(specimens, headings)) {
        const std::array<BodyWavePair, 3> pairs =
            compare_body_waves(ray.specimen->material, ray.specimen->fabric.nearest.constants,
                               ray.specimen->fabric.nearest.axis, unit_vector(ray.heading));
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            const auto& [exact, weak, weak_name] = pairs.at(i);
            const Eigen::Vector3d u = exact.polarization.value_or(none);
            Eigen::Vector3d w = weak.polarization.value_or(none);
            w *= u.dot(w) < 0 ? -1 : 1;
            ray.row(table, std::array{"P", "S1", "S2"}.at(i), exact.speed, denoised(u[0], 1),
                    denoised(u[1], 1), denoised(u[2], 1), weak_name, weak.speed, denoised(w[0], 1),
                    denoised(w[1], 1), denoised(w[2], 1));
        }
    }
    return table.text();
}

std::string thomsen_matrix_table(std::span<const Specimen> specimens, const Headings& headings) {
    Csv table("layer,depth,azimuth,plunge,angle,term,factor,m11,m12,m13,m22,m23,m33");
    for (const Ray& ray : rays_through(specimens, headings)) {
        const HexagonalFit& nearest = ray.specimen->fabric.nearest;
        const Eigen::Vector3d k = unit_vector(ray.heading);
        const ThomsenMatrices terms = thomsen_matrices(nearest.constants, nearest.axis, k);
        const Eigen::Matrix3d whole = christoffel(ray.specimen->material.stiffness, k);
        const auto add = [&](std::string_view term, double factor, const Eigen::Matrix3d& matrix) {
            const auto m = [&](int i, int j) { return denoised(matrix(i, j), whole.norm()); };
            ray.row(table, term, denoised(factor, 1), m(0, 0), m(0, 1), m(0, 2), m(1, 1), m(1, 2),
                    m(2, 2));
        };
        add("isotropic", 1, terms.isotropic);
        add("gamma", terms.strength.gamma, terms.gamma);
        add("delta_tilde", terms.strength.delta_tilde, terms.delta);
        add("epsilon", terms.strength.epsilon, terms.epsilon);
        add("rest", 1, whole - terms.sum());
        add("christoffel", std::nan(""), whole);
    }
    return table.text();
}

std::string readings_table(std::span<const Specimen> specimens,
                           std::span<const std::string_view> sets) {
    detail::check_rows({specimens.size(), 100});
    Csv table("layer,depth,set,name,value,unit");
    for (const Specimen& specimen : specimens) {
        for (const Reading& one : readings_of(specimen)) {
            if (sets.empty() || std::find(sets.begin(), sets.end(), one.set) != sets.end()) {
                table.row(specimen.layer, specimen.depth, one.set, one.name, one.value, one.unit);
            }
        }
    }
    return table.text();
}

}  // namespace anisopol
