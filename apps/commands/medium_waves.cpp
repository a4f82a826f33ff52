#include "commands/medium_waves.hpp"

#include <fmt/core.h>

#include <cmath>

#include "anisopol/forward/body_waves.hpp"
#include "anisopol/forward/error.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "support/model_request.hpp"

namespace anisopol::app {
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

std::vector<Ray> read_rays(const std::vector<Specimen>& specimens, const Arguments& arguments) {
    const std::vector<double> plunges =
        parse_list(arguments.get("plunges").value_or("-90:90:15"), "plunges");
    for (const double plunge : plunges) {
        if (std::abs(plunge) > 90) {
            throw InputError(fmt::format(
                "a plunge is {:g}; it must be from -90 to 90 degrees below the horizontal",
                plunge));
        }
    }
    const std::optional<std::string> given = arguments.get("azimuths");
    std::vector<Ray> rays;
    for (const Specimen& specimen : specimens) {
        const std::vector<Azimuth> azimuths =
            given ? parse_azimuths(*given)
                  : std::vector{Azimuth(specimen.fabric.nearest.axis.trend)};
        check_rows({specimens.size(), azimuths.size(), plunges.size(), 6});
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

/// An exact wave, and the weak-anisotropy one that stands for it. Either may be missing, as NaN.
struct WavePair {
    BodyWave exact{std::nan("")}, weak{std::nan("")};
    std::string_view weak_name;
};

std::array<WavePair, 3> waves_along(const Ray& ray) {
    const Material& material = ray.specimen->material;
    const HexagonalFit& nearest = ray.specimen->fabric.nearest;
    std::array<WavePair, 3> pairs;
    if (!is_positive_definite(material.stiffness)) {
        return pairs;
    }
    const BodyWaves exact = body_waves(material, unit_vector(ray.heading));
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        pairs.at(i).exact = exact.at(i);
    }
    if (const auto speeds = thomsen_speeds(nearest.constants, material.density)) {
        const BodyWaves weak = weak_body_waves(*speeds, nearest.axis, unit_vector(ray.heading));
        const std::array<std::size_t, 3> match = counterparts(exact, weak);
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            pairs.at(i).weak = weak.at(match.at(i));
            pairs.at(i).weak_name = std::array{"P", "SV", "SH"}.at(match.at(i));
        }
    }
    return pairs;
}

}  // namespace

std::string body_wave_table(const std::vector<Specimen>& specimens, const Arguments& arguments) {
    const Eigen::Vector3d none = Eigen::Vector3d::Constant(std::nan(""));
    Csv table(
        "layer,depth,azimuth,plunge,angle,wave,speed,north,east,down,weak_wave,weak_speed,"
        "weak_north,weak_east,weak_down");
    for (const Ray& ray : read_rays(specimens, arguments)) {
        const std::array<WavePair, 3> pairs = waves_along(ray);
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

std::string thomsen_matrix_table(const std::vector<Specimen>& specimens,
                                 const Arguments& arguments) {
    Csv table("layer,depth,azimuth,plunge,angle,term,factor,m11,m12,m13,m22,m23,m33");
    for (const Ray& ray : read_rays(specimens, arguments)) {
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

}  // namespace anisopol::app
