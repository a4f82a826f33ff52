#include "anisopol/inverse/synthesise.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

const Model& dipping_truth() {
    static const Model model = read_model(reference_file("dipping.truth.csv"));
    return model;
}

struct Errors {
    double count = 0, squares = 0, normalised = 0;
};

std::map<Series, Errors> measuring_errors(int events, const SynthesisSettings& synthesis) {
    std::map<Series, Errors> errors;
    for (const Event& event : synthetic_events(events, {70, 130}, synthesis)) {
        const EventMeasurements result =
            measure_event(synthesise(dipping_truth(), event, synthesis), {{20, 30, 40, 50, 60}});
        const Data truth = simulate(dipping_truth(), {result.measurements});
        for (std::size_t i = 0; i < truth.measurements.size(); ++i) {
            const Measurement& one = result.measurements.at(i);
            const double error = one.value - truth.measurements[i].value;
            errors[one.series].count += 1;
            errors[one.series].squares += error * error;
            errors[one.series].normalised += std::pow(error / one.sigma.value_or(0), 2);
        }
    }
    return errors;
}

Record one_record(double noise = 0) {
    return synthesise(dipping_truth(), synthetic_events(1, {90, 90})[0],
                      {.band = {15, 100}, .noise = noise});
}

double largest_change(const EventMeasurements& a, const EventMeasurements& b) {
    REQUIRE(a.measurements.size() == 16);
    REQUIRE(b.measurements.size() == 16);
    Worst worst;
    for (std::size_t i = 0; i < a.measurements.size(); ++i) {
        worst.add(std::abs(a.measurements[i].value - b.measurements[i].value));
    }
    return worst.value();
}

}  // namespace

TEST_CASE("overlapping trains give every polarization within 0.01") {
    const auto errors = measuring_errors(24, {.band = {12, 130}, .turn = Degrees(33)});
    CHECK(errors.size() == 40);
    Worst worst;
    for (const auto& [series, own] : errors) {
        CHECK(own.count >= 0.8 * 24);
        worst.add(std::sqrt(own.squares / own.count));
    }
    CHECK(worst.value() < 0.01);
}

TEST_CASE("with noise, the stated errors of measurements match their scatter") {
    std::map<Observable, Errors> totals;
    for (const auto& [series, own] :
         measuring_errors(36, {.band = {12, 130}, .noise = 0.03, .seed = 2})) {
        totals[series.observable].count += own.count;
        totals[series.observable].normalised += own.normalised;
    }
    CHECK(totals.size() == 8);
    for (const auto& [observable, own] : totals) {
        CAPTURE(name(observable));
        CHECK_THAT(std::sqrt(own.normalised / own.count), WithinAbs(1, 0.3));
    }
}

TEST_CASE("the signs of measurements follow their definitions in time") {
    // T = cos ωt with Z = a cos ωt + b sin ωt, then a retrograde wave: R leads Z by a quarter
    // period.
    Record record{{"a", 0, {Degrees(0), Degrees(0)}},
                  {Degrees(80), Degrees(0)},
                  {Channel{"Z", Degrees(0), Degrees(-90), {{}}}, Channel{"N", {}, {}, {{}}},
                   Channel{"E", Degrees(90), {}, {{}}}}};
    for (int t = 0; t < 5000; ++t) {
        const double love = std::exp(-std::pow((t - 2100) / 60.0, 2));
        const double rayleigh = std::exp(-std::pow((t - 2700) / 60.0, 2));
        const double phase = 2 * std::numbers::pi * t / 40;
        record.channels[0].traces[0].samples.push_back(
            love * (0.05 * std::cos(phase) + 0.1 * std::sin(phase)) + rayleigh * std::cos(phase));
        record.channels[1].traces[0].samples.push_back(-0.8 * rayleigh * std::sin(phase));
        record.channels[2].traces[0].samples.push_back(love * std::cos(phase));
    }
    std::map<Observable, double> values;
    for (const Measurement& one : measure_event(record, {{40}}).measurements) {
        values[one.series.observable] = one.value;
        CHECK_THAT(one.azimuth.backazimuth().value(), WithinAbs(180, 1e-9));
    }
    CHECK_THAT(values[Observable::love_vertical], WithinAbs(0.1, 0.002));
    CHECK_THAT(values[Observable::love_tilt], WithinAbs(0.05, 0.002));
    CHECK_THAT(values[Observable::rayleigh_hv], WithinAbs(0.8, 0.002));
}

TEST_CASE("a measurement does not depend on the sensor's axes, rate or scale") {
    const MeasureSettings settings{{30, 50}};
    const Event event = synthetic_events(1, {90, 90})[0];
    Record other = synthesise(dipping_truth(), event,
                              {.band = {15, 100}, .interval = 0.07, .turn = Degrees(211)});
    for (Channel& channel : other.channels) {
        for (double& sample : channel.traces[0].samples) {
            sample = 1e4 - 3e-7 * sample;
        }
        channel = {channel.name, Degrees(channel.azimuth.value() + 180),
                   Degrees(-channel.dip.value()), channel.traces};
    }
    std::swap(other.channels[0], other.channels[2]);
    CHECK(largest_change(measure_event(one_record(), settings), measure_event(other, settings)) <
          1e-3);
}

TEST_CASE("a faulty record is rejected with its cause") {
    const Record sound = one_record(0.01);
    const auto reason = [&](const auto& spoil) {
        Record record = sound;
        spoil(record.channels[1], record.channels[1].traces[0].samples);
        const EventMeasurements result = measure_event(record, {{30, 50}});
        CHECK(result.measurements.empty() == !result.rejections.empty());
        return result.rejections.empty() ? "" : result.rejections[0].reason;
    };
    CHECK(reason([](auto&, auto&) {}).empty());
    CHECK(reason([](auto&, auto& x) { std::ranges::fill(x, 7); }) == "dead");
    CHECK(reason([](auto&, auto& x) { std::ranges::for_each(x, [](double& y) { y *= 1e-3; }); }) ==
          "dead");
    CHECK(reason([](auto&, auto& x) {
              std::ranges::for_each(x, [](double& y) { y = std::min(y, 0.3); });
          }) == "clipped");
    CHECK(reason([](auto&, auto& x) { std::fill_n(x.begin() + 3200, 40, 0); }) == "gap");
    CHECK(reason([](auto&, auto& x) { x[3200] = std::nan(""); }) == "gap");
    CHECK(reason([](auto&, auto& x) { x[700] = std::nan(""); }).empty());
    CHECK(reason([](auto&, auto& x) { x.resize(3200); }) == "short_record");
    CHECK(reason([](auto& channel, auto&) { channel.azimuth = Degrees(85); }) == "orientation");
}

TEST_CASE("noise alone is not measured, whether or not the record starts before the event") {
    const bool starts_late = GENERATE(false, true);
    std::size_t kept = 0;
    for (const Event& event : synthetic_events(8, {70, 130})) {
        Record record = synthesise(continent(), event, {.band = {20, 80}, .noise = 100});
        for (Channel& channel : record.channels) {
            Trace& trace = channel.traces[0];
            trace.samples.erase(trace.samples.begin(),
                                trace.samples.begin() + (starts_late ? 1600 : 0));
            trace.start += starts_late ? 1600 : 0;
        }
        const EventMeasurements result = measure_event(record, {{25, 35, 50, 70}});
        kept += result.measurements.size();
        std::size_t rejected = 0;
        for (const Rejection& one : result.rejections) {
            rejected += one.observables.empty() ? 8 : one.observables.size();
        }
        CHECK(rejected + result.measurements.size() == 32);
    }
    CHECK(kept == 0);
}

TEST_CASE("a sensor's misorientation is found, however large, and can be taken out") {
    const double angle = GENERATE(6, -100);
    const SynthesisSettings synthesis{.band = {20, 80}, .noise = 0.01, .sensor = {Degrees(angle)}};
    std::vector<EventMeasurements> raw;
    std::vector<EventMeasurements> corrected;
    for (const Event& event : synthetic_events(12, {70, 130})) {
        const Record record = synthesise(dipping_truth(), event, synthesis);
        raw.push_back(measure_event(record, {{25, 35, 60}}));
        corrected.push_back(
            measure_event(record, {.periods = {25, 35, 60}, .misorientation = Degrees(angle)}));
    }
    CHECK_THAT(estimate_misorientation(raw).value_or(Misorientation{}).angle.value(),
               WithinAbs(angle, 2));
    CHECK_THAT(
        estimate_misorientation(corrected).value_or(Misorientation{Degrees(9), {}}).angle.value(),
        WithinAbs(0, 1));
}

TEST_CASE("events are screened by distance, depth and overlap") {
    const Location station{Degrees(0), Degrees(0)};
    const auto event = [](double time, double longitude, double magnitude, double depth = 10) {
        return Event{
            fmt::format("{}", time), time, {Degrees(0), Degrees(longitude)}, depth, magnitude};
    };
    const auto reason = [&](const Event& one, const std::vector<Event>& others) {
        return screen_event(one, station, others, {{50}}).value_or(Rejection{}).reason;
    };
    CHECK(reason(event(0, 10, 6), {}) == "distance");
    CHECK(reason(event(0, 90, 6, 300), {}) == "depth");
    CHECK(reason(event(0, 90, 6), {event(0, 90, 6), event(300, 80, 6)}) == "overlap");
    CHECK(reason(event(0, 90, 6), {event(-10000, 80, 8.5), event(0, 90, 6)}) == "overlap");
    CHECK(reason(event(0, 90, 7), {event(0, 90, 7), event(300, 80, 5.5), event(4000, 80, 8)})
              .empty());
}

TEST_CASE("a path is the ellipsoid's geodesic, with its azimuth at the station") {
    const Path quadrant = path_between({Degrees(90), Degrees(0)}, {Degrees(0), Degrees(0)});
    CHECK_THAT(quadrant.length, WithinAbs(10001.965729, 1e-6));
    // Clairaut: a path that leaves the equator at 45° is heading east when it reaches 45° north.
    const Path slanted = path_between({Degrees(0), Degrees(0)}, {Degrees(45), Degrees(90)});
    CHECK_THAT(slanted.azimuth.backazimuth().value(), WithinAbs(270, 0.2));
}

}  // namespace anisopol::test
