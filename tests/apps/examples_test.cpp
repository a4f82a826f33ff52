#include <sstream>

#include "support/common.hpp"

namespace anisopol::test {
namespace {

std::string run_example(const Scratch& scratch, const std::string& example) {
    const auto outcome = scratch.run("$SOURCE/examples/" + example + "/run.sh");
    REQUIRE(outcome.status == 0);
    return outcome.out;
}

TableRow row_of(const fs::path& table, const std::string& parameter, double top) {
    for (const TableRow& row : records_in(text_of(table))) {
        if (row.at("parameter") == parameter && row.number("top") == top) {
            return row;
        }
    }
    throw std::out_of_range("no row for " + parameter);
}

/// The truth must lie within three sigmas, and the sigma must be small enough for that to matter.
void check_estimate(const fs::path& table, const std::string& parameter, double top, double truth) {
    const TableRow row = row_of(table, parameter, top);
    CHECK_THAT(row.number("value"), WithinAbs(truth, 3 * row.number("sigma")));
    const bool is_angle = parameter != "G";
    CHECK(row.number("sigma") < (is_angle ? 10 : truth / 3));
}

}  // namespace

TEST_CASE("the station example finds both of its fabrics") {
    const Scratch scratch;
    CHECK_THAT(run_example(scratch, "station"),
               Contains("Anisotropy: detected") && Contains("mantle is over 99 % probable"));
    const fs::path sampled = scratch / "result/profile.csv";
    check_estimate(sampled, "G", 60, 0.04);
    check_estimate(sampled, "G_direction", 60, 30);
    check_estimate(sampled, "G", 150, 0.03);
    check_estimate(sampled, "G_direction", 150, 110);
    const fs::path profile = scratch / "inverted/profile.csv";
    check_estimate(profile, "G", 35, 0.04);
    check_estimate(profile, "G_direction", 35, 30);
    check_estimate(profile, "G", 100, 0.03);
    check_estimate(profile, "G_direction", 100, 110);
    CHECK(row_of(profile, "G", 0).number("p_value") > 0.05);
}

TEST_CASE("the seismograms example goes from records to the fabric") {
    const Scratch scratch;
    CHECK_THAT(run_example(scratch, "seismograms"), Contains("Anisotropy: detected"));
    const fs::path profile = scratch / "result/profile.csv";
    check_estimate(profile, "G", 35, 0.04);
    check_estimate(profile, "G_direction", 35, 30);
    CHECK(row_of(profile, "G_direction", 35).number("sigma") < 5);
}

TEST_CASE("the example of a real station samples its surface waves and its splitting together") {
    if (!external_data()) {
        return;
    }
    const Scratch scratch;
    std::string answer = run_example(scratch, "gimel");
    std::ranges::replace(answer, '\n', ' ');
    CHECK_THAT(answer, Contains("The surface waves alone imply") && Contains("runs agree"));
    CHECK_THAT(text_of(scratch / "result/fit.csv"),
               Contains("\nsks_splitting_intensity,") && Contains("\nlove_vertical,"));
}

TEST_CASE("the README's commands for a real station are those of its example") {
    const std::string page = text_of(source_file("README.md"));
    std::istringstream lines(page.substr(page.find("```bash\n") + 8));
    int commands = 0;
    for (std::string line; std::getline(lines, line) && line != "```"; ++commands) {
        CHECK_THAT(text_of(source_file("examples/gimel/run.sh")), Contains(line + " --force\n"));
    }
    CHECK(commands == 3);
}

TEST_CASE("every command that the README and the tutorial show runs") {
    const std::string page = text_of(source_file(GENERATE("README.md", "docs/tutorial.md")));
    std::string script = "set -e\nEXAMPLES=$SOURCE/examples\n";
    for (std::size_t start = 0; (start = page.find("```sh\n", start)) != std::string::npos;) {
        start += 6;
        const std::string block = page.substr(start, page.find("```", start) - start);
        if (!block.starts_with("./run")) {
            script += block;
            continue;
        }
        // These build and start this very test, so it is CI that runs them.
        std::istringstream lines(block);
        for (std::string run, job, rest; lines >> run >> job && std::getline(lines, rest);) {
            CHECK_THAT(text_of(source_file(".ci/run")),
                       Contains(fmt::format("\n{} {}\n", run, job)));
        }
    }
    REQUIRE_THAT(script, Contains("anisopol sample"));
    const Scratch scratch;
    fs::create_directory_symlink(source_file("examples"), scratch / "examples");
    scratch.write("page.sh", script);
    const auto outcome = scratch.run("sh page.sh");
    INFO(outcome.err);
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out, Contains("A fabric in the mantle is over 99 % probable"));
}

TEST_CASE("the Tanimoto example prints the table that the manual shows") {
    const Scratch scratch;
    const std::string printed = run_example(scratch, "tanimoto");
    CHECK_THAT(text_of(source_file("docs/theory.md")), Contains(printed.substr(printed.find('|'))));
}

TEST_CASE("the dipping example needs polarization to choose the sense of dip") {
    const Scratch scratch;
    run_example(scratch, "dipping");
    const double first = row_of(scratch / "velocity/profile.csv", "trend", 35).number("value");
    const double second =
        row_of(scratch / "velocity/alternative_1_profile.csv", "trend", 35).number("value");
    CHECK_THAT(std::abs(first - second), WithinAbs(180, 0.01));
    CHECK_FALSE(fs::exists(scratch / "polarization/alternative_1_profile.csv"));
    check_estimate(scratch / "polarization/profile.csv", "trend", 35, 60);
    check_estimate(scratch / "polarization/profile.csv", "plunge", 35, 35);
}

TEST_CASE("the recovery example returns the top of its checkerboard") {
    const Scratch scratch;
    run_example(scratch, "recovery");
    CHECK_THAT(row_of(scratch / "checkerboard/recovery.csv", "Gc", 0).number("mean"),
               WithinAbs(0.03, 0.003));
    CHECK(row_of(scratch / "checkerboard/recovery.csv", "Gc", 35).number("mean") < -0.01);
}

TEST_CASE("the resolution example shows polarization resolving the crust") {
    const Scratch scratch;
    run_example(scratch, "resolution");
    CHECK(row_of(scratch / "both/unknowns.csv", "Ec", 0).number("sigma") <
          0.8 * row_of(scratch / "velocity/unknowns.csv", "Ec", 0).number("sigma"));
}

}  // namespace anisopol::test
