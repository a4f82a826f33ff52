#include "io/src/results/page.hpp"
#include "support/browser.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

const std::string data_to_draw =
    "anisopol simulate $SOURCE/examples/station/truth.csv --periods 20,40 --azimuths 0:345:15 "
    "--observables love_vertical,rayleigh_phase_velocity --out data.csv && ";
const std::string settings_to_draw =
    " --model $SOURCE/examples/station/reference.csv --layers 0,35,100 --parameters G "
    "--theory first-order ";
const std::string page_to_draw = "anisopol forward ak135 --periods 20,40 --plot a.html >table.csv";

/// The names that `captions.txt` lists, in its order and without their ending.
std::string captioned_figures(const Scratch& scratch, const std::string& folder) {
    const std::string names =
        scratch.run("sed -n 's/\\.svg$//p' " + folder + "/captions.txt | xargs").out;
    return names.substr(0, names.find('\n'));
}

/// What an SVG file says, without where it says it.
std::string words_of_svg(const std::string& svg) {
    std::string words;
    for (std::size_t end = 0; (end = svg.find("</text>", end + 1)) != std::string::npos;) {
        const std::size_t start = svg.rfind('>', end), tag = svg.rfind('<', start);
        const bool is_hidden =
            svg.substr(tag, start - tag).find(" opacity=\"0\"") != std::string::npos;
        words += is_hidden ? "" : svg.substr(start, end - start);
    }
    return words;
}

}  // namespace

TEST_CASE("figures writes what the report shows, with the labels that a browser gives") {
    const Scratch scratch;
    REQUIRE(scratch
                .run(data_to_draw + "anisopol invert" + settings_to_draw +
                     "--data data.csv --out result")
                .status == 0);
    const std::string help = scratch.run("anisopol figures --help").out;
    CHECK_THAT(help, Contains("Node.js"));
    REQUIRE(scratch.run(help.substr(help.rfind("  anisopol figures"))).status == 0);
    const Visit visit =
        check_page(scratch, "result/report.html", captioned_figures(scratch, "figures"),
                   "(await savedFile('fabric-G')).text");
    const std::string svg = text_of(scratch / "figures/fabric-G.svg");
    CHECK_THAT(svg, StartsWith("<?xml") && Contains("xmlns=\"http://www.w3.org/2000/svg\""));
    CHECK_THAT(words_of_svg(svg), Contains(">0>30>60>90>120>150>180>Fast direction"));
    CHECK(words_of_svg(svg) == words_of_svg(visit.answer.get<std::string>()));
    CHECK_THAT(text_of(scratch / "figures/captions.txt"),
               StartsWith("fabric-G.svg\nStrength and direction of G. "));
    CHECK(scratch.run("anisopol figures result/report.html --out again && diff -r figures again")
              .status == 0);

    scratch.write("figures/fit.svg", "mine");
    const auto refused = scratch.run(
        "rm figures/captions.txt figures/fabric-G.svg; anisopol figures result --out figures");
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, Contains("fit.svg: already exists"));
    CHECK_FALSE(fs::exists(scratch / "figures/fabric-G.svg"));
    CHECK(scratch.run("anisopol figures result --out figures --force && diff -r figures again")
              .status == 0);
}

TEST_CASE("a result of the first release, which has no report, gives the figures of its tables") {
    const Scratch scratch;
    const auto outcome = scratch.run("anisopol figures $SOURCE/tests/released/result --out a");
    REQUIRE(outcome.status == 0);
    CHECK_THAT(outcome.err, Contains("has no report.html"));
    CHECK(captioned_figures(scratch, "a") ==
          "fabric-G fit fabric-E data-rayleigh_phase_velocity data-love_vertical coverage symmetry "
          "residuals");
    CHECK(scratch.run("grep -l 'NaN\\|undefined' a/*").out.empty());
}

TEST_CASE("every kind of result gives figures without its report") {
    const auto [command, figures] = GENERATE(table<std::string, std::string>({
        {"invert" + settings_to_draw + "--data h.csv",
         "fabric-G fit harmonics-rayleigh_phase_velocity residuals"},
        {"resolution" + settings_to_draw + "--data h.csv", "unknowns contributions trade-off"},
        {"recover --trials 3 --truth $SOURCE/examples/station/truth.csv" + settings_to_draw +
             "--data h.csv",
         "fabric-G parts honesty"},
        {"sample --model $SOURCE/examples/station/reference.csv --theory first-order --samples 200 "
         "--data h.csv",
         "fabric fit background harmonics-rayleigh_phase_velocity residuals"},
    }));
    const Scratch scratch;
    scratch.run(data_to_draw +
                "anisopol harmonics data.csv --observables rayleigh_phase_velocity --out h.csv && "
                "anisopol " +
                command + " --no-report --out result");
    const auto outcome = scratch.run("anisopol figures result --out a");
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    CHECK(captioned_figures(scratch, "a") == figures);
    CHECK(scratch.run("grep -l 'NaN\\|undefined' a/*").out.empty());
}

TEST_CASE("figures runs none of a page's scripts, and writes only within its folder") {
    const Scratch scratch;
    std::string page = detail::format_page(
        "tables", "');process.exit(7);//",
        {{"tanimoto_terms.csv",
          "mode,period,term,depth,value\n/../../x,20,L_0,0,1\n/../../x,20,L_0,9,2\n"}});
    page.insert(page.rfind("showPage();"), "require('fs').writeFileSync('ran', '');");
    scratch.write("a.html", page);
    REQUIRE(scratch.run("anisopol figures a.html --out a").status == 0);
    CHECK(scratch.run("ls . a | xargs").out == ".: a a.html a: captions.txt terms-_.._.._x.svg\n");
}

TEST_CASE("figures says what is missing or wrong, and writes nothing") {
    const auto [command, cause] = GENERATE(table<std::string, std::string>({
        {"program=$(command -v anisopol); PATH=$PWD $program figures a.html",
         "need Node.js 18 or later, and it is not on the PATH; install"},
        {"anisopol figures a.html --node ./absent", "./absent cannot be run"},
        {"anisopol figures a.html --node ./old", "gives its version as \"v12.22.1\""},
        {"anisopol figures a.html --node ./broken", "and said: no memory"},
        {"anisopol figures absent.html", "absent.html: cannot be opened"},
        {"anisopol figures table.csv", "table.csv: is not a page of anisopol"},
        {"anisopol figures cut.html", "cut.html: the data of this page are cut short"},
        {"anisopol figures .", "has no summary.json"},
        {"echo '[' >summary.json; anisopol figures .", "summary.json: is damaged"},
        {"echo '{\"format_version\": 99}' >summary.json; anisopol figures .",
         "format_version is 99"},
        {"sed 's/\"kind\":\"tables\"/\"kind\":\"new\"/' a.html >b.html; anisopol figures b.html",
         "no page of the kind \"new\""},
        {"anisopol figures a.html --map-depths 50", "is not the folder of a network"},
    }));
    const Scratch scratch;
    scratch.write("old", "#!/bin/sh\necho v12.22.1\n");
    scratch.write("broken", "#!/bin/sh\necho v22.0.0; echo no memory >&2; exit 1\n");
    REQUIRE(scratch.run(page_to_draw + " && chmod +x old broken").status == 0);
    const std::string page = text_of(scratch / "a.html");
    scratch.write("cut.html", page.substr(0, page.find("predictions.csv")));
    const auto outcome = scratch.run(command + " --out a");
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(cause));
    CHECK_FALSE(fs::exists(scratch / "a"));
}

}  // namespace anisopol::test
