#include <nlohmann/json.hpp>
#include <numeric>
#include <sstream>

#include "anisopol/inverse/synthesise.hpp"
#include "inverse/src/fourier.hpp"
#include "inverse/src/statistics.hpp"
#include "support/common.hpp"
#include "support/miniseed.hpp"

namespace anisopol::test {
namespace {

fs::path format_file(const std::string& name) {
    return source_file("tests/formats/" + name);
}

/// The trace in counts, through a response.
Trace in_counts(Trace trace, const InstrumentResponse& response) {
    const auto size = std::ssize(trace.samples);
    Eigen::VectorXcd spectrum =
        detail::spectrum_of(Eigen::Map<Eigen::VectorXd>(trace.samples.data(), size), size);
    for (Eigen::Index k = 0; k < spectrum.size(); ++k) {
        spectrum[k] *= std::conj(response.at(k / (size * trace.interval)));
    }
    const Eigen::VectorXd counts = detail::samples_of(spectrum);
    return {trace.start, trace.interval, {counts.begin(), counts.end()}};
}

Trace part_of(const Trace& trace, std::ptrdiff_t first, std::ptrdiff_t last) {
    return {trace.start + first * trace.interval,
            trace.interval,
            {trace.samples.begin() + first, trace.samples.begin() + last}};
}

/// The sensor of tests/formats/station.*: turned, with two channels reversed and three responses.
struct RawStation {
    Event event = read_events(format_file("event.txt"))[0];
    Record ground = synthesise(read_model(reference_file("dipping.truth.csv")), event,
                               {.band = {15, 100}, .interval = 0.25, .turn = Degrees(33)});
    static InstrumentResponse response(double gain, double corner) {
        return {gain, {0, 0, 0}, {{-corner, corner}, {-corner, -corner}}};
    }
    Trace up = in_counts(ground.channels[0].traces[0], response(-3e6, 0.074));
    Trace first = in_counts(ground.channels[1].traces[0], response(1e6, 0.037));
    Trace second =
        in_counts(ground.channels[2].traces[0], response(-2e6, 0.02 * 2 * std::numbers::pi));

    static StationMeasurements measure(const Scratch& scratch) {
        return measure_files(
            {{scratch / ""},
             {format_file("station.xml"), format_file("station.txt"), format_file("station.pz")},
             {format_file("event.ndk")}},
            {{30, 50}});
    }
};

}  // namespace

TEST_CASE("every catalogue format gives the same centroid") {
    const Event event =
        read_events(format_file(GENERATE("event.xml", "event.txt", "event.ndk", "event.cmt")))
            .at(0);
    CHECK(event.name == "202001011159A");
    CHECK(event.time == 1577880000);
    CHECK(event.location.latitude.value() == -6.25);
    CHECK(event.location.longitude.value() == 105.5);
    CHECK(event.depth == 22);
    CHECK_THAT(value_of(event.magnitude), WithinAbs(6.6, 1e-9));
}

TEST_CASE("every seismogram format gives the same samples") {
    const std::vector<Seismogram> all = read_seismograms(
        format_file(GENERATE("record.sac", "record.sac.txt", "record.mseed2", "record.mseed3")));
    REQUIRE(all.size() == 1);
    CHECK(describe(all[0].channel.code) == "XX.SYN..BHZ");
    CHECK(format_time(all[0].trace.start) == "2020-01-01T12:00:00.000000");
    CHECK(all[0].trace.interval == 0.25);
    CHECK(all[0].trace.samples ==
          std::vector<double>{3, 5, 4, -2, -7, 0, 6, 9, 3, 5, 4, -2, -7, 0, 6, 9});
}

TEST_CASE("bad metadata name their file, line and cause") {
    const Scratch scratch;
    const auto spoilt = [&](const std::string& name, const std::string& from,
                            const std::string& to) {
        std::string text = text_of(format_file(name));
        return scratch.write(name, text.replace(text.find(from), from.size(), to));
    };
    CHECK_THROWS_WITH(read_events(spoilt("event.txt", "-6.25", "-96")),
                      Contains("event.txt:2: latitude -96"));
    CHECK_THROWS_WITH(read_events(spoilt("event.ndk", "/01/01", "/13/01")),
                      Contains("event.ndk:1: the time"));
    CHECK_THROWS_WITH(read_events(spoilt("event.xml", "</event>", "")),
                      Contains("the XML is broken"));
    CHECK_THROWS_WITH(read_stations(spoilt("station.xml", ">303<", ">west<")),
                      Contains("station.xml:27: azimuth"));
    CHECK_THROWS_WITH(read_stations(spoilt("station.pz", "POLES 2", "POLES 1")),
                      Contains("station.pz:10:"));
    CHECK_THROWS_WITH(read_stations(format_file("event.xml")), Contains("is not StationXML"));
}

TEST_CASE("raw counts in mixed, split and repeated files measure as the ground's motion does") {
    const RawStation raw;
    const Scratch scratch;
    const auto end = std::ssize(raw.up.samples);
    fs::create_directories(scratch / "2020/001");
    scratch.write("2020/001/early",
                  miniseed_2("BHZ", part_of(raw.up, 0, 13000)) + miniseed_2("BH1", raw.first));
    scratch.write("2020/late",
                  miniseed_2("BHZ", part_of(raw.up, 12000, end)) + miniseed_2("LDO", raw.first));
    scratch.write("three", miniseed_3("BH2", part_of(raw.second, 13000, end)) +
                               miniseed_3("BH2", part_of(raw.second, 0, 13000)));
    scratch.write("README", "not a seismogram");
    scratch.write("cut.sac", format_sac({{}, raw.up}).substr(0, 2000));
    const StationMeasurements result = RawStation::measure(scratch);
    const std::vector<Measurement> expected = measure_event(raw.ground, {{30, 50}}).measurements;
    REQUIRE(result.measurements.size() == 16);
    for (std::size_t i = 0; i < expected.size(); ++i) {
        CHECK_THAT(result.measurements[i].value, WithinAbs(expected[i].value, 0.002));
    }
    REQUIRE(result.rejections.size() == 1);
    CHECK_THAT(result.rejections[0].detail, Contains("cut.sac: is cut off"));
}

TEST_CASE("a corrupt miniSEED record is a gap, and costs nothing outside the trains") {
    const RawStation raw;
    const Scratch scratch;
    const bool is_in_trains = GENERATE(false, true);
    const std::ptrdiff_t cut = is_in_trains ? 13000 : 1000;
    std::string rest = miniseed_2("BHZ", part_of(raw.up, cut, std::ssize(raw.up.samples)));
    rest[300] ^= 0x15;
    scratch.write("a", miniseed_2("BHZ", part_of(raw.up, 0, cut)) + rest +
                           miniseed_2("BH1", raw.first) + miniseed_2("BH2", raw.second));
    const StationMeasurements result = RawStation::measure(scratch);
    CHECK(result.measurements.size() == (is_in_trains ? 0 : 16));
    CHECK(std::ranges::count(result.rejections, "gap", &Rejection::reason) ==
          (is_in_trains ? 1 : 0));
    CHECK_THAT(fmt::format("{}", fmt::join(result.notes, " ")),
               Contains("passed over the record at byte"));
}

TEST_CASE("rotated SAC files are read by their headers, and metadata override those") {
    const RawStation raw;
    const Scratch scratch;
    const Degrees along = path_between(raw.event.location, raw.ground.station).azimuth.angle();
    const Record rotated = synthesise(read_model(reference_file("dipping.truth.csv")), raw.event,
                                      {.band = {15, 100}, .turn = along});
    for (int i = 0; i < 3; ++i) {
        const Channel& one = rotated.channels.at(i);
        const ChannelEpoch header{.code = {"XX", "SYN", "", std::string("BH") + "ZRT"[i]},
                                  .location = rotated.station,
                                  .orientation = Orientation{one.azimuth, one.dip}};
        scratch.write(header.code.channel, format_sac({header, one.traces[0], raw.event}));
    }
    const StationMeasurements plain = measure_files({{scratch / ""}}, {{40}});
    CHECK_THAT(plain.measurements.at(0).value,
               WithinAbs(measure_event(raw.ground, {{40}}).measurements.at(0).value, 0.002));
    CHECK_THAT(plain.notes.at(0), Contains("assumed equal"));
    const StationMeasurements reversed =
        measure_files({{scratch / ""}, {format_file("station.txt")}}, {{40}});
    CHECK_THAT(reversed.measurements.at(0).value, WithinAbs(-plain.measurements[0].value, 1e-4));
    CHECK_THAT(reversed.notes.at(0), Contains("the metadata's, 0 and 90, are used"));
    CHECK_THAT(reversed.warnings.at(0), Contains("vertical reversed"));
}

TEST_CASE("the field's SAC and miniSEED samples read to their expected values") {
    const std::optional<fs::path> data = external_data();
    if (!data) {
        return;
    }
    const fs::path formats = *data / "formats";
    for (const char* name : {"test.sac", "test.sac.swap", "testxy.sac"}) {
        const Trace trace = read_seismograms(formats / "sac" / name).at(0).trace;
        CHECK(trace.samples.size() == 100);
        CHECK(std::fmod(trace.start, 60) == 10);
        CHECK_THAT(trace.samples[1], WithinAbs(-0.309017, 1e-6));
    }
    for (const char* name : {"funcgen6.sac", "funcgen7.sac", "funcgen6.ascii", "funcgen7.ascii"}) {
        const Seismogram one = read_seismograms(formats / "sac" / name).at(0);
        CHECK(format_time(one.trace.start).starts_with("1981-03-29T10:38:23.4"));
        CHECK_THAT(std::reduce(one.trace.samples.begin(), one.trace.samples.end()),
                   WithinAbs(-98.54721, 1e-4));
        CHECK(one.event.value_or(Event{}).location.longitude.value() == -125);
    }
    CHECK(read_seismograms(formats / "sac/dis.G.SCZ.__.BHE_short")
              .at(0)
              .event.value_or(Event{})
              .depth == 10);
    for (const TableRow& row : records_in(text_of(formats / "mseed2/expected_libmseed2.csv"))) {
        CAPTURE(row.at("file"), row.at("id"));
        CHECK(std::ranges::count_if(read_seismograms(formats / "mseed2" / row.at("file")),
                                    [&](const Seismogram& one) {
                                        const std::vector<double>& x = one.trace.samples;
                                        return describe(one.channel.code) == row.at("id") &&
                                               format_time(one.trace.start) == row.at("start") &&
                                               x.size() == row.number("npts") &&
                                               x[0] == row.number("first5") &&
                                               std::reduce(x.begin(), x.end()) == row.number("sum");
                                    }) == 1);
    }
    for (const char* name :
         {"FDSN-All", "float32", "float64", "int16", "int32", "steim1", "steim2"}) {
        const fs::path stem = formats / "mseed3" / fmt::format("reference-sinusoid-{}", name);
        const auto expected = nlohmann::json::parse(text_of(stem.string() + ".json")).at(0);
        const Trace trace = read_seismograms(stem.string() + ".mseed3").at(0).trace;
        CHECK_THAT(trace.samples, Catch::Approx(expected.at("Data").get<std::vector<double>>()));
        CHECK(format_time(trace.start).substr(0, 25) ==
              expected.at("StartTime").get<std::string>().substr(0, 25));
        CHECK_THAT(1 / trace.interval, WithinRel(expected.at("SampleRate").get<double>(), 1e-12));
    }
}

TEST_CASE("the field's metadata samples read, and agree between formats") {
    const std::optional<fs::path> data = external_data();
    if (!data) {
        return;
    }
    const fs::path formats = *data / "formats";
    const auto listed = [&](const std::string& file, const std::string& channel) {
        const std::vector<ChannelEpoch> all = read_stations(formats / file);
        return all.at(
            std::ranges::find(all, channel,
                              [](const ChannelEpoch& one) { return describe(one.code); }) -
            all.begin());
    };
    const auto response = [&](const std::string& file) {
        return listed(file, "IU.ANMO.00.BHZ").response.value_or(InstrumentResponse{}).at(0.02);
    };
    CHECK(std::abs(response("sacpz/IU_ANMO_BH.sacpz") / response("stationxml/IU_ANMO_BH.xml") -
                   1.0) < 1e-4);
    CHECK(listed("sacpz/SAC_PZs_NZ_CRLZ_HHZ", "NZ.CRLZ..HHZ")
              .response.value_or(InstrumentResponse{})
              .zeros.size() == 5);
    CHECK(std::isinf(listed("stationtxt/channel_level_fdsn_no_endtime.txt", "AK.BAGL..LHZ").end));
    CHECK(read_events(formats / "events/C200604092050A.ndk")[0].time ==
          read_events(formats / "events/C200604092050A.xml")[0].time);
    CHECK(read_events(formats / "events/preferred.xml")[0].magnitude == 2);
    CHECK(read_events(formats / "events/MULTIPLE_EVENTS").size() == 4);
    CHECK(read_events(formats / "events/multiple_events.ndk").size() == 6);

    // The first sample of FFB1's 200 Hz channels, turned to north and east by another program.
    std::array<Channel, 3> channels;
    Eigen::Vector3d first;
    for (const Seismogram& one : read_seismograms(formats / "mseed2/ffbx_unrotated_gaps.mseed")) {
        if (const std::string name = describe(one.channel.code); name.starts_with("BW.FFB1..HH")) {
            const auto i = static_cast<int>(std::string("12Z").find(name.back()));
            const Orientation pointing =
                listed("stationxml/ffbx.stationxml", name).orientation.value_or(Orientation{});
            channels.at(i) = {name, pointing.azimuth, pointing.dip};
            first[i] = one.trace.samples[0];
        }
    }
    const Eigen::Vector3d turned =
        to_north_east_up(channels).value_or(Eigen::Matrix3d::Zero()) * first;
    const std::string expected = text_of(formats / "mseed2/ffbx_rotated.slist");
    for (int i = 0; i < 3; ++i) {
        const std::size_t header = expected.find(std::string("BW_FFB1__HH") + "NEZ"[i]);
        CHECK_THAT(turned[i],
                   WithinAbs(std::stod(expected.substr(expected.find('\n', header))), 1e-5));
    }
}

TEST_CASE("GIMEL's records give the published H/V, and less scatter than a rough measurement") {
    const std::optional<fs::path> data = external_data();
    if (!data) {
        return;
    }
    const StationMeasurements result =
        measure_files({{*data / "gimel/sac"}}, {{40, 50, 60, 80, 100}});
    const auto values = [](const std::vector<Measurement>& all, Observable observable,
                           double period) {
        std::vector<double> found;
        for (const Measurement& one : all) {
            if (one.series == Series{observable, 0, period}) {
                found.push_back(one.value);
            }
        }
        return Eigen::VectorXd(Eigen::Map<Eigen::VectorXd>(found.data(), std::ssize(found)));
    };
    const auto scatter = [&](const std::vector<Measurement>& all, double period) {
        const Eigen::VectorXd own = values(all, Observable::love_vertical, period);
        return 1.4826 * detail::median((own.array() - detail::median(own)).abs());
    };
    const Data rough = data_in(*data / "gimel/polarization.csv");
    std::istringstream curve(text_of(*data / "gimel/published_hv_curve.txt").substr(15));
    int compared = 0;
    for (double period = 0, published = 0, error = 0; curve >> period >> published >> error;) {
        if (period >= 40) {
            const Eigen::VectorXd ratios =
                values(result.measurements, Observable::rayleigh_hv, period);
            REQUIRE(ratios.size() >= 50);
            CHECK_THAT(std::log10(detail::median(ratios)), WithinAbs(published, 0.04));
            CHECK(scatter(result.measurements, period) < scatter(rough.measurements, period));
            ++compared;
        }
    }
    CHECK(compared == 5);
    CHECK(std::abs(result.misorientation.value_or(Misorientation{Degrees(9), {}}).angle.value()) <
          3);
}

TEST_CASE("awkward real records are measured, or refused with their true cause") {
    const std::optional<fs::path> data = external_data();
    if (!data) {
        return;
    }
    std::map<std::string, std::string> whole;
    for (const Rejection& one :
         measure_files({{*data / "gimel/sac_original"}}, {{60}}).rejections) {
        if (!one.period) {
            whole[one.event.substr(0, 10)] = one.reason;
        }
    }
    CHECK(whole == decltype(whole){{"2009-08-16", "short_record"}, {"2010-01-09", "short_record"}});
    const fs::path bob = *data / "single_events/tohoku_BOB";
    CHECK_FALSE(measure_files({{bob}, {bob / "IV_BOB.xml"}, {bob / "tohoku.xml"}}, {{100}})
                    .measurements.empty());
    const fs::path bfo = *data / "single_events/tohoku_BFO";
    const StationMeasurements cut = measure_files(
        {{bfo}, {bfo / "station_BFO.xml"}, {bfo / "event_tohoku_mainshock.xml"}}, {{20, 100}});
    CHECK(cut.rejections.at(0).reason == "short_record");
    CHECK(cut.measurements.at(0).series.period == 100);
    CHECK_THROWS_WITH(measure_files({{*data / "single_events/maule_COLA"}}, {{60}}),
                      Contains("--events"));
}

}  // namespace anisopol::test
