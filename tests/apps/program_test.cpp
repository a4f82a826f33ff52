#include "support/common.hpp"
#include "support/runs.hpp"

namespace anisopol::test {

TEST_CASE("forward prints ten digits, and keeps the row of a mode that does not exist") {
    const Scratch scratch;
    const auto outcome = scratch.run(
        "anisopol forward $SOURCE/tests/reference/halfspace.model.csv --periods 10 --azimuths -30 "
        "--observables rayleigh_phase_velocity --mode 0,3");
    REQUIRE(outcome.status == 0);
    CHECK_THAT(outcome.out, Matches("observable,mode,period,azimuth,value,status\n"
                                    "rayleigh_phase_velocity,0,10,-30,\\d\\.\\d{8,9},ok\n"
                                    "rayleigh_phase_velocity,3,10,-30,,absent\n"));
}

TEST_CASE("two-mode theory says what it lacks") {
    const Scratch scratch;
    const auto outcome = scratch.run("anisopol forward ak135 --periods 30 --theory two-mode");
    CHECK(records_in(outcome.out).size() == 10);
    CHECK_THAT(outcome.err, Contains("no term for rayleigh_hv"));
}

TEST_CASE("kernels by depth, by layer and by azimuth are one function") {
    const Scratch scratch;
    const auto rows = [&](const std::string& flags) {
        return records_in(
            scratch.run("anisopol kernels ak135 --periods 40 --observables love_vertical " + flags)
                .out);
    };
    const TableRow layer = rows("--parameters G --layers 40,41").at(0);
    CHECK(layer.at("parameter") == "Gc");
    CHECK_THAT(rows("--parameters G --depths 40.5").at(0).number("sin"),
               WithinRel(layer.number("sin"), 1e-3));
    CHECK_THAT(
        rows("--parameters G --layers 40,41 --theory exact --azimuth 15").at(0).number("kernel"),
        WithinRel(layer.number("sin") / 2, 1e-8));
    CHECK(rows("--parameters constants --depths 5 --theory exact").size() == 22);
    CHECK(rows("--parameters c11 --depths 5").size() == 3);
}

TEST_CASE("bad input exits with 2 and one line that names the cause") {
    const auto [command, cause] = GENERATE(table<std::string, std::string>({
        {"forwrad", "did you mean \"forward\""},
        {"forward prem --period 20", "did you mean \"--periods\""},
        {"forward prem", "--periods is required"},
        {"forward prem --periods 20 30", "unexpected word \"30\""},
        {"forward prem --periods nan", "periods has \"nan\""},
        {"forward prem --periods 20 --mode -1", "mode is \"-1\""},
        {"forward prem --periods 20 --threads -1", "--threads is \"-1\""},
        {"forward prem --periods 20 --periods 30", "given twice"},
        {"forward prem --periods 20 --theory two-mode --observables rayleigh_hv", "no term"},
        {"forward prem --periods 20 >/dev/full", "cannot be written"},
        {"kernels prem --periods 20 --parameters hexagonal", "without an axis"},
        {"invert --model prem --out x", "no data"},
        {"invert --model prem --data missing.csv --out x", "missing.csv: cannot be opened"},
        {"invert" + dipping_flags + "--out /dev/null/x", "cannot be written"},
        {"recover --model prem --periods 30 --spike --checkerboard --out x", "cannot be used with"},
        {"medium prem --depths 3500", "ends at its core"},
        {"simulate prem --periods 30 --tilt-direction 40", "--tilt-direction needs --tilt"},
    }));
    const Scratch scratch;
    const auto outcome = scratch.run("anisopol " + command);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(cause));
    CHECK(outcome.out.empty());
    CHECK_FALSE(fs::exists(scratch / "x"));
}

TEST_CASE("the example in each command's help runs") {
    const Scratch scratch;
    scratch.write("truth.csv", text_of(source_file("examples/station/truth.csv")));
    for (const std::string command : {"forward", "kernels", "simulate", "harmonics", "invert",
                                      "resolution", "recover", "synthesise", "inspect"}) {
        const std::string help = scratch.run("anisopol " + command + " --help").out;
        const std::size_t example = help.find("  anisopol " + command, help.find("Example:"));
        REQUIRE(example != std::string::npos);
        CHECK(scratch.run(help.substr(example)).status == 0);
    }
}

TEST_CASE("a result holds its files, and its run file repeats it on one thread or two") {
    const Scratch scratch;
    REQUIRE(
        scratch
            .run(
                "anisopol invert" + dipping_flags +
                "--parameters hexagonal --prior-sigma 1 --bootstrap 4 --seed 9 --threads 2 --out a")
            .status == 0);
    REQUIRE(scratch.run("anisopol invert a/run.toml --threads 1 --out b && diff -r a b").status ==
            0);
    const nlohmann::json summary = summary_in(scratch / "a");
    CHECK(summary["format_version"] == 1);
    CHECK(summary["converged"] == true);
    CHECK(summary["settings"]["seed"] == 9);
    CHECK(summary["inputs"][0]["sha256"] ==
          scratch.run("sha256sum $SOURCE/tests/reference/dipping.start.csv").out.substr(0, 64));

    // The fitted model, through `forward`, gives the predictions but for the free constant.
    const std::vector<TableRow> fit = records_in(text_of(scratch / "a/fit.csv"));
    const Model model = read_model(scratch / "a/model.csv");
    std::map<std::string, double> constants;
    double chi2 = 0;
    for (const TableRow& row : fit) {
        chi2 += std::pow(row.number("normalised_residual"), 2) / static_cast<double>(fit.size());
        if (row.at("period") == "28") {
            const Series series{parse_observable(row.at("observable")), 0, 28};
            const double offset = row.number("predicted") -
                                  value_of(predict_one(model, series, row.number("azimuth")).value);
            CHECK_THAT(
                offset,
                WithinAbs(constants.try_emplace(row.at("observable"), offset).first->second, 1e-8));
        }
    }
    CHECK_THAT(chi2, WithinRel(summary["chi2_per_datum"].get<double>(), 1e-8));
}

TEST_CASE("a repeated run takes a new model's own shape, and notices changed data") {
    const Scratch scratch;
    REQUIRE(scratch
                .run("anisopol simulate ak135 --periods 30,90 --observables love_phase_velocity "
                     "--no-noise --out d.csv && anisopol invert --data d.csv --layers 35,220 "
                     "--model $SOURCE/examples/station/reference.csv --parameters vs --out a")
                .status == 0);
    const auto same = scratch.run("anisopol invert a/run.toml --model ak135 --out b");
    CHECK_THAT(same.err, !Contains("has changed"));
    CHECK(summary_in(scratch / "a")["earth"] == "flat");
    CHECK(summary_in(scratch / "b")["earth"] == "spherical");
    CHECK_THAT(records_in(text_of(scratch / "b/profile.csv")).at(0).number("value"),
               WithinAbs(0, 1e-6));

    CHECK_THAT(scratch.run("sed -i '$d' d.csv && anisopol invert b/run.toml --quiet --out c").err,
               Contains("d.csv: has changed since"));
    CHECK_THAT(summary_in(scratch / "c")["warnings"].dump(), Contains("has changed since"));
}

TEST_CASE("a dash is standard input") {
    const Scratch scratch;
    const std::string model = "$SOURCE/examples/station/truth.csv";
    const auto piped = scratch.run("cat " + model + " | anisopol forward - --periods 30");
    CHECK(piped.status == 0);
    CHECK(piped.out == scratch.run("anisopol forward " + model + " --periods 30").out);
    CHECK(scratch
              .run("anisopol simulate " + model +
                   " --periods 30 | anisopol invert --data - --model " + model +
                   " --theory first-order --out a && anisopol invert a/run.toml --out b && "
                   "cmp a/profile.csv b/profile.csv")
              .status == 0);
}

TEST_CASE("a wild datum, a strained prior and a setting without effect are named") {
    const Scratch scratch;
    scratch.write(
        "wild.csv",
        "observable,period,backazimuth,value,sigma,event\nlove_vertical,28,45,-9,0.02,Q7\n");
    const auto wild =
        scratch.run(quick_invert + "--data wild.csv --prior-sigma 0.1,vs=0.05 --out a");
    CHECK_THAT(wild.out, Contains("1 of the data is over 20 sigma") &&
                             Contains("back-azimuth 45°, event Q7") &&
                             !Contains("times its prior"));
    CHECK_THAT(wild.err, Contains("vs is not free"));
    CHECK_THAT(
        scratch.run(quick_invert + "--parameters G --prior-sigma 0.002 --no-path-errors --out b")
            .out,
        Contains("times its prior error"));
}

TEST_CASE("recovery trials give identical files on one thread or two") {
    const Scratch scratch;
    const std::string command =
        "anisopol recover" + dipping_flags + "--pattern prior --trials 6 --parameters G,J ";
    CHECK(scratch
              .run(command + "--threads 1 --out a && " + command +
                   "--threads 2 --out b && diff -r a b")
              .status == 0);
    CHECK(
        scratch.run(command + "--seed 2 --out c && cmp -s a/recovery.csv c/recovery.csv").status ==
        1);
}

TEST_CASE("a fit that does not converge is written, marked, and exits with 3") {
    const Scratch scratch;
    const auto outcome = scratch.run("anisopol invert" + dipping_flags +
                                     "--prior-sigma 1 --max-iterations 1 --out a");
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.out, Contains("NOT CONVERGED"));
    CHECK(summary_in(scratch / "a")["converged"] == false);
}

TEST_CASE("harmonics from the program invert as the events do") {
    const Scratch scratch;
    const std::string settings = "--parameters G,J --no-robust --no-path-errors ";
    REQUIRE(scratch
                .run(quick_invert + settings +
                     "--out a && anisopol harmonics --no-robust --no-path-errors "
                     "$SOURCE/tests/reference/dipping.noisy.csv --out h.csv && "
                     "anisopol invert a/run.toml --data h.csv --out b")
                .status == 0);
    const std::vector<TableRow> events = records_in(text_of(scratch / "a/profile.csv"));
    const std::vector<TableRow> harmonics = records_in(text_of(scratch / "b/profile.csv"));
    for (std::size_t i = 0; i < events.size(); ++i) {
        CHECK_THAT(harmonics.at(i).number("value"), WithinRel(events[i].number("value"), 1e-6));
        CHECK_THAT(harmonics.at(i).number("sigma"), WithinRel(events[i].number("sigma"), 1e-6));
    }
}

TEST_CASE("progress is shown on a terminal only") {
    const Scratch scratch;
    CHECK_THAT(scratch.run("script -qec \"" + quick_invert + "--out a\" /dev/null </dev/null").out,
               Contains("iteration 1"));
    CHECK_THAT(scratch.run(quick_invert + "--out b").err, !Contains("iteration"));
}

}  // namespace anisopol::test
