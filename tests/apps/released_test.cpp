#include "support/common.hpp"
#include "support/runs.hpp"

namespace anisopol::test {
namespace {

/// Copies a folder of tests/released, as if it had been written from the inputs where they now lie.
void restore_released(const Scratch& scratch, const std::string& folder) {
    REQUIRE(scratch
                .run(fmt::format("cp -r $SOURCE/tests/released/{0} . && find {0} -type f -exec "
                                 "sed -i \"s|@INPUTS@|$SOURCE/tests/released/inputs|\" {{}} +",
                                 folder))
                .status == 0);
}

/// The new table has the rows and the columns of the old one, and its numbers.
void check_as_released(const fs::path& now, const fs::path& then) {
    INFO(then);
    const auto rows = records_in(text_of(now)), old_rows = records_in(text_of(then));
    REQUIRE(rows.size() == old_rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (const auto& [column, cell] : old_rows[i]) {
            if (rows[i].at(column) != cell) {
                CAPTURE(i, column);
                // A normalised residual is in sigmas, which are about 0.01 here.
                const double floor = column == "normalised_residual" ? 1e-5 : 1e-7;
                CHECK_THAT(rows[i].number(column),
                           WithinRel(std::stod(cell), 1e-4) || WithinAbs(std::stod(cell), floor));
            }
        }
    }
}

}  // namespace

TEST_CASE("every command and flag of the first release still works") {
    const Scratch scratch;
    const auto outcome = scratch.run("sh -x $SOURCE/tests/released/commands.sh");
    INFO(outcome.err);
    CHECK(outcome.status == 0);
    CHECK(summary_in(scratch / "again").at("converged"));
}

TEST_CASE("a result folder of the first release repeats, and can be replaced") {
    const Scratch scratch;
    restore_released(scratch, "result");
    REQUIRE(scratch.run("anisopol invert result/run.toml --out again").status == 0);
    const nlohmann::json then = summary_in(scratch / "result"), now = summary_in(scratch / "again");
    for (const auto& [key, value] : then.items()) {
        CHECK(now.contains(key));
    }
    nlohmann::json settings = then.at("settings");
    settings["model"] = "inputs/reference.csv";
    settings["data"][0] = "inputs/data.csv";
    for (const auto& [key, value] : settings.items()) {
        CHECK(now.at("settings").at(key) == value);
    }
    for (const int input : {0, 1}) {
        for (const char* key : {"role", "path", "sha256"}) {
            CHECK(now.at("inputs").at(input).at(key) == then.at("inputs").at(input).at(key));
        }
    }
    for (const char* table : {"profile", "covariance", "fit", "errors", "model", "ensemble"}) {
        const std::string file = fmt::format("{}.csv", table);
        check_as_released(scratch / "again" / file, scratch / "result" / file);
    }
    CHECK(read_model(scratch / "result/model.csv").layers.size() == 3);
    CHECK(scratch.run("anisopol invert result/run.toml --force").status == 0);
}

TEST_CASE("a result of the first release reads the inputs beside it, or says what it reads") {
    const Scratch scratch;
    restore_released(scratch, "result");
    const std::string repeat = "anisopol invert result/run.toml --bootstrap 0 --force --out again";
    CHECK_THAT(scratch.run(repeat).err, Contains("carries no copy of its data, so ") &&
                                            Contains("tests/released/inputs/data.csv is read"));
    CHECK_THAT(scratch.run("echo other >result/data.csv && " + repeat).err,
               Contains("result/data.csv: differs from the data"));
    REQUIRE(scratch
                .run("cp $SOURCE/tests/released/inputs/data.csv result && cp "
                     "$SOURCE/tests/released/inputs/reference.csv . && sed -i "
                     "'s|tests/released/inputs|gone|' result/run.toml result/summary.json")
                .status == 0);
    REQUIRE(scratch.run(repeat).status == 0);
    check_as_released(scratch / "again/fit.csv", scratch / "result/fit.csv");
}

TEST_CASE("a network folder that the first release left half done is finished") {
    const Scratch scratch;
    restore_released(scratch, "network");
    const std::string stored = text_of(scratch / "network/stations/A/summary.json");
    const std::string command =
        "anisopol network --model $SOURCE/tests/released/inputs/reference.csv --layers 35,120 "
        "--data $SOURCE/tests/released/inputs/array.csv --parameters G --no-report --out ";
    REQUIRE(scratch.run(command + "network").status == 0);
    CHECK(text_of(scratch / "network/stations/A/summary.json") == stored);
    CHECK_FALSE(fs::exists(scratch / "network/.partial"));
    REQUIRE(scratch.run(command + "fresh").status == 0);
    check_as_released(scratch / "fresh/profiles.csv", scratch / "network/profiles.csv");
}

}  // namespace anisopol::test
