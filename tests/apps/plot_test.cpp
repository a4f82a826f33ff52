#include "anisopol/io/figures.hpp"
#include "support/browser.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

const std::string plotted_model = " $SOURCE/examples/dipping/truth.csv ";

}  // namespace

TEST_CASE("the plot flag draws each command's figures, and leaves its table as it was") {
    const auto [command, figures] = GENERATE(table<std::string, std::string>({
        {"forward" + plotted_model + "--periods 20,40 --mode 0,9 --observables velocity",
         "azimuth dispersion"},
        {"kernels ak135 --periods 30,60 --observables love_vertical --parameters G",
         "kernels-love_vertical"},
        {"harmonics $SOURCE/tests/reference/dipping.noisy.csv --observables love_vertical",
         "harmonics-love_vertical data-love_vertical coverage symmetry"},
        {"orbit" + plotted_model + "--periods 40 --points 8",
         "orbit-rayleigh-0-40s-0km orbit-love-0-40s-0km"},
        {"medium" + plotted_model + "--sets love", "media speeds-2-35km-60 hemisphere-2-35km"},
    }));
    const Scratch scratch;
    const auto outcome = scratch.run("anisopol " + command + " --threads 2 --plot a.html");
    REQUIRE(outcome.status == 0);
    CHECK(outcome.out == scratch.run("anisopol " + command).out);
    CHECK(scratch.run("anisopol " + command + " --threads 1 --plot b.html && cmp a.html b.html")
              .status == 0);
    check_page(scratch, "a.html", figures);
}

TEST_CASE("a caller can put several tables on one page") {
    const Scratch scratch;
    const auto printed = [&](const std::string& command, const std::string& flags) {
        return scratch.run("anisopol " + command + plotted_model + "--periods 30,60 " + flags).out;
    };
    using Kind = PlotTable::Kind;
    const std::vector<PlotTable> tables{
        {Kind::harmonics, printed("forward", "--harmonics --observables love_tilt")},
        {Kind::eigenfunctions, printed("forward", "--eigenfunctions")},
        {Kind::kernels,
         printed("kernels",
                 "--theory exact --layers model --observables rayleigh_hv --parameters c11")},
        {Kind::tanimoto_terms, printed("kernels", "--terms")}};
    scratch.write("a.html", format_plots("mine", tables));
    check_page(scratch, "a.html",
               "harmonics-love_tilt eigenfunctions-rayleigh-0-0 eigenfunctions-love-0-0 "
               "kernels-rayleigh_hv terms-0");
    CHECK_THROWS_WITH(format_plots("", std::array{tables[0], tables[0]}), Contains("only one"));
    CHECK_THROWS_WITH(format_plots("", std::array{PlotTable{Kind::orbits, tables[0].text}}),
                      Contains("needs the column wave"));
    const PlotTable vast{Kind::harmonics, tables[0].text + std::string(500'000, '\n')};
    CHECK_THROWS_WITH(format_plots("", {&vast, 1}), Contains("over the limit"));
}

TEST_CASE("measure shows the chosen event, and what the station kept") {
    const Scratch scratch;
    const std::string command = "anisopol measure records --periods 30,60 --plot a.html --force ";
    REQUIRE(scratch.run("anisopol synthesise" + plotted_model + "--count 3 --out records").status ==
            0);
    const std::string last = records_in(scratch.run(command).out).back().at("event");
    REQUIRE(scratch.run(command + "--plot-event " + last).status == 0);
    const Visit visit = check_page(
        scratch, "a.html",
        "events coverage seismograms trains orbits kept data-rayleigh_hv data-rayleigh_tilt "
        "data-rayleigh_transverse data-rayleigh_transverse_quadrature data-love_vertical "
        "data-love_tilt data-love_radial data-love_radial_quadrature");
    CHECK_THAT(visit.text, Contains(last + " at XX.SYN") && Contains("from 3 of 3 events") &&
                               Contains("60 s: Love kept, Rayleigh kept"));
    const auto unknown = scratch.run(command + "--plot-event nowhere");
    CHECK(unknown.status == 2);
    CHECK_THAT(unknown.err, Contains("no event \"nowhere\""));
}

TEST_CASE("the map of events has each at its distance and back-azimuth, kept or rejected") {
    StationMeasurements result{"A", {}, 4, {{30}}, {}, {}, {}, {}, {}, {}};
    const auto at = [](double latitude, double longitude) {
        return Location{Degrees(latitude), Degrees(longitude)};
    };
    result.catalogue = {{"east", 0, at(0, 45)},
                        {"south", 1, at(-80, 0)},
                        {"west", 2, at(0, -30)},
                        {"unseen", 3, at(10, 10)}};
    result.measurements = {{.series = {Observable::love_vertical, 0, 30},
                            .azimuth = Azimuth::from_backazimuth(Degrees(90)),
                            .value = 0.1,
                            .sigma = 0.1,
                            .event = "east"}};
    result.rejections = {{"south", "depth", "too deep"},
                         {"west", "snr", "too weak", 30},
                         {"unseen", "no_record", "no file"}};
    const Scratch scratch;
    scratch.write("a.html", format_plots(result));
    const Visit visit = check_page(
        scratch, "a.html", "events coverage kept data-love_vertical",
        "{dots: eventMapFigure(readPage(), 400).panels[0].layers.slice(3, 5).map(one => one.rows), "
        "pole: seenFrom({longitude: 10, latitude: 50}, {longitude: 77, latitude: 90})}");
    CHECK_THAT(visit.text, Contains("Kept: 1") && Contains("Rejected: 2") &&
                               Contains("Left out: 1 event with no record"));
    // The rim is at 90°. The Earth's flattening moves an event by under half a degree.
    const nlohmann::json &lost = visit.answer["dots"][0], &kept = visit.answer["dots"][1];
    CHECK_THAT(90 * kept[0]["x"].get<double>(), WithinAbs(45, 0.5));
    CHECK_THAT(90 * lost[0]["y"].get<double>(), WithinAbs(-80, 0.5));
    CHECK_THAT(90 * lost[1]["x"].get<double>(), WithinAbs(-30, 0.5));
    CHECK_THAT(visit.answer["pole"]["distance"].get<double>(), WithinAbs(40, 1e-9));
    CHECK_THAT(visit.answer["pole"]["bearing"].get<double>(), WithinAbs(0, 1e-9));
}

TEST_CASE("an event that fails at each period in turn counts among the rejected") {
    StationMeasurements result{"A", {}, 3, {{30, 60}}, {}, {}, {}, {}, {}, {}};
    CHECK_THAT(summarise(result), Contains("Rejected events: none."));
    result.measurements = {{.series = {Observable::love_vertical, 0, 30},
                            .azimuth = Azimuth(),
                            .value = 0.1,
                            .sigma = 0.1,
                            .event = "kept"}};
    result.rejections = {
        {"kept", "snr", "", 60}, {"weak", "snr", "", 30}, {"weak", "misfit", "", 60}};
    CHECK_THAT(summarise(result), Contains("Rejected events: 1, which failed at every period.\n"
                                           "Rejected periods or parts of them: misfit 1, snr 2."));
    result.rejections.push_back({"deep", "depth", ""});
    CHECK_THAT(summarise(result),
               Contains("Rejected events: 2 (depth 1, and 1 that failed at every period)."));
}

TEST_CASE("a drawn kernel jumps at a discontinuity, whichever depths are asked for") {
    const auto [flags, figure, rows] = GENERATE(table<std::string, std::string, std::string>({
        {"--observables love_phase_velocity --parameters vs", "kernels-love_phase_velocity",
         "kernelFigures(readPage().table('kernels'))[0]"},
        {"--terms", "terms-0", "tanimotoFigures(readPage().table('tanimoto_terms'))[0]"},
    }));
    const Scratch scratch;
    const std::string command =
        "anisopol kernels" + plotted_model + "--periods 30 --depths 10,30,50 " + flags;
    const auto outcome = scratch.run(command + " --plot a.html");
    CHECK(outcome.out == scratch.run(command).out);
    const nlohmann::json path =
        check_page(scratch, "a.html", figure, rows + ".panels[0].layers[1].rows").answer;
    // The Moho of this model is at 35 km.
    CHECK_THAT(path[2]["y"].get<double>(), WithinAbs(35, 1e-4));
    CHECK(path[3]["y"] == 35);
    CHECK(path[4]["y"] == 50);
    CHECK_THAT(path[2]["x"].get<double>(), !WithinRel(path[3]["x"].get<double>(), 0.05));
}

TEST_CASE("the names of a station and an event stay text in a saved figure") {
    const std::string name = "</text><script>console.log(1)</script>&\x01";
    StationMeasurements result{name, {}, 1,  {{30}}, {}, {{name, "depth", "too deep"}},
                               {},   {}, {}, {}};
    result.shown = {{name, 0, {}}, EventTrains{{}, {0, 1, Eigen::MatrixX3d::Identity(9, 3)}}};
    const Scratch scratch;
    scratch.write("a.html", format_plots(result));
    const Visit visit =
        check_page(scratch, "a.html", "seismograms kept", "(await savedFile('seismograms')).text");
    CHECK_THAT(visit.answer.get<std::string>(), Contains("&lt;/text&gt;&lt;script&gt;") &&
                                                    !Contains("<script") && !Contains("\x01"));
    CHECK_THAT(visit.text, Contains("was rejected (depth): too deep"));
}

TEST_CASE("a plot that cannot be made is refused before anything is written") {
    const auto [command, cause] = GENERATE(table<std::string, std::string>({
        {"forward prem --periods 20 --plot a.svg", "must end in .html"},
        {"forward prem --periods 20 --plot mine.html", "already exists"},
        {"forward prem --periods 20 --plot a.html --out ./a.html", "name the same file"},
        {"orbit prem --periods 20 --switches --plot a.html", "cannot be used with"},
        {"measure records --periods 20 --plot-event x", "needs --plot"},
        {"resolution --model prem --periods 20 --truth prem --out a", "unknown flag --truth"},
    }));
    const Scratch scratch;
    scratch.write("mine.html", "mine");
    const auto outcome = scratch.run("anisopol " + command);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(cause));
    CHECK(outcome.out.empty());
    CHECK(scratch.run("ls && cat mine.html").out == "mine.html\nmine");
}

}  // namespace anisopol::test
