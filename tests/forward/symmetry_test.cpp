#include <numbers>

#include "support/common.hpp"

namespace anisopol::test {

TEST_CASE("turning the model turns every observable with it") {
    const Theory theory = GENERATE(Theory::exact, Theory::first_order, Theory::two_mode);
    Dice dice(1);
    Model model = with_random_fabric(continent(), 0.05, dice);
    model.ocean = Ocean{2};
    for (const Series& series : series_of("all", "15,60")) {
        if (predicts(theory, series.observable)) {
            const double turn = dice.between(0, 360);
            const double azimuth = dice.between(0, 360);
            CAPTURE(name(theory), describe(series));
            CHECK_THAT(
                value_of(predict_one(turned(model, Degrees(turn)), series, azimuth + turn, {theory})
                             .value),
                WithinAbs(value_of(predict_one(model, series, azimuth, {theory}).value), 1e-8));
        }
    }
}

TEST_CASE("even observables repeat after 180 degrees and odd ones change sign") {
    Dice dice(2);
    const ModeSolver solver(with_random_fabric(continent(), 0.08, dice));
    for (const Observable observable : all_observables) {
        const auto at = [&](double azimuth) {
            return value_of(solver.find({wave_of(observable)}, 30, Azimuth(Degrees(azimuth)))
                                .observe(observable)
                                .value);
        };
        CHECK(std::abs(at(41)) > 1e-4);
        CHECK_THAT(at(221), WithinAbs(is_odd(observable) ? -at(41) : at(41), 1e-9));
    }
}

TEST_CASE("turning a hexagonal medium is turning its axis") {
    const LoveConstants constants{220, 260, 80, 70, 62};
    const Stiffness turned_medium =
        turned(hexagonal(constants, {Degrees(20), Degrees(35)}), Degrees(50));
    CHECK(turned_medium.isApprox(hexagonal(constants, {Degrees(70), Degrees(35)}), 1e-13));
    CHECK_THAT(hexagonal(constants, {Degrees(90), Degrees(0)})(1, 1), WithinRel(260, 1e-13));
}

TEST_CASE("the properties hold all 21 constants, and Thomsen terms have no isotropic part") {
    Dice dice(3);
    const Stiffness stiffness = with_random_fabric(isotropic(8, 4.5, 3.3), 0.2, dice);
    CHECK(to_stiffness(to_properties(stiffness)).isApprox(stiffness, 1e-14));
    const IsotropicModuli mean = voigt_average(
        hexagonal(thomsen_terms({0.1, -0.05, 0.07}, {120, 70}), {Degrees(9), Degrees(40)}));
    CHECK_THAT(mean.bulk, WithinAbs(0, 1e-12));
    CHECK_THAT(mean.shear, WithinAbs(0, 1e-12));
}

TEST_CASE("the gap between exact and first-order theory shrinks as the square of the anisotropy") {
    const auto gap = [](double strength) {
        Dice dice(4);
        const Model model = with_random_fabric(continent(), strength, dice);
        const std::vector<Series> series = series_of("all", "20,50");
        const auto exact = predict(model, series, compass(5));
        const auto linear = predict(model, series, compass(5), {Theory::first_order, continent()});
        std::vector<double> gaps;
        for (std::size_t i = 0; i < series.size(); ++i) {
            Worst worst;
            for (std::size_t j = 0; j < exact[i].size(); ++j) {
                worst.add(std::abs(value_of(exact[i][j].value) - value_of(linear[i][j].value)));
            }
            gaps.push_back(worst.value());
        }
        return gaps;
    };
    const std::vector<double> coarse = gap(2e-3);
    const std::vector<double> fine = gap(5e-4);
    for (std::size_t i = 0; i < fine.size(); ++i) {
        CHECK_THAT(std::log(coarse[i] / fine[i]) / std::log(4), WithinAbs(2, 0.03));
    }
}

TEST_CASE("harmonics of the exact theory are the Fourier series of its values") {
    Dice dice(5);
    const Model model = with_random_fabric(continent(), 0.03, dice);
    const std::vector<Series> series = series_of("all", "25");
    const auto harmonics = predict_harmonics(model, series);
    const std::vector<Azimuth> azimuths = compass(41);
    const auto values = predict(model, series, azimuths);
    for (std::size_t i = 0; i < series.size(); ++i) {
        Harmonics sum = Harmonics::Zero();
        for (std::size_t j = 0; j < azimuths.size(); ++j) {
            sum += 2 * value_of(values[i][j].value) / 41 * harmonic_terms(azimuths[j]);
        }
        sum[0] /= 2;
        CHECK((sum - harmonics[i].harmonics.value_or(Harmonics::Ones())).norm() < 1e-8);
    }
}

TEST_CASE("group velocity is the slope of the dispersion curve, with ocean, sphere and Q") {
    Dice dice(6);
    const ModeSolver solver(with_random_fabric(prem(), 0.02, dice));
    for (const Wave wave : {Wave::rayleigh, Wave::love}) {
        const auto mode = [&](double omega) {
            return solver.find({wave}, 2 * std::numbers::pi / omega, Azimuth(Degrees(30)));
        };
        const auto wavenumber = [&](double omega) { return omega / mode(omega).phase_velocity(); };
        CHECK_THAT(mode(0.1).group_velocity(),
                   WithinRel(2e-5 / (wavenumber(0.10001) - wavenumber(0.09999)), 1e-7));
    }
}

TEST_CASE("a huge sphere is flat, and cutting a layer in two changes nothing") {
    Dice dice(7);
    const Model flat = with_random_fabric(continent(), 0.04, dice);
    const auto on_sphere = [&](double radius, const Series& series) {
        Model sphere = flat;
        sphere.earth = Earth::spherical;
        sphere.radius = radius;
        sphere.core_depth = 3000;
        return value_of(predict_one(sphere, series, 50).value);
    };
    const Model cut = split_at(flat, std::array{3.0, 50.0, 50.001, 400.0});
    for (const Series& series : series_of("all", "30")) {
        const double expected = value_of(predict_one(flat, series, 50).value);
        CHECK_THAT(on_sphere(1e10, series), WithinAbs(expected, 1e-6));
        CHECK_THAT(on_sphere(6371, series), !WithinAbs(expected, 1e-6));
        CHECK_THAT(value_of(predict_one(cut, series, 50).value), WithinAbs(expected, 1e-8));
    }
}

TEST_CASE("an eigenfunction has unit kinetic energy, and a Rayleigh wave is retrograde") {
    const Model model = continent();
    const Mode mode = ModeSolver(model).find({Wave::rayleigh}, 20);
    double energy = 0;
    for (int step = 0; step < 4000; ++step) {
        const double depth = 0.1 * (step + 0.5);
        const Motion motion = mode.motion(depth);
        energy += 0.1 * material_at(model, depth).density *
                  (std::norm(motion.radial) + std::norm(motion.up));
    }
    CHECK_THAT(energy, WithinAbs(1, 1e-5));
    CHECK(mode.motion().up.real() > 0);
    CHECK(mode.motion().radial.imag() < 0);
}

}  // namespace anisopol::test
