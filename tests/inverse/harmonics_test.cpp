#include "anisopol/inverse/harmonics.hpp"

#include "support/common.hpp"

namespace anisopol::test {
namespace {

Data with_signal(Data plan, const Harmonics& signal) {
    for (Measurement& one : plan.measurements) {
        one.value = signal.dot(harmonic_terms(one.azimuth));
    }
    return plan;
}

Harmonics even_signal() {
    return (Harmonics() << 0.01, 0, 0, 0.05, -0.03, 0, 0, 0.02, 0.01).finished();
}

}  // namespace

TEST_CASE("even coverage returns each harmonic with the textbook error") {
    const Harmonics signal = Harmonics::LinSpaced(-0.04, 0.04);
    const Data data =
        with_signal(plan_data(series_of("love_vertical", "30"), compass(36), 0.02, 1), signal);
    const HarmonicFit fit = fit_harmonics(data.measurements, {.path_errors = false}).fits.at(0);
    CHECK(fit.coefficients.isApprox(signal, 1e-10));
    CHECK_THAT(fit.covariance(0, 0), WithinRel(0.02 * 0.02 / 36, 1e-10));
    CHECK_THAT(fit.covariance(4, 4), WithinRel(0.02 * 0.02 / 18, 1e-10));
}

TEST_CASE("without sigma the scatter gives the errors, and outliers spoil neither") {
    Data data = add_noise(with_signal(
        plan_data(series_of("love_vertical", "30"), compass(400), 0.03, 1), even_signal()));
    for (std::size_t i = 0; i < data.measurements.size(); ++i) {
        data.measurements[i].sigma.reset();
        data.measurements[i].value += i % 41 == 0 ? 50 : 0;
    }
    const HarmonicAnalysis analysis = fit_harmonics(data.measurements);
    CHECK_THAT(analysis.errors.series[0].sigma, WithinRel(0.03, 0.1));
    CHECK((analysis.fits[0].coefficients - even_signal()).cwiseAbs().maxCoeff() < 0.008);
    data.measurements.resize(4);
    CHECK_THROWS_WITH(fit_harmonics(data.measurements), Contains("too few"));
}

TEST_CASE("coverage that cannot support an order or the symmetry test is reported") {
    const Data data = add_noise(
        with_signal(plan_data(series_of("love_vertical", "30"), parse_azimuths("0:100:2"), 0.02, 1),
                    even_signal()));
    const HarmonicAnalysis analysis = fit_harmonics(data.measurements);
    CHECK(analysis.fits[0].is_supported == std::array{true, false, true, false, false});
    CHECK_THAT(analysis.errors.series[0].largest_gap.value(), WithinAbs(260, 1e-9));
    CHECK_FALSE(analysis.errors.symmetry.p_value);
    CHECK_THAT(analysis.errors.warnings.at(0), Contains("too thin"));
    CHECK_THAT(analysis.errors.warnings.back(), Contains("order 4") && Contains("leaks"));
}

TEST_CASE("path noise breaks the symmetry rule and widens the errors to match") {
    Dice dice(1);
    const Data clean = with_signal(
        plan_data(series_of("love_vertical", "1:60:1"), clustered(14, 200, dice), 0.02, 1),
        even_signal());
    const auto rms_error = [](const HarmonicAnalysis& analysis) {
        double sum = 0;
        for (const HarmonicFit& fit : analysis.fits) {
            for (const int row : {3, 4}) {
                sum += std::pow(fit.coefficients[row] - even_signal()[row], 2) /
                       fit.covariance(row, row);
            }
        }
        return std::sqrt(sum / 120);
    };
    const HarmonicAnalysis quiet = fit_harmonics(add_noise(clean).measurements);
    CHECK_FALSE(quiet.errors.symmetry.is_broken());
    CHECK_THAT(rms_error(quiet), WithinAbs(1, 0.2));

    const Data noisy = add_noise(clean, {.path_ratio = 1});
    const HarmonicAnalysis honest = fit_harmonics(noisy.measurements);
    CHECK(honest.errors.symmetry.is_broken());
    CHECK_THAT(honest.errors.series[7].path_sigma, WithinRel(0.02, 0.3));
    CHECK_THAT(rms_error(honest), WithinAbs(1, 0.2));
    CHECK(rms_error(fit_harmonics(noisy.measurements, {.path_errors = false})) > 2);
}

TEST_CASE("the error of a direction is linear for a strong fabric and uniform for none") {
    const Eigen::Matrix2d covariance = 1e-4 * Eigen::Matrix2d::Identity();
    const auto sigma = [&](double amplitude) {
        return amplitude_and_direction({0, -amplitude}, covariance, 2).sigma_direction;
    };
    CHECK_THAT(sigma(0.2).radians(), WithinRel(0.01 / 0.2 / 2, 0.01));
    CHECK_THAT(sigma(0).value(), WithinRel(180 / std::sqrt(12), 1e-3));
    const AmplitudeAndDirection polar{0.05, 0.001, Degrees(170), Degrees(1)};
    const HarmonicDatum datum = harmonic_datum({}, 2, polar);
    const AmplitudeAndDirection back = amplitude_and_direction(datum.value, datum.covariance, 2);
    CHECK_THAT(back.direction.value(), WithinRel(170, 1e-12));
    CHECK_THAT(back.sigma_direction.value(), WithinRel(1, 0.01));
}

}  // namespace anisopol::test
