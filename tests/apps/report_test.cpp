#include "support/browser.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

const std::string small_plan =
    " --model $SOURCE/examples/station/reference.csv --layers 0,35,100 --parameters G "
    "--theory first-order --observables love_vertical,rayleigh_phase_velocity ";
const std::string small_data =
    "anisopol simulate $SOURCE/examples/station/truth.csv --periods 20,40 --azimuths 0:345:15 "
    "--observables love_vertical,rayleigh_phase_velocity --out data.csv && ";

}  // namespace

TEST_CASE("the station example's report gives the verdict, every figure and the record") {
    const Scratch scratch;
    REQUIRE(scratch.run("$SOURCE/examples/station/run.sh").status == 0);
    const Visit visit = check_page(
        scratch, "inverted/report.html",
        "fabric-G fit fabric-B fabric-H fabric-E data-rayleigh_phase_velocity data-rayleigh_hv "
        "data-love_phase_velocity data-love_vertical splitting coverage symmetry residuals "
        "kernels-G "
        "kernels-B kernels-H kernels-E averaging-kernels trade-off",
        "{fall: heightOfLabel('fabric-G', '200') - heightOfLabel('fabric-G', '0'), "
        "saved: await savedFile('fabric-G')}");
    CHECK_THAT(visit.text, StartsWith("Inversion: data.csv\n\nAnisotropy is detected. "
                                      "The model explains the data.\n\nAnisotropy: det"));
    CHECK_THAT(visit.text, Contains("Clearest fabric: G/L = ") && Contains("prior_sigma = 0.05") &&
                               Contains(scratch.run("sha256sum data.csv").out.substr(0, 64)));
    CHECK(visit.opening["figures"] == "fabric-G fit");
    CHECK(visit.opening["height"].get<double>() < 768);
    CHECK_THAT(visit.opening["text"].get<std::string>(),
               Contains("Clearest fabric") && Contains("All 1296 data") && !Contains("For SKS"));
    CHECK(visit.answer["fall"].get<double>() > 200);
    CHECK(visit.answer["saved"]["name"] == "fabric-G.svg");
    CHECK_THAT(visit.answer["saved"]["text"].get<std::string>(),
               StartsWith("<?xml") && Contains("xmlns=\"http://www.w3.org/2000/svg\"") &&
                   Contains(">Depth (km)<") && Contains(">G/L (%)<") && Contains(">Truth<"));
}

TEST_CASE("a dipping axis gets a stereonet, and harmonic data their own figures") {
    const Scratch scratch;
    REQUIRE(scratch
                .run("anisopol simulate $SOURCE/examples/dipping/truth.csv --periods 20,30,45,70 "
                     "--observables rayleigh_phase_velocity,love_phase_velocity --velocity-sigma "
                     "0.002 --out data.csv && anisopol harmonics data.csv --out h.csv && "
                     "anisopol invert $SOURCE/examples/dipping/run.toml --data h.csv --out a "
                     "--theory first-order --truth $SOURCE/examples/dipping/truth.csv")
                .status == 0);
    const Visit visit = check_page(
        scratch, "a/report.html",
        "fabric fit fabric-hexagonal stereonet harmonics-rayleigh_phase_velocity "
        "harmonics-love_phase_velocity splitting residuals kernels-gamma kernels-epsilon "
        "kernels-delta_tilde averaging-kernels trade-off",
        "{east: onStereonet({trend: 90, plunge: 30}), "
        "across: spansOn({domain: [0, 180], turn: 180}, 175, 10), "
        "joined: pathsOn({domain: [0, 180], turn: 180}, [{x: 1, y: 175}, {x: 2, y: 5}]), "
        "flipped: pathsOn({domain: [0, 180], turn: 180}, [{x: 1, y: 10}, {x: 2, y: 100}]), "
        "ticks: [180, 90, 360, 120].map(turn => directionAxis(turn).ticks.join(' ')), "
        "places: [placesOn(directionAxis(90), -10), placesOn(directionAxis(180), 180)]}");
    CHECK(visit.opening["height"].get<double>() < 768);
    CHECK_THAT(visit.text,
               Contains("Fits as well") && Contains("the errors describe only the best"));
    CHECK_THAT(visit.answer["east"]["x"].get<double>(), WithinAbs(std::sqrt(0.5), 1e-12));
    CHECK(visit.answer["across"].dump() == "[[0,5],[165,180]]");
    CHECK(visit.answer["joined"].dump() ==
          R"([[{"x":1,"y":175},{"x":2,"y":185}],[{"x":1,"y":-5},{"x":2,"y":5}]])");
    CHECK(visit.answer["flipped"].dump() == R"([[{"x":1,"y":10}],[{"x":2,"y":100}]])");
    const std::string half = "0 30 60 90 120 150 180", whole = "0 90 180 270 360";
    CHECK(visit.answer["ticks"] == std::vector{half, half, whole, whole});
    CHECK(visit.answer["places"].dump() == "[[80,170],[0]]");
}

TEST_CASE("the reports of resolution and of each kind of recovery draw their figures") {
    const auto [command, figures, verdict] = GENERATE(table<std::string, std::string, std::string>({
        {"resolution", "unknowns contributions kernels-G averaging-kernels trade-off",
         "of 4 unknowns."},
        {"recover --trials 3 --truth $SOURCE/examples/station/truth.csv", "fabric-G parts honesty",
         "Over 3 trials"},
        {"recover --no-noise --spike", "spikes honesty", "Over 4 trials"},
    }));
    const Scratch scratch;
    REQUIRE(scratch.run("anisopol " + command + small_plan + "--periods 20,40 --out a").status ==
            0);
    const std::string text = check_page(scratch, "a/report.html", figures).text;
    CHECK_THAT(text.substr(0, text.find("Record")), Contains(verdict));
}

TEST_CASE("the names of files and events stay text in a report, and in its tables") {
    const Scratch scratch;
    const std::string name = "<img src=x onerror=console.log(1)><!--<script>&amp;\"\xff.csv";
    std::string table = "observable,period,backazimuth,value,sigma,event\n";
    for (int i = 0; i < 12; ++i) {
        table += fmt::format("love_vertical,40,{},0.0{},0.05,=1+{}</script>\n", 30 * i, i % 5, i);
    }
    scratch.write(name, table);
    REQUIRE(scratch.run("anisopol invert" + small_plan + "--data ./*.csv --out a").status == 0);
    const Visit visit = check_page(
        scratch, "a/report.html",
        "fabric-G fit data-love_vertical splitting coverage symmetry residuals kernels-G "
        "averaging-kernels trade-off",
        "[document.images.length, readPage().table('fit')[0].event]");
    CHECK_THAT(visit.text, Contains("Inversion: " + name.substr(0, name.find('\xff'))));
    CHECK(visit.answer.dump() == R"([0,"=1+0</script>"])");
    CHECK(records_in(text_of(scratch / "a/fit.csv")).at(0).at("event") == "'=1+0</script>");
    CHECK(nlohmann::json::accept(text_of(scratch / "a/summary.json")));
}

TEST_CASE("the browser test notices a request, an error and a figure that is not drawn") {
    const Scratch scratch;
    REQUIRE(scratch.run("anisopol forward ak135 --periods 20,40 --plot a.html").status == 0);
    std::string page = text_of(scratch / "a.html");
    page.insert(page.rfind("showPage();"), "figureSvg = () => { throw new Error('no ink'); };");
    page.insert(page.find("<noscript>"), "<img src='missing.png'>");
    scratch.write("a.html", page);
    const Visit visit = visit_page(scratch, "a.html");
    CHECK(visit.requests > 0);
    CHECK(visit.console.size() >= 2);
    CHECK(visit.faults == std::vector<std::string>{"dispersion"});
    CHECK_THAT(visit.text, Contains("could not be drawn: no ink"));
}

TEST_CASE("the no-report flag leaves the report out, and removes that of an earlier result") {
    const Scratch scratch;
    const std::string command = "anisopol invert" + small_plan + "--data data.csv --out a ";
    REQUIRE(scratch.run(small_data + command).status == 0);
    const std::string profile = text_of(scratch / "a/profile.csv");
    CHECK(fs::exists(scratch / "a/report.html"));
    REQUIRE(
        scratch.run(command + "--no-report --force && anisopol invert a/run.toml --out b").status ==
        0);
    CHECK_FALSE(fs::exists(scratch / "a/report.html"));
    CHECK_FALSE(fs::exists(scratch / "b/report.html"));
    CHECK(text_of(scratch / "b/profile.csv") == profile);
}

TEST_CASE("the report of 9,000 real data is under 5 MB, and says that they break the symmetry") {
    const std::optional<fs::path> data = external_data();
    if (!data) {
        return;
    }
    const Scratch scratch;
    REQUIRE(scratch
                .run(fmt::format("anisopol invert --model ak135 --theory first-order --out a "
                                 "--data '{}/gimel/polarization.csv'",
                                 data->string()))
                .status == 0);
    CHECK(fs::file_size(scratch / "a/report.html") < 5'000'000);
    const Visit visit = visit_page(scratch, "a/report.html");
    CHECK(visit.console.size() + visit.faults.size() == 0);
    CHECK(std::ranges::count(visit.figures, ' ') == 27);
    CHECK_THAT(visit.text, Contains("The data break the 180° symmetry"));
}

}  // namespace anisopol::test
