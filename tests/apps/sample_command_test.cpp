#include "support/browser.hpp"
#include "support/network.hpp"
#include "support/runs.hpp"

namespace anisopol::test {
namespace {

const std::string quick_sampling =
    " --model $SOURCE/examples/station/reference.csv --theory first-order --samples 200 ";
const std::string station_truth = " --truth $SOURCE/examples/station/truth.csv ";
const std::string few_measurements =
    "anisopol simulate $SOURCE/examples/station/truth.csv --periods 25,40,70 --azimuths 0:345:15 "
    "--observables love_vertical,rayleigh_phase_velocity --velocity-sigma 0.01 --out data.csv && ";

/// So few samples may not converge, and the status must say whether they did.
nlohmann::json checked_summary(const Scratch::Outcome& outcome, const fs::path& folder) {
    INFO(outcome.err);
    REQUIRE(fs::exists(folder / "summary.json"));
    nlohmann::json summary = summary_in(folder);
    CHECK(outcome.status == (summary.at("converged") ? 0 : 3));
    return summary;
}

}  // namespace

TEST_CASE("sample writes its answer, files and figures, and its run file repeats them") {
    const Scratch scratch;
    const auto outcome =
        scratch.run(few_measurements + "anisopol sample" + quick_sampling + station_truth +
                    "--data data.csv --mantle-gamma -0.08,-0.01 --prior-sigma 0.1 --out a");
    const nlohmann::json summary = checked_summary(outcome, scratch / "a");
    CHECK(summary["mantle_fabric_probability"] > 0.95);
    CHECK(summary["settings"]["mantle_gamma"][0] == -0.08);
    CHECK(summary["settings"]["moho"] == 35);
    CHECK_THAT(outcome.out, Contains("A fabric in the mantle is") && Contains("In the lid, from"));
    CHECK_THAT(outcome.err, Contains("--prior-sigma is not used"));
    CHECK(records_in(text_of(scratch / "a/samples.csv")).size() ==
          summary["convergence"]["samples"].get<std::size_t>() * summary["fabrics"].size());
    CHECK(records_in(text_of(scratch / "a/fit.csv")).at(0).number("predicted_sigma") > 0);
    CHECK(read_model(scratch / "a/model.csv").layers.size() > 3);

    const auto again = scratch.run("anisopol sample a/run.toml --threads 1 --out b; diff -r a b");
    CHECK(again.status == 0);
    CHECK_THAT(again.err, !Contains("not used"));

    const Visit visit = check_page(scratch, "a/report.html",
                                   "fabric fit density-strength density-direction axes background "
                                   "data-rayleigh_phase_velocity "
                                   "data-love_vertical splitting coverage symmetry residuals");
    CHECK_THAT(visit.text,
               StartsWith("Posterior: data.csv\n\n" + summary["answer"][0].get<std::string>()) &&
                   Contains("Truth") && Contains("The prior alone") &&
                   Contains("95 % of new data"));
    CHECK(visit.opening["figures"] == "fabric fit");
    CHECK(visit.opening["height"].get<double>() < 800);
    CHECK_THAT(visit.opening["text"].get<std::string>(),
               Contains("fabric in the mantle") || Contains("whether the mantle"));
    CHECK_THAT(visit.opening["text"].get<std::string>(),
               Contains("Probability of a fabric") && !Contains("Values are medians"));
}

TEST_CASE("the report of sampled harmonics has their predictive bands") {
    const Scratch scratch;
    const auto outcome = scratch.run(
        few_measurements + "anisopol harmonics data.csv --out h.csv && anisopol sample" +
        quick_sampling + "--data h.csv --observables velocity --out a");
    checked_summary(outcome, scratch / "a");
    const Visit visit = check_page(
        scratch, "a/report.html",
        "fabric fit density-strength density-direction axes background "
        "harmonics-rayleigh_phase_velocity "
        "splitting residuals",
        "harmonicErrors({order: 2, predicted: 0, predicted_sigma: 0.3, sigma: 0.4, path_sigma: 0},"
        "{predicted: 10, predicted_sigma: 3, sigma: 0, path_sigma: 4})");
    CHECK_THAT(visit.text, Contains("95 % of predictions") && !Contains("Truth"));
    // The term is all sine, so the sine's error is the amplitude's, and the cosine's turns it.
    CHECK_THAT(visit.answer["amplitudeErrors"][0].get<double>(), WithinAbs(5, 1e-9));
    CHECK_THAT(visit.answer["directionErrors"][1].get<double>(),
               WithinAbs(Degrees::from_radians(0.3 / 10 / 2).value(), 1e-9));
}

TEST_CASE("invert accepts the sampler's flags with a note, but does not list them") {
    const Scratch scratch;
    const auto outcome = scratch.run(quick_invert + "--samples 100 --moho 30 --no-report --out a");
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err, Contains("--samples and --moho are not used"));
    CHECK_THAT(scratch.run("anisopol invert --help").out, !Contains("--samples"));
    CHECK_THAT(scratch.run("anisopol sample --help").out,
               Contains("--samples") && !Contains("--tie"));
}

TEST_CASE("recover can sample its trials, and its run file repeats them") {
    const Scratch scratch;
    const auto outcome = scratch.run(
        "anisopol recover --method sample --trials 2 --periods 30,60 --observables "
        "rayleigh_phase_velocity --velocity-sigma 0.005 --azimuths 0:345:15 --out a" +
        quick_sampling + station_truth);
    const nlohmann::json summary = checked_summary(outcome, scratch / "a");
    CHECK_THAT(outcome.out, Contains("A fabric in the mantle was over 95 % probable in 2 trials"));
    CHECK(summary["settings"]["method"] == "sample");
    CHECK_FALSE(summary["settings"].contains("layers"));
    CHECK(scratch.run("anisopol recover a/run.toml --out b; diff -r a b").status == 0);
    check_page(scratch, "a/report.html", "parts honesty");
}

TEST_CASE("a network can sample its stations, and notices a new method or prior") {
    const Scratch scratch;
    scratch.write("data.csv", network_table(2));
    const std::string command =
        "anisopol network --data data.csv --no-report --out map" + quick_sampling;
    REQUIRE(scratch.run(command + "--layers 35,100 --parameters G").status == 0);
    const std::string sampling = command + "--method sample ";
    CHECK_THAT(scratch.run(sampling).out, Contains("2 inverted, 0 up to date"));
    CHECK_THAT(scratch.run(sampling + "--bootstrap 3").out, Contains("0 inverted, 2 up to date"));

    const fs::path station = scratch / "map/stations/S1";
    const TableRow own = records_in(text_of(station / "profile.csv")).back();
    const TableRow combined = records_in(text_of(scratch / "map/profiles.csv")).back();
    const TableRow status = records_in(text_of(scratch / "map/status.csv")).back();
    for (const char* column : {"parameter", "value", "q025", "q50", "q975", "prior_sigma"}) {
        CHECK(combined.at(column) == own.at(column));
    }
    for (const char* column : {"crust_fabric_probability", "mantle_fabric_probability"}) {
        const auto expected = WithinAbs(summary_in(station)[column].get<double>(), 1e-9);
        CHECK_THAT(combined.number(column), expected);
        CHECK_THAT(status.number(column), expected);
    }
    CHECK(scratch
              .run("anisopol sample map/stations/S1/run.toml --out alone; diff -r -x summary.json "
                   "map/stations/S1 alone")
              .status == 0);
    CHECK_THAT(scratch.run("mv map moved; anisopol network moved/run.toml; mv moved map").out,
               Contains("0 inverted"));
    CHECK_THAT(scratch.run(sampling + "--station S0 --site-hv-sigma 0.03").out,
               Contains("1 inverted, 0 up to date"));
}

}  // namespace anisopol::test
