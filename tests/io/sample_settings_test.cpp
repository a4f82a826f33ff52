#include "anisopol/io/run.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

/// Every key of the sampler, as `format_run` writes it, and each with a value of its own.
const std::string every_sampler_key = R"(samples = 600
runs = 3
moho = 31
moho_sigma = 0.1
crust_bases = "none"
crust_isotropic = 0.05
crust_probability = 0.41
crust_opposite = 0.11
crust_gamma = [0.01, 0.05]
crust_epsilon_ratio = [0.6, 1.4]
crust_delta_ratio = [-0.5, 0.7]
crust_plunge = 35
crust_remainder = 0.002
crust_speed_sigma = 0.031
crust_radial_sigma = 0.021
mantle_bases = [60, 90, 150, 200]
mantle_isotropic = 0.3
mantle_probability = 0.42
mantle_opposite = 0.12
mantle_gamma = [-0.07, -0.02]
mantle_epsilon_ratio = [1.1, 2.1]
mantle_delta_ratio = [1.2, 2.2]
mantle_plunge = 15
mantle_remainder = 0.003
mantle_speed_sigma = 0.032
mantle_radial_sigma = 0.022
site_thickness = 1.5
site_speed_sigma = 0.2
site_remainder = 0.015
site_hv_sigma = 0.025
misorientation_sigma = 10
tilt_sigma = 0.7
gain_sigma = 0.04
)";

Run run_of(const std::string& text) {
    const Scratch scratch;
    return read_run(scratch.write("run.toml", "model = \"ak135\"\n" + text));
}

std::vector<double> numbers_of(const RegionPrior& region) {
    return {region.isotropic,          region.probability,     region.opposite,
            region.gamma.low,          region.gamma.high,      region.epsilon_ratio.low,
            region.epsilon_ratio.high, region.delta_ratio.low, region.delta_ratio.high,
            region.plunge.value(),     region.remainder,       region.speed_sigma,
            region.radial_sigma};
}

}  // namespace

TEST_CASE("each key of the sampler sets its own part of the prior, and is written back") {
    const Run run = run_of(every_sampler_key + "seed = 7\ntheory = first-order\nrobust = false");
    const SampleSettings settings = sample_settings(run);
    const auto& [moho, moho_sigma, crust, mantle, site, sensor] = settings.prior;
    CHECK(numbers_of(crust) == std::vector{0.05, 0.41, 0.11, 0.01, 0.05, 0.6, 1.4, -0.5, 0.7, 35.0,
                                           0.002, 0.031, 0.021});
    CHECK(numbers_of(mantle) == std::vector{0.3, 0.42, 0.12, -0.07, -0.02, 1.1, 2.1, 1.2, 2.2, 15.0,
                                            0.003, 0.032, 0.022});
    CHECK(crust.bases == std::vector<Bounds>{});
    CHECK(mantle.bases == std::vector<Bounds>{{60, 90}, {150, 200}});
    CHECK(std::vector{value_of(moho), moho_sigma, value_of(site.thickness),
                      value_of(site.speed_sigma), site.remainder,
                      site.hv_sigma} == std::vector{31.0, 0.1, 1.5, 0.2, 0.015, 0.025});
    CHECK(std::vector{sensor.misorientation_sigma.value(),
                      sensor.tilt_sigma.value_or(Degrees()).value(),
                      sensor.gain_sigma} == std::vector{10.0, 0.7, 0.04});
    CHECK((settings.samples == 600 && settings.runs == 3 && settings.seed == 7));
    CHECK((settings.theory == Theory::first_order && !settings.errors.robust));
    CHECK_THAT(format_run(run, Job::sample),
               EndsWith(every_sampler_key) && !Contains("prior_sigma") && !Contains("layers"));
}

TEST_CASE("the sampler's keys are no part of the run file of a job that does not sample") {
    const Job job = GENERATE(Job::invert, Job::resolution, Job::recover);
    CHECK(format_run(run_of(every_sampler_key), job) == format_run(run_of(""), job));
    CHECK((format_run(run_of("method = sample"), job) == format_run(run_of(""), job)) ==
          (job != Job::recover));
}

TEST_CASE("the sampler chooses the station terms unless they are given, even as none") {
    CHECK_FALSE(sample_settings(run_of("")).station_terms.has_value());
    CHECK_THAT(format_run(run_of(""), Job::sample), !Contains("station_terms"));
    CHECK_THAT(format_run(run_of("station_terms = none"), Job::sample),
               Contains("station_terms = []"));
    CHECK_FALSE(sample_settings(run_of("station_terms = []"))
                    .station_terms.value_or(StationTerms{true})
                    .misorientation);
    CHECK(sample_settings(run_of("station_terms = gain"))
              .station_terms.value_or(StationTerms{})
              .gain);
}

TEST_CASE("a bad setting of the sampler is refused with its file, its line and its key") {
    const std::string line = GENERATE("mantle_gamma = [-0.05, 0.01]", "crust_gamma = 0.02",
                                      "mantle_bases = [60, 90, 150]", "mantle_bases = [90, 60]",
                                      "crust_probability = 1.5", "moho_sigma = -1", "runs = 1",
                                      "samples = 1", "tilt_sigma = wide", "method = guess");
    CHECK_THROWS_WITH(run_of(line),
                      Contains("run.toml:2: ") && Contains(line.substr(0, line.find(' '))));
}

TEST_CASE("a key of the other method is noted, even if it has its default value") {
    const Run run = run_of("samples = 2000\nbootstrap = 0\n[[layer]]\ntop = 0\nbottom = 35\n");
    CHECK_THAT(notes_on_unused(run, Job::sample).at(0),
               StartsWith("`bootstrap` and [[layer]] are not used"));
    CHECK(notes_on_unused(run, Job::recover) ==
          std::vector<std::string>{"`samples` is not used: nothing is sampled"});
    CHECK(notes_on_unused(run_of("method = sample\nseed = 2"), Job::sample).empty());
    CHECK(notes_on_unused(run_of("method = sample"), Job::invert).size() == 1);
}

}  // namespace anisopol::test
