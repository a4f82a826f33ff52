#include "anisopol/io/network.hpp"
#include "support/network.hpp"

namespace anisopol::test {
namespace {

Network network_in(const Scratch& scratch, const std::vector<std::string>& data,
                   const std::string& out) {
    Network network;
    network.run.model = source_file("examples/station/reference.csv");
    for (const std::string& name : data) {
        network.run.data.push_back(scratch / name);
    }
    network.run.out = scratch / out;
    network.run.settings = {
        .layers = {35, 100}, .parameters = {Parameter::G}, .theory = Theory::first_order};
    return network;
}

std::string profiles_from(const Scratch& scratch, const std::string& data) {
    CHECK(invert_network(network_in(scratch, {data}, data + ".out")).failed == 0);
    return text_of(scratch / (data + ".out") / "profiles.csv");
}

}  // namespace

TEST_CASE("a network is the same from a table, from files and from folders") {
    const Scratch scratch;
    scratch.write("table.csv", network_table(2));
    REQUIRE(
        scratch
            .run("mkdir -p files nested/S0 nested/S1; for s in S0 S1; do "
                 "grep -e ^station -e ^$s table.csv | cut -d, -f2- >files/$s.csv; "
                 "head -n 9 files/$s.csv >nested/$s/a.csv; sed 2,9d files/$s.csv >nested/$s/b.csv; "
                 "done; echo event,reason >files/S0.rejected.csv")
            .status == 0);
    const std::string expected = profiles_from(scratch, "table.csv");
    CHECK(profiles_from(scratch, "files") == expected);
    CHECK(profiles_from(scratch, "nested") == expected);
    CHECK_THAT(text_of(scratch / "files.out/summary.json"), Contains("S0.rejected.csv: ignored"));

    scratch.write("files/CH.S2", "not a table\n");
    scratch.write("files/S1.disp", "SURF96 R C X 0 30 3.8 0.02\n");
    scratch.write("files/S3.csv", "station,period,value\nS3,20,1\n");
    std::string failure;
    const NetworkSummary summary =
        invert_network(network_in(scratch, {"files"}, "files.out"),
                       {.on_failure = [&](const std::string& text) { failure += text; }});
    CHECK(std::array{summary.inverted, summary.reused, summary.failed} == std::array{1, 1, 2});
    CHECK_THAT(failure, Contains("station \"CH.S2\"") && Contains("no header"));
    CHECK_THAT(failure, Contains("S3.csv:1: there is no observable column"));
}

TEST_CASE("a long table is read in pieces without losing a row or a line number") {
    const std::string ending = GENERATE("\n", "\r\n", "\r");
    const std::string padding(3000, 'x');
    std::string table = "remark,station,observable,period,azimuth,value,sigma" + ending;
    constexpr int rows = 300;
    for (int i = 0; i < rows; ++i) {
        table += fmt::format("\"{0}{1}{0}\",S{2},rayleigh_phase_velocity,40,{3},3.9{4},0.01{1}",
                             padding, ending, i % 3, i, i % 7);
    }
    const Scratch scratch;
    scratch.write("data.csv", table + ",S1,love_tilt,-20,0,0,1");
    const Network network = network_in(scratch, {"data.csv"}, "a");
    CHECK(invert_network(network).failed == 1);
    CHECK_THAT(text_of(scratch / "a/status.csv"),
               Contains(fmt::format("data.csv:{}: period", 2 * rows + 2)));
    const std::vector<TableRow> fit = records_in(text_of(scratch / "a/stations/S2/fit.csv"));
    REQUIRE(fit.size() == rows / 3);
    for (std::size_t i = 0; i < fit.size(); ++i) {
        CHECK(fit[i].number("azimuth") == 3 * i + 2);
    }
    CHECK_THAT(text_of(scratch / "a/stations/S2/summary.json"),
               Contains(scratch.run("sha256sum data.csv").out.substr(0, 64)));
}

TEST_CASE("a map node takes its coordinates from its rows, which must agree") {
    const Scratch scratch;
    scratch.write("nodes.csv", "lon,lat," + network_header + station_rows("-120.5,35.25,N1", 10) +
                                   station_rows("-120,35,N2", 10) + station_rows("-119,35,N2", 10));
    CHECK(invert_network(network_in(scratch, {"nodes.csv"}, "a")).failed == 1);
    CHECK_THAT(text_of(scratch / "a/profiles.csv"), Contains("\n-120.5,35.25,35,100,"));
    CHECK_THAT(text_of(scratch / "a/status.csv"), Contains("nodes.csv:38: an earlier row puts"));
}

TEST_CASE("a station's rows are joined from several tables") {
    const Scratch scratch;
    scratch.write("events.csv", network_table(2));
    scratch.write(
        "means.csv",
        "sta;observable;period;order;cos;sigma_cos\nS1;love_phase_velocity;30;0;4,1;0,02\n");
    CHECK(invert_network(network_in(scratch, {"events.csv", "means.csv"}, "a")).inverted == 2);
    CHECK(records_in(text_of(scratch / "a/stations/S0/fit.csv")).size() == 18);
    CHECK(records_in(text_of(scratch / "a/stations/S1/fit.csv")).at(18).number("observed") == 4.1);
}

}  // namespace anisopol::test
