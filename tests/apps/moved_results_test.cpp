#include "support/network.hpp"
#include "support/runs.hpp"

namespace anisopol::test {
namespace {

const std::string small_fit = " --layers 35,100 --parameters G --theory first-order --no-report ";

/// Makes `home/` with a model, and two different tables of one name.
void furnish_home(const Scratch& scratch) {
    REQUIRE(scratch
                .run("mkdir -p home/a home/b && cp $SOURCE/examples/station/reference.csv "
                     "$SOURCE/examples/station/truth.csv home")
                .status == 0);
    scratch.write("home/a/data.csv", network_header + station_rows("S0", 10));
    scratch.write("home/b/data.csv", network_header + station_rows("S0", 40));
}

void must_run(const Scratch& scratch, const std::string& command) {
    const auto outcome = scratch.run(command);
    INFO(command << '\n' << outcome.out << outcome.err);
    REQUIRE(outcome.status == 0);
}

std::string files_under(const Scratch& scratch, const std::string& folder) {
    return scratch.run("cd " + folder + " && find . -type f | cut -c3- | LC_ALL=C sort | xargs")
        .out;
}

}  // namespace

TEST_CASE("a result repeats when it has been moved and its inputs are gone") {
    const auto [command, flags] = GENERATE(table<std::string, std::string>({
        {"invert", "--truth truth.csv --report --layers 35,100 --parameters G"},
        {"resolution", small_fit},
        {"recover", small_fit + "--truth truth.csv --trials 2"},
    }));
    const Scratch scratch;
    furnish_home(scratch);
    must_run(scratch, fmt::format("(cd home && anisopol {} --model reference.csv --data a/data.csv "
                                  "b/data.csv {} --out result)",
                                  command, flags));
    must_run(scratch,
             "cmp home/a/data.csv home/result/inputs/data.csv && cmp home/b/data.csv "
             "home/result/inputs/2/data.csv && cp -r home/result moved && mv home/result before && "
             "rm -r home");
    must_run(scratch,
             "anisopol " + command + " moved/run.toml --out again && diff -r before again");
    must_run(scratch,
             "(cd moved && anisopol " + command + " run.toml --force) && diff -r before moved");

    const nlohmann::json summary = summary_in(scratch / "again");
    CHECK(summary["inputs"][2]["copy"] == "inputs/2/data.csv");
    CHECK_THAT(summary["inputs"][2]["path"].get<std::string>(), Contains("/home/b/data.csv"));
    CHECK_THAT(summary["files"].dump(), Contains("inputs/reference.csv"));
}

TEST_CASE("a result carries what was read, from a pipe or from a file that changes meanwhile") {
    const Scratch scratch;
    furnish_home(scratch);
    // The model has been read by the time that the pipe of the data is opened.
    must_run(scratch, "cp home/reference.csv m.csv; mkfifo pipe; anisopol invert" + small_fit +
                          "--model m.csv --data pipe --out a & exec 3>pipe; echo spoilt >m.csv; "
                          "cat home/a/data.csv >&3; exec 3>&-; wait $!");
    must_run(scratch, "cmp home/reference.csv a/inputs/m.csv && cmp home/a/data.csv a/inputs/pipe");
    const auto again = scratch.run("anisopol invert a/run.toml --out b");
    CHECK_THAT(again.err,
               Contains("m.csv: has changed since") && Contains("inputs/m.csv, is read"));
    must_run(scratch, "cmp a/profile.csv b/profile.csv");
    CHECK_THAT(scratch.run("sed -i '$d' a/inputs/pipe && anisopol invert a/run.toml --out c").err,
               Contains("inputs/pipe: has changed since"));
}

TEST_CASE("a new result takes away the old one's copies, but no file of the user's") {
    const Scratch scratch;
    furnish_home(scratch);
    const std::string command = "anisopol invert" + small_fit + "--force --out r ";
    must_run(scratch,
             command + "--model home/reference.csv --data home/a/data.csv home/b/data.csv");

    SECTION("copies that are no longer read go") {
        scratch.write("r/inputs/notes.txt", "mine");
        must_run(scratch, command + "--model ak135 --data home/b/data.csv");
        CHECK(files_under(scratch, "r/inputs") == "data.csv notes.txt\n");
        must_run(scratch, "cmp home/b/data.csv r/inputs/data.csv");
    }
    SECTION("a copy that is read keeps its place") {
        must_run(scratch, command + "--model ak135 --data home/b/data.csv r/inputs/data.csv");
        must_run(scratch, "cmp home/a/data.csv r/inputs/data.csv");
        CHECK_THAT(text_of(scratch / "r/run.toml"),
                   Contains(R"(["inputs/2/data.csv", "inputs/data.csv"])"));
    }
    SECTION("a copy that was edited is the user's, even after a run has read it") {
        must_run(scratch,
                 "echo '# mine' >>r/inputs/data.csv && anisopol invert r/run.toml --force");
        must_run(scratch, command + "--model ak135 --data home/b/data.csv");
        CHECK_THAT(text_of(scratch / "r/inputs/data.csv"), Contains("# mine"));
        must_run(scratch, "cmp home/b/data.csv r/inputs/2/data.csv");
    }
    SECTION("a summary cannot have a file outside the folder deleted") {
        must_run(scratch,
                 "ln -s ../../home r/inputs/link && sed -i -e "
                 "'s|inputs/data.csv|inputs/../../home/a/data.csv|' -e "
                 "'s|inputs/reference.csv|inputs/link/reference.csv|' r/summary.json");
        must_run(scratch, command + "--model ak135 --data home/b/data.csv");
        CHECK(files_under(scratch, "home") == "a/data.csv b/data.csv reference.csv truth.csv\n");
    }
}

TEST_CASE("a result may share its folder with the user's own inputs") {
    const Scratch scratch;
    furnish_home(scratch);
    const std::string command = "anisopol invert" + small_fit + "--model ak135 --force --out ";
    must_run(scratch, "mv home/a home/inputs && " + command + "home --data home/inputs/data.csv");
    CHECK(files_under(scratch, "home/inputs") == "data.csv\n");
    must_run(scratch, command + "home --data home/b/data.csv");
    CHECK(text_of(scratch / "home/inputs/data.csv") == network_header + station_rows("S0", 10));

    must_run(scratch, "mkdir r && echo mine >r/inputs && " + command + "r --data home/b/data.csv");
    CHECK(text_of(scratch / "r/inputs") == "mine\n");
    must_run(scratch, "cmp home/b/data.csv r/inputs-2/data.csv");
}

TEST_CASE("a network repeats and resumes when it has been moved and its inputs are gone") {
    const Scratch scratch;
    furnish_home(scratch);
    must_run(scratch,
             "mkdir -p home/each/S4 home/models home/lists && cp home/truth.csv home/models/S1.csv "
             "&& cp $SOURCE/examples/network/thick_crust.csv home/b/reference.csv");
    scratch.write("home/table.csv", "# three stations\n" + network_table(3));
    const auto unnamed = [](double direction) {
        return "remark" + network_header.substr(7) + station_rows("x", direction);
    };
    scratch.write("home/each/S3.csv", unnamed(50));
    scratch.write("home/each/S4/part.csv", unnamed(60));
    scratch.write("home/lists/sites.csv",
                  "station,lon,lat,model\nS2,7,46,../b/reference.csv\nS3,8,46,ak135\n");
    scratch.write("piped.csv", network_header + station_rows("S5", 70));
    must_run(scratch, "(cd home && cat ../piped.csv | anisopol network" + small_fit +
                          "--model reference.csv --data table.csv each - --models models "
                          "--stations lists/sites.csv --out map)");
    CHECK(files_under(scratch, "home/map/inputs") ==
          "2/reference.csv each/S3.csv each/S4/part.csv models/S1.csv reference.csv sites.csv "
          "stdin table.csv\n");
    CHECK(text_of(scratch / "home/map/stations/S1/inputs/table.csv") ==
          "# three stations\n" + network_header + station_rows("S1", 20));
    must_run(scratch, "cp -r home/map moved && mv home/map before && rm -r home piped.csv");

    const auto repeat = [&](const std::string& flags, const std::string& folder) {
        std::string printed = scratch.run("anisopol network moved/run.toml " + flags).out;
        for (const char* part : {"profiles.csv", "run.toml", "inputs"}) {
            must_run(scratch, fmt::format("diff -r before/{0} {1}/{0}", part, folder));
        }
        CHECK(summary_in(scratch / folder)["inputs"] == summary_in(scratch / "before")["inputs"]);
        return printed;
    };
    fs::remove_all(scratch / "moved/stations/S2");
    CHECK_THAT(repeat("", "moved"), Contains("1 inverted, 5 up to date"));
    CHECK_THAT(repeat("--force", "moved"), Contains("6 inverted"));
    CHECK_THAT(repeat("--out again", "again"), Contains("6 inverted"));

    must_run(scratch, "anisopol network moved/run.toml --station S0");
    must_run(scratch, "diff -r before/inputs moved/inputs");

    must_run(
        scratch,
        "mv before/stations/S2 one && rm -r before moved && anisopol invert one/run.toml --out "
        "two && diff -r -x summary.json one two");
}

TEST_CASE("a network that was killed in its first run resumes elsewhere") {
    const Scratch scratch;
    scratch.write("data.csv", network_table(3));
    // The model of S2 is a pipe that nobody fills, so the run gets just that far.
    scratch.write("stall.csv", "station,model\nS2,pipe\n");
    scratch.run(
        "mkfifo pipe; " + network_command +
        "--no-report --data data.csv --stations stall.csv --threads 1 --out a & exec 3>pipe; "
        "kill -9 $!; wait $!");
    scratch.write("sites.csv", "station,model\nS2,ak135\n");
    must_run(scratch, "mv a b && rm data.csv stall.csv pipe");
    CHECK_THAT(scratch.run("anisopol network b/run.toml --stations sites.csv").out,
               Contains("1 inverted, 2 up to date"));
    CHECK(files_under(scratch, "b/inputs") == "data.csv reference.csv sites.csv\n");
}

TEST_CASE("a network leaves the user's run file and folder of data as they are") {
    const Scratch scratch;
    fs::create_directory(scratch / "inputs");
    scratch.write("inputs/S0.csv", network_table(1));
    const std::string own = "model = 'ak135'\ndata = 'inputs'\nout = '.'\ntheory = 'first-order'\n";
    scratch.write("run.toml", own);
    CHECK_THAT(scratch.run("anisopol network run.toml").out,
               Contains("its run file is run-2.toml"));
    CHECK_THAT(scratch.run("anisopol network run-2.toml").out,
               Contains("0 inverted, 1 up to date"));
    CHECK(text_of(scratch / "run.toml") == own);
    CHECK(files_under(scratch, "inputs") == "S0.csv\n");
}

TEST_CASE("a network says if a station's file changes after it was copied") {
    const Scratch scratch;
    scratch.write("data.csv", network_table(2));
    scratch.write("sites.csv", "station,model\nS0,pipe\nS1,m.csv\n");
    const auto outcome = scratch.run(
        "cp $SOURCE/examples/station/reference.csv m.csv; mkfifo pipe; " + network_command +
        "--no-report --data data.csv --stations sites.csv --threads 1 --out a & exec 3>pipe; "
        "echo '# later' >>m.csv; cat m.csv >&3; exec 3>&-; wait $!");
    CHECK_THAT(outcome.out,
               Contains("m.csv changed during the run") && Contains("can be read only once"));
    must_run(scratch, "cmp m.csv a/stations/S0/inputs/pipe");
}

}  // namespace anisopol::test
