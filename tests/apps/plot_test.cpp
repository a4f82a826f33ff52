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
        "seismograms trains orbits kept coverage data-rayleigh_hv data-rayleigh_tilt "
        "data-rayleigh_transverse data-rayleigh_transverse_quadrature data-love_vertical "
        "data-love_tilt data-love_radial data-love_radial_quadrature");
    CHECK_THAT(visit.text, Contains(last + " at XX.SYN") && Contains("from 3 of 3 events") &&
                               Contains("60 s: Love kept, Rayleigh kept"));
    const auto unknown = scratch.run(command + "--plot-event nowhere");
    CHECK(unknown.status == 2);
    CHECK_THAT(unknown.err, Contains("no event \"nowhere\""));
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
