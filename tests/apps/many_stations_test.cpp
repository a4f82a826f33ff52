#include "anisopol/inverse/synthesise.hpp"
#include "anisopol/io/survey.hpp"
#include "support/common.hpp"
#include "support/core_records.hpp"
#include "support/miniseed.hpp"

namespace anisopol::test {
namespace {

void write_station_record(const Scratch& scratch, const std::string& station,
                          const Record& record) {
    fs::create_directory(scratch / "records");
    for (const Channel& channel : record.channels) {
        const ChannelEpoch header{.code = {"XX", station, "", channel.name},
                                  .location = record.station,
                                  .orientation = {{channel.azimuth, channel.dip}}};
        scratch.write(fmt::format("records/{}.{}.{}.sac", record.event.name, station, channel.name),
                      format_sac({header, channel.traces[0], record.event}));
    }
}

/// Stations A, B and C, a degree apart, each with its own noise.
void write_three_stations(const Scratch& scratch, int events) {
    const Model model = read_model(reference_file("dipping.truth.csv"));
    for (std::uint64_t i = 0; i < 3; ++i) {
        const SynthesisSettings settings{.station = {Degrees(45), Degrees(10.0 + i)},
                                         .band = {15, 100},
                                         .interval = 2,
                                         .noise = 0.01,
                                         .seed = i + 1};
        for (const Event& event : synthetic_events(events, {70, 100})) {
            write_station_record(scratch, std::string(1, "ABC"[i]),
                                 synthesise(model, event, settings));
        }
    }
}

std::string table_rows(const std::string& table) {
    return table.substr(table.find('\n') + 1);
}

}  // namespace

TEST_CASE("many stations make one table, each as if alone, which network reads") {
    const Scratch scratch;
    write_three_stations(scratch, 6);
    const std::string command = "anisopol measure records --periods 30,50 ";
    const auto all = scratch.run(command + "--out data.csv");
    CHECK(all.status == 0);
    CHECK_THAT(all.err, Contains("station 2 of 3, XX.B") && Contains("3 measured"));
    std::string joined = scratch.run(command + "--station A").out;
    joined += table_rows(scratch.run(command + "--station B").out);
    joined += table_rows(scratch.run(command + "--station XX.C").out);
    CHECK(text_of(scratch / "data.csv") == joined);
    CHECK(scratch.run(command + "--threads 1").out == joined);
    CHECK(scratch.run("ls -A | grep data | xargs").out == "data.csv data.rejected.csv\n");
    CHECK_THAT(scratch
                   .run("anisopol network --model $SOURCE/tests/reference/dipping.start.csv --data "
                        "data.csv --layers 15,110 --parameters G --theory first-order --no-report "
                        "--out map")
                   .out,
               Contains("3 inverted"));

    for (const std::string flags : {"--plot a.html", "--misorientation 5"}) {
        const auto refused = scratch.run(command + flags);
        CHECK(refused.status == 2);
        CHECK_THAT(refused.err, Contains("choose one with --station"));
    }
    CHECK_THROWS_WITH(measure_files({{scratch / "records"}}, {{30}}), Contains("choose one"));
}

TEST_CASE("many stations go on past one that fails, and the rejections name it") {
    const Scratch scratch;
    write_three_stations(scratch, 1);
    scratch.write("stations.csv", "network,station,latitude,longitude\nXX,A,45,10\nXX,C,45,12\n");
    const std::string command = "anisopol measure records --periods 30 --stations stations.csv ";
    const auto outcome = scratch.run(command + "--out data.csv");
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, Contains("2 measured, 0 resumed, 1 failed"));
    CHECK_THAT(text_of(scratch / "data.csv"),
               Contains("XX.A") && Contains("XX.C") && !Contains("XX.B"));
    CHECK_THAT(text_of(scratch / "data.rejected.csv"), StartsWith("station,event,") &&
                                                           Contains("XX.B,,,all,failed,") &&
                                                           Contains("does not list the station"));

    const auto none = scratch.run(command + "--distance 20,21 --out none.csv");
    CHECK(none.status == 2);
    CHECK_THAT(none.err, Contains("no station could be measured"));
    CHECK(scratch.run("ls -A | grep none").out == "none.rejected.csv\n");
}

TEST_CASE("many stations resume after an interruption, but not what has changed since") {
    const Scratch scratch;
    write_three_stations(scratch, 1);
    const auto interrupt = [&] {
        const auto stop_after_b = [&](const StationOutcome& outcome) {
            if (outcome.station == "XX.B") {
                CHECK_THAT(scratch.run("anisopol measure records --periods 30 --out data.csv").err,
                           Contains("another run is writing"));
                throw std::runtime_error("killed");
            }
        };
        fs::remove(scratch / "data.csv");
        fs::remove(scratch / "data.rejected.csv");
        CHECK_THROWS_WITH(Survey({{scratch / "records"}})
                              .measure_all(MeasureSettings{{30}}, {.table = {scratch / "data.csv"},
                                                                   .on_station = stop_after_b}),
                          "killed");
        CHECK_FALSE(fs::exists(scratch / "data.csv"));
    };
    const std::string command =
        "anisopol measure '" + (scratch / "records").string() + "' --periods 30";
    interrupt();
    CHECK_THAT(scratch.run(command + " --out data.csv").err, Contains("1 measured, 2 resumed"));
    CHECK(text_of(scratch / "data.csv") == scratch.run(command).out);
    CHECK_FALSE(fs::exists(scratch / ".data.csv.stations"));

    interrupt();
    CHECK_THAT(scratch.run("touch -d yesterday records/*.A.*; " + command + " --out data.csv").err,
               Contains("2 measured, 1 resumed"));
    interrupt();
    CHECK_THAT(scratch.run(command + " --min-snr 6 --out data.csv").err, Contains("3 measured"));
    interrupt();
    CHECK_THAT(
        scratch.run("truncate -s 50 .data.csv.stations/*; " + command + " --out data.csv").err,
        Contains("3 measured"));
}

TEST_CASE("many stations may share one miniSEED file") {
    const Scratch scratch;
    const Event event = read_events(source_file("tests/formats/event.txt")).at(0);
    const Record record =
        synthesise(read_model(reference_file("dipping.truth.csv")), event, {.band = {15, 100}});
    std::string bytes;
    for (int i = 0; i < 3; ++i) {
        for (const char last : {'1', '2'}) {
            Trace trace = record.channels.at(i).traces[0];
            const double peak = std::ranges::max(record.channels[0].traces[0].samples);
            for (double& sample : trace.samples) {
                sample *= (last == '2' && i == 0 ? 2e5 : 1e5) / peak;
            }
            std::string records = miniseed_2(std::string("LH") + "ZNE"[i], trace);
            for (std::size_t at = 0; at < records.size(); at += 512) {
                records[at + 11] = last;
            }
            bytes += records;
        }
    }
    scratch.write("all.mseed", bytes);
    scratch.write("stations.csv", "station,latitude,longitude\nSYN1,45,10\nSYN2,45,10\n");
    std::map<std::string, double> ratios;
    for (const TableRow& row : records_in(
             scratch.run("anisopol measure . --events $SOURCE/tests/formats/event.txt --periods 40")
                 .out)) {
        if (row.at("observable") == "rayleigh_hv") {
            ratios[row.at("station")] = row.number("value");
        }
    }
    CHECK_THAT(ratios.at("XX.SYN1") / ratios.at("XX.SYN2"), WithinAbs(2, 0.02));
}

TEST_CASE("many stations have their splitting measured into one table") {
    const Scratch scratch;
    Dice dice(4);
    for (const Event& event : core_events(4, {95, 115}, dice)) {
        for (const std::string station : {"A", "B"}) {
            write_station_record(scratch, station, core_record(event, {.noise = 0.03}, dice));
        }
    }
    const auto all = scratch.run("anisopol splitting records");
    CHECK(all.status == 0);
    const std::string first = scratch.run("anisopol splitting records --station A").out;
    CHECK(all.out == first + table_rows(scratch.run("anisopol splitting records --station B").out));
}

}  // namespace anisopol::test
