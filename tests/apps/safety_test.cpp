#include "support/common.hpp"
#include "support/runs.hpp"

namespace anisopol::test {

TEST_CASE("input past a limit is refused by name, within a gigabyte") {
    const Scratch scratch;
    scratch.write("wide.csv", "thickness,vp,vs,density\n" + std::string(200'000, '1'));
    std::string rows = "observable,period,azimuth,value,sigma\n";
    for (int period = 1; period <= 5001; ++period) {
        rows += fmt::format("love_vertical,{},0,0,1\n", period);
    }
    scratch.write("periods.csv", rows);
    std::string layers;
    for (int top = 0; top <= 500; ++top) {
        layers += fmt::format("[[layer]]\ntop = {}\nbottom = {}\n", top, top + 1);
    }
    scratch.write("layers.toml", layers);
    scratch.write("columns.csv", "period,value" + std::string(1000, ',') + "x\n");
    scratch.write("list.toml",
                  fmt::format("periods = [{}]", fmt::join(std::vector(100'001, 9), ",")));
    // AddressSanitizer reserves far more address space than it uses.
#ifdef __SANITIZE_ADDRESS__
    const std::string cap;
#else
    const std::string cap = "ulimit -v 1048576 && ";
#endif
    for (const auto& [command, limit] : std::initializer_list<std::pair<std::string, std::string>>{
             {"forward wide.csv --periods 10", "wide.csv:2: the line is longer"},
             {"forward /dev/zero --periods 10", "16 MB"},
             {"invert /dev/zero", "4 MB"},
             {"harmonics /dev/zero", "/dev/zero:1: the line is longer"},
             {"inspect --events /dev/zero", "128 MB"},
             {"harmonics /bin/sh", "is not text"},
             {"harmonics columns.csv", "1,000 columns"},
             {"invert layers.toml", "501 [[layer]] tables"},
             {"resolution list.toml", "100000 values"},
             {"forward prem --periods 1:1e9:1", "100000 values"},
             {"forward prem --periods 1:9e4:1 --azimuths 0:359:0.1", "10 million"},
             {"invert --model prem --data periods.csv --out out",
              "periods.csv:5002: the data hold more than the limit of 5000 series"}}) {
        const auto outcome = scratch.run(fmt::format("{}anisopol {} --threads 2", cap, command));
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains(limit));
    }
    CHECK_THAT(scratch.run(cap + "yes | anisopol harmonics -").err, Contains("2 million lines"));
}

#ifndef __SANITIZE_ADDRESS__
TEST_CASE("a problem too large for the memory is refused, and does not crash") {
    const Scratch scratch;
    int tried = 0;
    for (const int kilobytes : {200'000, 330'000}) {
        // Where Ceres links OpenBLAS, that takes much memory before the program starts.
        const std::string capped =
            fmt::format("ulimit -v {} && OPENBLAS_NUM_THREADS=1 anisopol ", kilobytes);
        if (scratch.run(capped + "--version").status != 0) {
            continue;
        }
        ++tried;
        const auto outcome = scratch.run(
            capped +
            "invert --model $SOURCE/examples/station/reference.csv --data "
            "$SOURCE/tests/formats/data.harmonics.csv --layers 0:500:1 --parameters G,B,H,E "
            "--threads 1 --out a");
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains("out of memory"));
        CHECK_FALSE(fs::exists(scratch / "a"));
    }
    CHECK(tried > 0);
}
#endif

TEST_CASE("an earlier result, a user's file and an input are never overwritten unasked") {
    const Scratch scratch;
    REQUIRE(scratch.run(quick_invert + "--parameters G --bootstrap 2 --out a").status == 0);
    const std::string before = text_of(scratch / "a/profile.csv");
    scratch.write("a/notes.txt", "mine");
    CHECK_THAT(scratch.run(quick_invert + "--out a").err, Contains("--force"));
    CHECK_THAT(scratch.run("anisopol invert a/run.toml --model a/model.csv --force").err,
               Contains("is an input"));
    CHECK(scratch.run("ulimit -f 16; " + quick_invert + "--out a --force").status == 2);
    CHECK(text_of(scratch / "a/profile.csv") == before);

    REQUIRE(scratch.run(quick_invert + "--out a --force").status == 0);
    CHECK(text_of(scratch / "a/profile.csv") != before);
    CHECK(scratch.run("ls -A a | xargs").out ==
          "covariance.csv errors.csv fit.csv inputs model.csv notes.txt profile.csv report.html "
          "run.toml "
          "summary.json\n");
    CHECK(scratch.run("anisopol forward prem --periods 20 --out a/notes.txt").status == 2);
    CHECK(text_of(scratch / "a/notes.txt") == "mine");
}

TEST_CASE("not even --force replaces an input, or one output with another") {
    const Scratch scratch;
    const std::string model = text_of(source_file("examples/station/truth.csv"));
    fs::create_symlink(scratch.write("m.csv", model), scratch / "link.csv");
    for (const std::string command :
         {"forward m.csv --periods 30 --out ./m.csv", "simulate link.csv --periods 30 --out m.csv",
          "kernels prem --reference m.csv --periods 30 --out link.csv"}) {
        CHECK_THAT(scratch.run("anisopol " + command + " --force").err, Contains("is an input"));
    }
    CHECK(text_of(scratch / "m.csv") == model);
    CHECK_THAT(scratch.run("anisopol harmonics d.csv --out h.csv --coverage ./h.csv --force").err,
               Contains("--coverage and --out name the same file"));
}

TEST_CASE("a result's run file does not send another command's result over it") {
    const Scratch scratch;
    REQUIRE(scratch.run(quick_invert + "--parameters G --out a").status == 0);
    CHECK_THAT(scratch.run("anisopol resolution a/run.toml --force").err,
               Contains("holds a result of invert"));
    CHECK(fs::exists(scratch / "a/profile.csv"));
    CHECK(scratch.run("anisopol invert a/run.toml --force").status == 0);
}

TEST_CASE("a full disk leaves nothing half written") {
    const Scratch scratch;
    scratch.write("table.csv", "earlier");
    for (const std::string& command :
         {quick_invert + "--out new",
          std::string("anisopol forward prem --periods 20:90:1 --out table.csv --force"),
          std::string(
              "anisopol synthesise $SOURCE/examples/station/truth.csv --count 1 --out .")}) {
        const auto outcome = scratch.run("ulimit -f 4; " + command);
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains("cannot be written"));
    }
    CHECK(scratch.run("ls -A | xargs").out == ".err .out table.csv\n");
    CHECK(text_of(scratch / "table.csv") == "earlier");
}

TEST_CASE("a signal waits for the end of a write") {
    const std::string signal = GENERATE("INT", "TERM", "HUP");
    const Scratch scratch;
    const std::string command =
        "anisopol forward $SOURCE/examples/station/reference.csv --periods 10:90:0.1 ";
    // The table is larger than a pipe holds, so the signal finds the program writing.
    const auto outcome =
        scratch.run("mkfifo pipe; env --default-signal " + command +
                    "--out pipe & exec 3<pipe; kill -" + signal + " $!; cat <&3; wait $!");
    CHECK(outcome.status > 128);
    CHECK(outcome.out.size() > 200'000);
    CHECK(outcome.out == scratch.run(command).out);
}

TEST_CASE("a closed pipe costs the summary, but not the result") {
    const Scratch scratch;
    // The pipe's only reader has gone before the program starts.
    scratch.run("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; " + quick_invert + "--out a >&4");
    REQUIRE(scratch.run(quick_invert + "--out b").status == 0);
    CHECK(scratch.run("diff -r a b").status == 0);
}

TEST_CASE("records that an earlier synthesis left are pointed out") {
    const Scratch scratch;
    const std::string command =
        "anisopol synthesise $SOURCE/examples/station/reference.csv --band 40,100 --force --out r "
        "--count ";
    CHECK_THAT(scratch.run(command + "2").err, Contains("wrote 2 events") && !Contains("other"));
    CHECK_THAT(scratch.run(command + "1").err, Contains("3 other SAC files"));
}

}  // namespace anisopol::test
