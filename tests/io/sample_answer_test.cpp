#include <sstream>

#include "anisopol/io/results.hpp"
#include "support/common.hpp"
#include "support/runs.hpp"

namespace anisopol::test {
namespace {

Marginal gaussian(Quantity quantity, double mean, double sigma, double prior, double turn = 0) {
    const std::array quantiles{mean - 2 * sigma, mean - sigma, mean, mean + sigma,
                               mean + 2 * sigma};
    return {std::move(quantity), mean, sigma, quantiles, prior, turn};
}

/// A sure fabric in the lid, and a crust of which the data say nothing. G is seen from 50 to 100
/// km.
PosteriorSample sure_lid() {
    PosteriorSample result;
    result.model = read_model("ak135");
    result.converged = true;
    result.verdict.misfit_p_value = 0.4;
    result.chi2_per_datum = 1.02;
    result.mantle_fabric_probability = 1;
    result.crust_fabric_probability = 0.55;
    result.prior_mantle_fabric_probability = result.prior_crust_fabric_probability = 0.5;
    const FabricSummary lid{.name = "lid",
                            .is_mantle = true,
                            .probability = 1,
                            .prior_probability = 0.5,
                            .is_fast = true,
                            .kind_probability = 1,
                            .samples = 100,
                            .top = gaussian({}, 35, 2, 4),
                            .bottom = gaussian({}, 100, 10, 26),
                            .strength = gaussian({}, 0.04, 0.005, 0.015),
                            .trend = gaussian({}, 355, 10, 52, 360),
                            .plunge = gaussian({}, 20, 5, 18),
                            .dip_probability = 0.95};
    result.fabrics = {{.name = "crust", .probability = 0.55, .prior_probability = 0.5}, lid};
    for (int top = 0; top < 200; top += 50) {
        const auto row = [&](const char* name) { return Quantity{1.0 * top, top + 50.0, name}; };
        const double mean = top == 50 ? 0.03 : 0.001, sigma = top == 50 ? 0.004 : 0.009;
        result.profile.insert(
            result.profile.end(),
            {gaussian(row("Gc"), mean, sigma, 0.01), gaussian(row("Gs"), 0, sigma, 0.01),
             gaussian(row("G"), std::max(mean, 0.01), sigma, 0.01),
             gaussian(row("G_direction"), 175, 10, 52, 180)});
    }
    result.station = {gaussian({.name = "moho"}, 35, 2, 4),
                      gaussian({.name = "misorientation"}, -3, 1, 20),
                      gaussian({.name = "gain"}, 1, 0.049, 0.05)};
    return result;
}

/// The summary on one line, with single spaces.
std::string said_of(const PosteriorSample& result) {
    std::istringstream words(summarise(result));
    std::string text;
    for (std::string word; words >> word;) {
        text += word + ' ';
    }
    return text;
}

/// Writes the folder `a`.
void write_sample(const Scratch& scratch, const PosteriorSample& result) {
    Run run;
    run.model = "ak135";
    run.out = scratch / "a";
    Inputs inputs;
    inputs.model = result.model;
    write_results(run, inputs, result);
}

}  // namespace

TEST_CASE("the answer gives a sure fabric with its intervals, and never claims certainty") {
    PosteriorSample result = sure_lid();
    CHECK_THAT(
        said_of(result),
        StartsWith("A fabric in the mantle is over 99 % probable, against 50 % before") &&
            Contains("In the lid, from 35 km (33–37) to 100 km (90–110), a fabric is over 99 %") &&
            Contains("a fast axis, a strength of 4.0 % (3.5–4.5), a trend of 355° (345–5) and a "
                     "plunge of 20° (15–25).") &&
            Contains("50–100 3.0 (2.6–3.4) 175 (165–5) ") &&
            Contains("Moho is at 35.0 km (33.0–37.0)") &&
            Contains("misorientation of -3.0° (-4.0 to -2.0)") && Contains("68 % intervals") &&
            Contains("The model explains the data") && Contains("4 independent runs agree") &&
            !Contains("100 %") && !Contains("ambiguous"));

    result.mantle_fabric_probability = result.fabrics[1].probability = 0;
    CHECK_THAT(said_of(result), Contains("mantle is under 1 % probable") &&
                                    Contains("under 1 % probable in the lid") &&
                                    !Contains("trend"));
}

TEST_CASE("the answer names both senses of a dip, and an axis that may be of the other kind") {
    PosteriorSample result = sure_lid();
    result.fabrics[1].dip_probability = 0.6;
    result.fabrics[1].kind_probability = 0.7;
    CHECK_THAT(said_of(result),
               Contains("ambiguous: 60 % toward 355°, and otherwise toward 175°.") &&
                   Contains("a fast axis (70 % probable)"));
}

TEST_CASE("the answer makes no finding of what is only the prior's") {
    PosteriorSample result = sure_lid();
    FabricSummary& lid = result.fabrics[1];
    lid.trend.sigma = 50;
    lid.bottom.sigma = 25;
    lid.dip_probability = 0.5;
    CHECK_THAT(said_of(result),
               Contains("do not say whether the crust has a fabric") &&
                   Contains("hardly change the probability of a fabric in the crust (55 %)") &&
                   Contains("Its base and trend are only the prior's.") && !Contains("355") &&
                   !Contains("ambiguous") && Contains("At 0–50 and 100–200 km, ") &&
                   Contains("0–50 1.0 (0.1–1.9) unknown only the prior") &&
                   Contains("do not show the sensor's vertical gain"));

    // A wide posterior that has moved far from the prior's mean is no longer the prior.
    result.profile[8].mean = 0.02;
    CHECK_THAT(said_of(result), Contains("At 0–50 and 150–200 km, "));

    result.prior_mantle_fabric_probability = lid.prior_probability = 1;
    CHECK_THAT(said_of(result),
               StartsWith("The prior requires a fabric in the mantle") && !Contains("over 99"));
}

TEST_CASE("a reason to distrust the answer comes first, and no line is over 100 columns") {
    PosteriorSample result = sure_lid();
    result.verdict.misfit_p_value = 1e-4;
    CHECK_THAT(said_of(result), StartsWith("The model does not explain the data"));
    result.converged = false;
    result.warnings = {fmt::format("{}", fmt::join(std::vector<std::string>(60, "far°"), " "))};
    CHECK_THAT(said_of(result), StartsWith("The sampling has NOT CONVERGED") &&
                                    !Contains("agree") && Contains("Warning: far°"));
    std::istringstream lines(summarise(result));
    std::ptrdiff_t widest = 0;
    for (std::string line; std::getline(lines, line);) {
        widest = std::max(widest, std::ranges::count_if(line, [](unsigned char byte) {
                              return (byte & 0xC0) != 0x80;
                          }));
    }
    CHECK(widest <= 100);
    CHECK(widest > 95);
}

TEST_CASE("each sample's numbers reach their own columns, and the report's bins") {
    PosteriorSample result = sure_lid();
    Draw draw{.run = 2,
              .fabrics = {{0, 35}, {35, 75, {-0.04, -0.06, -0.07}, {Degrees(30), Degrees(10)}}},
              .slices = {{35, 75}},
              .moho = 35,
              .sensor = {.misorientation = Degrees(-3)},
              .chi2 = 17};
    draw.slices[0].parts[7] = -0.042;  // Gs, which is fast at 135°
    result.draws = {draw, draw};
    result.prior_draws = {{}};
    const Scratch scratch;
    write_sample(scratch, result);

    CHECK_THAT(text_of(scratch / "a/samples.csv"),
               EndsWith("\n2,2,crust,0,35,0,0,0,,,35,-3,0,0,1,17\n"
                        "2,2,lid,35,75,-0.04,-0.06,-0.07,30,10,35,-3,0,0,1,17\n"));
    CHECK(records_in(text_of(scratch / "a/sample_profiles.csv")).at(1).at("Gs") == "-0.042");
    CHECK_THAT(text_of(scratch / "a/profile.csv"),
               StartsWith("top,bottom,parameter,value,sigma,q025,q16,q50,q84,q975,prior_sigma\n") &&
                   Contains("\n50,100,Gc,0.03,0.004,0.022,0.026,0.03,0.034,0.038,0.01\n"));
    CHECK_THAT(text_of(scratch / "a/fabrics.csv"),
               Contains("\ncrust,crust,0.55,0.5,,,,0,top,,,,,,,,\n") &&
                   Contains("\nlid,mantle,1,0.5,fast,1,0.95,100,plunge,20,5,10,15,20,25,30,18\n"));
    const nlohmann::json summary = summary_in(scratch / "a");
    CHECK(summary["crust_fabric_probability"] == 0.55);
    CHECK(summary["fabrics"][1]["trend"]["q16"] == 345);
    CHECK(summary["station"]["gain"]["from_prior"] == true);

    // The slice fills half of 50–100 km, so G is 2.1 % there: in bin 10 of 0.2 %.
    CHECK_THAT(text_of(scratch / "a/report.html"),
               Contains("posterior,G,50,100,0.002,2,0,0,0,0,0,0,0,0,0,0,2,0,") &&
                   Contains("prior,G,50,100,0.002,1,1,0,") &&
                   Contains(fmt::format("posterior,G_direction,50,100,5,2,{},2,0,",
                                        fmt::join(std::vector(27, 0), ","))));
}

}  // namespace anisopol::test
