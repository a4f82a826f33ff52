#include <nlohmann/json.hpp>
#include <numeric>
#include <sstream>

#include "anisopol/inverse/detail/median.hpp"
#include "anisopol/io/seismograms.hpp"
#include "support/common.hpp"

namespace anisopol::test {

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
        CHECK_THAT(trace.samples, Approx(expected.at("Data").get<std::vector<double>>()));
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
                      Contains("`events`"));
}

}  // namespace anisopol::test
