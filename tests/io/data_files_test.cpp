#include "anisopol/io/run.hpp"
#include "anisopol/io/tables.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

Data data_from(const std::string& text, const ReadOptions& options = {}) {
    const Scratch scratch;
    return data_in(scratch.write("data.csv", text), options);
}

}  // namespace

TEST_CASE("azimuth, back-azimuth, frequency and angles from east mean the same measurement") {
    const auto [text, from_east] = GENERATE(
        std::pair("observable,period,azimuth,value,sigma\nlove_vertical,20,30,0.1,0.02\n", false),
        std::pair("Observable;Freq (Hz);BAZ;Value;Err\nLove_Vertical;0,05;210;0,1;0,02\n", false),
        std::pair("observable,period,azimuth,value,sigma\nlove_vertical,20,60,0.1,0.02\n", true));
    const Measurement one = data_from(text, {.angles_from_east = from_east}).measurements.at(0);
    CHECK(one.series == Series{Observable::love_vertical, 0, 20});
    CHECK(one.azimuth.angle().wrapped().value() == 30);
    CHECK(one.value == 0.1);
    CHECK(one.sigma == 0.02);
}

TEST_CASE("every form and unit of a harmonic means the same datum") {
    const auto read = [](const std::string& columns, const std::string& cells,
                         bool from_east = false) {
        return data_from(
                   fmt::format("observable,period,order,{},unit\nlove_phase_velocity,20,2,{}\n",
                               columns, cells),
                   {.angles_from_east = from_east})
            .harmonics.at(0);
    };
    const std::string polar = "amplitude,direction,sigma_amplitude,sigma_direction";
    const std::string parts = "cos,sin,sigma_cos,sigma_sin";
    for (const HarmonicDatum& datum :
         {read(polar, "0.02,0,0.001,3,fraction"), read(polar, "2,180,0.1,3,percent"),
          read(polar, "4,90,0.2,3,percent_peak_to_peak", true), read(parts, "2,0,0.1,0.2,percent"),
          read(parts, "-2,0,0.1,0.2,percent", true)}) {
        CHECK(datum.is_relative);
        CHECK(datum.value.isApprox(Eigen::Vector2d(0.02, 0), 1e-12));
        CHECK_THAT(datum.covariance(0, 0), WithinRel(1e-6, 1e-9));
    }
}

TEST_CASE("bad data name their file, line and cause") {
    const auto refusal = [](const std::string& rows, const char* message) {
        CHECK_THROWS_WITH(data_from("observable,period,backazimuth,value,sigma,station\n" + rows),
                          Contains(std::string("data.csv:") + message));
    };
    refusal("love_tilt,-20,5,0.1,0.1,\n",
            "2: period is \"-20\"; it must be a positive number of seconds");
    refusal("love_vertcal,20,5,0.1,0.1,\n",
            "2: unknown observable \"love_vertcal\"; did you mean \"love_vertical\"?");
    refusal("love_tilt,20,5,0.1,0,\n", "2: sigma is \"0\"");
    refusal("love_tilt,20,,0.1,0.1,\n", "2: the azimuth or backazimuth is missing");
    refusal("love_tilt,20,5,inf,0.1,\n", "2: value is \"inf\"");
    refusal("love_phase_velocity,20,5,4100,10,\n", "2: value is \"4100\"; a velocity is in km/s");
    refusal("love_tilt,20,5,0.1,0.1,A\nlove_tilt,20,5,0.1,0.1,B\n",
            "3: the data hold several stations (A, B)");
    refusal("love_tilt,20,0.1,0.1,A\n", "2: this row has 5 cells");
    CHECK_THROWS_WITH(data_from("observable,period,value\nlove_tilt,20,1\n"),
                      Contains("no azimuth or backazimuth column"));
    CHECK_THROWS_WITH(data_from("observable,period,order,cos,sin,sigma_cos,sigma_sin,unit\n"
                                "love_vertical,20,2,1,1,1,1,percent\n"),
                      Contains(":2: love_vertical has no mean"));
}

TEST_CASE("a row without a value is skipped with a note, and text survives a round trip") {
    const std::vector<Measurement> written{
        {{Observable::love_tilt, 1, 12.5}, Azimuth(Degrees(10)), -0.25, {}, "Kuril, \"big\" #2"},
        {{Observable::love_tilt, 1, 12.5}, Azimuth(Degrees(20)), 0.5, 0.1, "=1+1"}};
    std::string notes;
    const Data data = data_from(format_measurements(written) + "love_tilt,0,5,5,,,\n",
                                {.on_note = [&](const std::string& note) { notes += note; }});
    REQUIRE(data.measurements.size() == 2);
    CHECK(data.measurements[0].event == written[0].event);
    CHECK(data.measurements[1].event == "=1+1");
    CHECK_THAT(notes, Contains(":4: skipped this row"));
}

TEST_CASE("tables that were joined keep all their rows, though each has its header as a comment") {
    const std::string header = "# observable,period,backazimuth,value,sigma\n";
    const Data data = data_from(header + "love_vertical,20,30,0.1,0.02\n" + header +
                                "love_vertical,40,30,0.2,0.02\n");
    REQUIRE(data.measurements.size() == 2);
    CHECK(data.measurements[0].value == 0.1);
    CHECK(data.measurements[1].value == 0.2);
}

TEST_CASE("lists are read strictly") {
    CHECK(parse_list("5,0:0.3:0.1,log:1:100:3", "x") ==
          std::vector<double>{5, 0, 0.1, 0.2, 0.3, 1, 10, 100});
    CHECK(parse_list("30:10:-10", "x") == std::vector<double>{30, 20, 10});
    for (const char* bad :
         {"", "1,,2", "1:5", "1:5:0", "5:1:1", "log:0:5:3", "nan", "1e999", "0:1e9:1", "3x"}) {
        CAPTURE(bad);
        CHECK_THROWS_AS(parse_list(bad, "x"), InputError);
    }
    CHECK(parse_tie("H = -0.11 * G").factor == -0.11);
    CHECK(parse_tie("H=-G").factor == -1);
    CHECK_THROWS_AS(parse_tie("B=1.25G"), InputError);
}

TEST_CASE("a run file reads back as it was written") {
    const Scratch scratch;
    const Run run = read_run(scratch.write("run.toml", R"(
        model = "ak135"
        data = ["a.csv", "sub/b \"c\".csv"]
        layers = "0,35:105:35"
        parameters = ["G", "hexagonal"]
        ties = "B=1.25*G"
        prior-sigma = [0.02, "G=0.05"]
        path_errors = false
        station_terms = "tilt"
        [[layer]]
        top = 0
        bottom = 35
        parameters = []
        prior_sigma = { vs = 0.1 }
    )"));
    CHECK(run.data.at(0) == scratch / "a.csv");
    CHECK(run.settings.layers == std::vector<double>{0, 35, 70, 105});
    CHECK(run.settings.prior_sigmas.at(Parameter::G) == 0.05);
    CHECK(run.settings.by_layer.at(0).prior_sigmas.at(Parameter::vs) == 0.1);
    const std::string text = format_run(run, Job::recover);
    CHECK(format_run(read_run(scratch.write("again.toml", text)), Job::recover) == text);
}

TEST_CASE("a run file's values may be written as those of flags are") {
    const Scratch scratch;
    const auto read = [&](const std::string& text) {
        return format_run(read_run(scratch.write("run.toml", text)), Job::invert);
    };
    CHECK(read("model = sub\\m.csv  # mine\nlayers = 0,35:105:35\ntheory = first-order\n"
               "prior_sigma = 5.0D-2\ntie = B=1.25*G\nreport = False\n") ==
          read("model = 'sub/m.csv'\nlayers = [0, 35, 70, 105]\ntheory = 'first-order'\n"
               "prior_sigma = 0.05\ntie = ['B=1.25*G']\nreport = false\n"));
}

TEST_CASE("a bad run file names its line and cause") {
    const auto refusal = [](const std::string& text, const char* message) {
        const Scratch scratch;
        CHECK_THROWS_WITH(read_run(scratch.write("run.toml", "model = 'prem'\n" + text)),
                          Contains(std::string("run.toml:") + message));
    };
    refusal("prior_sgima = 1", "2: unknown key \"prior_sgima\"; did you mean \"prior_sigma\"?");
    refusal("correlation_length = 'long'", "2: correlation_length is \"long\"");
    refusal("correlation_length = -5", "2: correlation_length is -5");
    refusal("bootstrap = [1]", "2: bootstrap must be");
    refusal("layers = [0, 10", "2: this is not valid TOML");
    refusal(R"(truth = "mods\thick.csv")", "2: truth holds a control character; in a path");
    refusal("prior_sigma = 0,03", "2: prior_sigma is \"0,03\"; give one number");
    refusal("format_version = 99", "2: this run file is from a newer release");
    refusal("[[layer]]\ntop = 0\nbottom = 5\nparameter = 'G'", "5: unknown key of a layer");
}

}  // namespace anisopol::test
