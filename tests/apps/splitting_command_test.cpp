#include "anisopol/io/seismograms.hpp"
#include "support/browser.hpp"
#include "support/common.hpp"
#include "support/core_records.hpp"
#include "support/runs.hpp"

namespace anisopol::test {
namespace {

void write_core_records(const Scratch& scratch, int count) {
    Dice dice(4);
    fs::create_directory(scratch / "records");
    for (const Event& event : core_events(count, {72, 130}, dice)) {
        for (const Channel& channel : core_record(event, {.noise = 0.03}, dice).channels) {
            const ChannelEpoch header{.code = {"XX", "AAA", "", channel.name},
                                      .location = Location{},
                                      .orientation = {{channel.azimuth, channel.dip}}};
            scratch.write(fmt::format("records/{}.{}.sac", event.name, channel.name),
                          format_sac({header, channel.traces[0], event}));
        }
    }
}

const std::string splitting_model = " $SOURCE/tests/reference/splitting.model.csv ";

}  // namespace

TEST_CASE("splitting goes from records to a table, a plot and an inversion") {
    const Scratch scratch;
    write_core_records(scratch, 24);
    const auto outcome = scratch.run("anisopol splitting records --out sks.csv --plot sks.html");
    REQUIRE(outcome.status == 0);
    CHECK_THAT(outcome.err, Contains("Splitting: a fast direction of"));
    CHECK_THAT(text_of(scratch / "sks.rejected.csv"),
               Contains(",distance,") && Contains(",interference,"));
    CHECK_THAT(check_page(scratch, "sks.html", "splitting events coverage core-phases").text,
               Contains("a fast direction of"));
    CHECK_THAT(scratch.run("anisopol harmonics sks.csv").err,
               Contains("Splitting: a fast direction"));

    REQUIRE(scratch.run("anisopol invert --model ak135 --data sks.csv --out result").status == 0);
    const nlohmann::json splitting = summary_in(scratch / "result")["splitting"];
    const nlohmann::json& measured = splitting["measured"];
    for (const auto& [key, truth] :
         {std::pair(std::string("fast_direction"), 40.0), {"delay", 1.0}}) {
        const double sigma = measured["sigma_" + key];
        CHECK(sigma < 0.05 * truth);
        CHECK_THAT(measured[key].get<double>(), WithinAbs(truth, 3 * sigma));
    }
    CHECK_THAT(splitting["implied"]["fast_direction"].get<double>(),
               WithinAbs(measured["fast_direction"].get<double>(), 1));
    const Visit report = visit_page(scratch, "result/report.html");
    CHECK((report.faults.empty() && report.console.empty()));
    CHECK_THAT(report.figures, Contains("splitting"));
    REQUIRE(scratch.run("anisopol invert result/run.toml --out again").status == 0);
    CHECK(text_of(scratch / "again/profile.csv") == text_of(scratch / "result/profile.csv"));
    CHECK_THAT(scratch.run("anisopol splitting records --distance 10,20").err,
               Contains("nothing could be measured"));
}

TEST_CASE("the commands give the splitting intensity only when it is asked for by name") {
    const Scratch scratch;
    CHECK_THAT(scratch.run("anisopol forward" + splitting_model + "--periods 40 --azimuths 0").out,
               !Contains("sks") && !Contains("slowness"));
    const std::string flags =
        splitting_model + "--periods 12 --observables sks_splitting_intensity --slowness 0.03 ";
    const TableRow row =
        records_in(scratch.run("anisopol forward" + flags + "--azimuths 40").out).at(0);
    CHECK_THAT(row.number("value"), WithinAbs(0.7864, 0.06));
    CHECK(row.number("slowness") == 0.03);
    CHECK(records_in(scratch.run("anisopol simulate" + flags + "--azimuths 40 --no-noise").out)
              .at(0)
              .at("value") == row.at("value"));
    REQUIRE(scratch.run("anisopol kernels" + flags + "--plot kernels.html").status == 0);
    check_page(scratch, "kernels.html", "kernels-sks_splitting_intensity");
}

TEST_CASE("a network takes published splitting, and tabulates what each station implies") {
    const Scratch scratch;
    scratch.write("table.txt",
                  "Station|Latitude|Longitude|phi|dt\nA|1|2|40|1\nA|1.01|2|40|1\nB|3|4|120|1.5\n");
    REQUIRE(scratch.run("anisopol network --model ak135 --data table.txt --out map").status == 0);
    const std::vector<TableRow> rows = records_in(text_of(scratch / "map/station_splitting.csv"));
    REQUIRE(rows.size() == 2);
    CHECK(rows[1].number("longitude") == 4);
    CHECK_THAT(rows[0].number("implied_fast_direction"), WithinAbs(40, 1));
    CHECK_THAT(rows[1].number("measured_delay"), WithinAbs(1.5, 0.01));
}

TEST_CASE("the records of CH.GIMEL give a fast direction near the published one") {
    const auto data = external_data();
    if (!data) {
        return;
    }
    const StationSplitting result = measure_splitting_files({{*data / "sks/gimel/sac"}});
    CHECK(result.waves.size() >= 40);
    const auto split = result.average.value_or(SplittingEstimate{}).delay_and_fast_direction();
    CHECK(std::abs(std::remainder(split.direction.value() - 7, 180)) < 30);
    // A plain least-squares measurement of the same records gives 0.62 ± 0.19 s.
    CHECK_THAT(split.amplitude, WithinAbs(0.62, 0.38));
}

}  // namespace anisopol::test
