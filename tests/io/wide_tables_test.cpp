#include "anisopol/io/tables.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

Data data_in_text(const std::string& text, const ReadOptions& options = {}) {
    const Scratch scratch;
    return data_in(scratch.write("d.csv", text), options);
}

/// Every number of the data, to ten digits.
std::string listing_of(const Data& data) {
    std::string text = format_measurements(data.measurements);
    for (const HarmonicDatum& one : data.harmonics) {
        text += fmt::format("{} {} {} {} {} {:.10g} {:.10g}\n", name(one.series.observable),
                            one.series.mode, one.series.period, one.order, one.is_relative,
                            fmt::join(one.value, " "), fmt::join(one.covariance.reshaped(), " "));
    }
    return text;
}

}  // namespace

TEST_CASE("a wide table holds the same data as its long twin") {
    const std::string parts = "observable,period,order,cos,sin,sigma_cos,sigma_sin,unit\n";
    const auto [wide, twin] = GENERATE_COPY(table<std::string, std::string>({
        {text_of(source_file("tests/formats/data.wide.csv")),
         "observable,period,baz,value,sigma\nlove_vertical,20,35,0.04,0.01\n"
         "rayleigh_phase_velocity,20,35,3.55,0.02\nlove_vertical,40,80,-0.02,0.02\n"
         "rayleigh_phase_velocity,40,80,3.95,0.03\n"},
        {"period,az,love_phase_velocity （m/s）\n20,5,4100\n",
         "observable,period,az,value\nlove_phase_velocity,20,5,4.1\n"},
        {"event period az Love-Tilt sks_splitting_intensity sigma\na 10 5 0.1 NA 0.2\n"
         "b 12 6 -999 0.7 0.3\n",
         "event,observable,period,az,value,sigma\na,love_tilt,10,5,0.1,0.2\n"
         "b,sks_splitting_intensity,12,6,0.7,0.3\n"},
        {"observable,period,c0,c0_err,A2c,A2s,sigma_A2c,sigma_A2s,unit\n"
         "love_phase_velocity,20,4,0.1,1,2,0.3,0.4,percent\n",
         parts +
             "love_phase_velocity,20,0,4,,0.1,,\nlove_phase_velocity,20,2,1,2,0.3,0.4,percent\n"},
        {"T;love_vertical_cos4;love_vertical_sin4;rayleigh_hv;sigma\n20;0,01;0,02;0,8;0,005\n",
         parts + "love_vertical,20,4,0.01,0.02,0.005,0.005,\nrayleigh_hv,20,0,0.8,,0.005,,\n"},
        {"observable,period,amp2,phi2,amp2_err,phi2_err\nlove_vertical,20,0.05,30,0.01,4\n",
         "observable,period,order,amplitude,direction,sigma_amplitude,sigma_direction\n"
         "love_vertical,20,2,0.05,30,0.01,4\n"},
    }));
    CAPTURE(wide);
    CHECK(listing_of(data_in_text(wide)) == listing_of(data_in_text(twin)));
}

TEST_CASE("a wide table's faults are named by its own columns") {
    const auto [text, cause] = GENERATE(table<std::string, std::string>({
        {"period,baz,love_tilt,rayleigh_tilt\n20,5,0.1,x\n", ":2: rayleigh_tilt is \"x\""},
        {"observable,period,cos2,sigma\nlove_vertical,20,1,1\n", ":1: there is no sin2 column"},
        {"period,love_phase_velocity\n20,4\n", "there is no sigma_love_phase_velocity column"},
        {"period,baz,love_tilt,sigma_love_radial\n20,5,0.1,1\n", "there is no love_radial column"},
        {"observable,period,cos2,c2_cos,sin2,sigma\nlove_vertical,20,1,1,1,1\n", "both give cos2"},
        {"observable,period,b,c\nlove_vertical,20,1,1\n", "need order, with cos and sin"},
    }));
    CHECK_THROWS_WITH(data_in_text(text), Contains(cause));
}

TEST_CASE("a wide table of errors alone is a plan") {
    const Scratch scratch;
    const fs::path file =
        scratch.write("d.csv", "period,baz,sigma_love_tilt,sigma_love_radial\n20,5,0.1,0.2\n");
    const DataFiles plan = read_data({&file, 1}, {.allow_plan = true});
    CHECK_FALSE(plan.has_values);
    REQUIRE(plan.data.measurements.size() == 2);
    CHECK(plan.data.measurements[0].series.observable == Observable::love_radial);
    CHECK(plan.data.measurements[0].sigma == 0.2);
}

TEST_CASE("a name that is written reads back as it was") {
    const std::string station = GENERATE(as<std::string>{}, "=1+1", "-x", "@a'", "'a'", "'=b", "#7",
                                         "%c", "'", "O'Hare", "-3", "a,\"b\"", "É");
    Csv table("station,observable,period,backazimuth,value,event");
    table.row(station, "love_tilt", 20, 5, 0.1, station);
    table.row("other", "love_tilt", 20, 6, 0.2, "other");
    CAPTURE(table.text());
    const Data data = data_in_text(table.text(), {.station = station});
    REQUIRE(data.measurements.size() == 1);
    CHECK(data.measurements[0].event == station);
}

TEST_CASE("the two spellings of an accented name are one station") {
    const auto [whole, in_parts] = GENERATE(table<std::string, std::string>({
        {"S\u00C9O", "SE\u0301O"},
        {"Vi\u1EC7t", "Vie\u0323\u0302t"},
        {"\uD55C", "\u1112\u1161\u11AB"},
    }));
    const std::string text = fmt::format(
        "observable,period,baz,value,station,event\nlove_tilt,20,5,0.1,{0},{0}\n"
        "love_tilt,30,5,0.1,{1},{1}\n",
        in_parts, whole);
    const Data data = data_in_text(text, {.station = whole});
    REQUIRE(data.measurements.size() == 2);
    CHECK(data.measurements[0].event == data.measurements[1].event);
    CHECK_THROWS_WITH(data_in_text(text + "love_tilt,20,5,0.1,SEO,\n"),
                      Contains("several stations"));
}

}  // namespace anisopol::test
