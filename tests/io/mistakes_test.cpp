#include "anisopol/io/run.hpp"
#include "anisopol/io/seismograms.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

struct Heard {
    std::string notes, warnings;

    ReadOptions options(ReadOptions given = {}) {
        given.on_note = [this](const std::string& text) { notes += text + '\n'; };
        given.on_warning = [this](const std::string& text) { warnings += text + '\n'; };
        return given;
    }
};

/// Twelve events round the compass, in a given unit of angle and of value.
std::string events(double per_degree = 1, double per_ratio = 1) {
    std::string text = "observable,period,backazimuth,value,sigma\n";
    for (int angle = 5; angle < 360; angle += 30) {
        text += fmt::format("love_vertical,20,{},{},0.01\n", angle * per_degree,
                            0.05 * Degrees(2.0 * angle).sin() * per_ratio);
    }
    return text;
}

}  // namespace

TEST_CASE("sound data and models draw no remark") {
    Heard heard;
    const Scratch scratch;
    CHECK(data_in(scratch.write("a.csv", events()), heard.options()).measurements.size() == 12);
    CHECK(data_in(reference_file("dipping.noisy.csv"), heard.options()).measurements.size() ==
          1176);
    const std::string comments = "# reference: Smith 2004\n# layers: 1\n# Earth model of 1990\n";
    CHECK(read_model(scratch.write("m.csv", comments + "h,vp,vs,rho\n0,8,4,3\n"), heard.options())
              .earth == Earth::flat);
    INFO(heard.notes << heard.warnings);
    CHECK((heard.notes.empty() && heard.warnings.empty()));
}

TEST_CASE("data that are legal but are probably a mistake draw a warning with its cure") {
    const auto [text, warning] = GENERATE(table<std::string, std::string>({
        {events(std::numbers::pi / 180), "a.csv:2: every backazimuth is under 2π"},
        {events(1, 100), "a.csv:2: most values of love_vertical are over 0.7"},
        {events() + events(), "a.csv:15: 12 of 24 rows, from this one on, repeat"},
        {events() + "love_vertical,20,7,-999,0.01\n", "a.csv:14: skipped this row whose value"},
        {"observable,period,baz,value,sigm\nlove_tilt,20,7,0,1\n", "did you mean \"sigma\""},
        {"observable,period,order,cos,sin,sigma_cos,sigma_sin\nlove_phase_velocity,20,2,1.5,0,1,"
         "1\n",
         "a.csv:2: this amplitude is over 0.5 km/s"},
    }));
    Heard heard;
    const Scratch scratch;
    const Data data = data_in(scratch.write("a.csv", text), heard.options());
    CHECK_THAT(heard.warnings, Contains(warning));
    CHECK(std::ranges::count(data.measurements, -999, &Measurement::value) == 0);
}

TEST_CASE("a copy of a file is noticed, though its name differs") {
    Heard heard;
    const Scratch scratch;
    const std::array files{scratch.write("a.csv", events()), scratch.write("b.csv", events())};
    CHECK(read_data(files, heard.options()).data.measurements.size() == 24);
    CHECK_THAT(heard.warnings, Contains("b.csv:2: 12 of 12 rows") && !Contains("a.csv"));
}

TEST_CASE("what a reader passes over is noted") {
    Heard heard;
    const Scratch scratch;
    const fs::path file = scratch.write(
        "a.csv",
        "event,observable,period,baz,value\n#3,love_tilt,20,7,0.1\nE #4,love_tilt,20,9,0\n");
    const Data data = data_in(file, heard.options({.columns = {"period"}, .station = "FOO"}));
    CHECK(data.measurements.at(0).event == "E #4");
    CHECK_THAT(heard.notes, Contains(":2: skipped this row that a # makes a comment") &&
                                Contains("the given columns are not used") &&
                                Contains("no station column"));
}

TEST_CASE("a model's slips are named") {
    Heard heard;
    const Scratch scratch;
    const auto read = [&](const std::string& text) {
        return read_model(scratch.write("m.csv", text), heard.options());
    };
    const auto stiffness = [&](const std::string& text) {
        return material_at(read(text), 0).stiffness;
    };
    CHECK(stiffness("name,h,vp,vs,rho,epsilon (%),delta_pct,gamma [%]\nlayer #1,0,8,4,3,5,2,4\n")
              .isApprox(stiffness("h,vp,vs,rho,epsilon,delta,gamma\n0,8,4,3,0.05,0.02,0.04\n")));
    CHECK(read("# earth: spherical (radius=6371)\nh,vp,vs,rho\n9,7,4,3\n0,8,4,3\n").earth ==
          Earth::spherical);
    CHECK(heard.warnings.empty());

    read(
        "# referance_period: 100\n# shape: spherical\nh,vp,vs,rho,epsilon,delta,gamma\n"
        "0,8,4,3,5,2,4\n");
    CHECK_THAT(heard.warnings, Contains("did you mean \"reference_period\"") &&
                                   Contains(":2: took \"shape\" for a mere comment") &&
                                   Contains(":4: epsilon is 5"));
    CHECK_THROWS_WITH(read("h (m);vp (m/s);vs (m/s);rho\n0;6,400;3,700;2,8\n"),
                      Contains(":2: vp is 0.0064 km/s") && Contains("thousands"));
}

TEST_CASE("a spreadsheet's failed formula does not make its layer a comment") {
    const Scratch scratch;
    const auto read = [&](const std::string& cell) {
        return read_model(
            scratch.write("m.csv", "h,vp,vs,rho\n5,5,3,2.6\n" + cell + ",6,3.5,2.8\n0,8,4.5,3\n"));
    };
    for (const char* cell : {"#DIV/0!", "\"#REF!\"", "#NAME?", "#¡VALOR!", "#N/A", "#NV"}) {
        CHECK_THROWS_WITH(read(cell), Contains("m.csv:3: thickness"));
    }
    for (const char* comment : {"#30", "# OLD!", "#why?", "#!"}) {
        CHECK(read(comment).layers.size() == 2);
    }
}

TEST_CASE("a model that may be in metres, out of order or cut off is doubted") {
    const auto [text, remark] = GENERATE(table<std::string, std::string>({
        {"h,vp,vs,rho\n500,3,1.5,2.2\n0,6.4,3.7,2.8\n", ":2: vs is 1.5 km/s at a depth of 500 km"},
        {"h,vp,vs,rho\n35,6.4,2.8,3.7\n0,8,3.3,4.5\n", ":2: the top layer's density is 3.7"},
        {"depth,vp,vs,rho\n0,6,3,3\n35,8,4,3\n", ":1: no depth is repeated"},
        {"h,vp,vs,rho,dip\n0,8,4,3,20\n", "\"dip\" is not used"},
        {"# radius: 3390\nh,vp,vs,rho\n0,8,4,3\n", ":1: a radius counts only with"},
        {"h,vp,vs,rho,qmu\n35,6.4,3.7,2.8,600\n0,8,4,3\n", ":3: only this last row is short"},
        {"h,vp,vs,rho,qmu\n35,6.4,3.7,2.8,600\n0,8,4,3,6", ":3: no line break ends this number"},
    }));
    Heard heard;
    const Scratch scratch;
    CHECK(read_model(scratch.write("m.csv", text), heard.options()).layers.back().nodes.size() ==
          1);
    CHECK_THAT(heard.warnings + heard.notes, Contains(remark));
}

TEST_CASE("comments give the shape in any usual way, but only once") {
    const Scratch scratch;
    const auto read = [&](const std::string& comments) {
        return read_model(scratch.write("m.csv", comments + "\nh,vp,vs,rho\n9,7,4,3\n0,8,4,3\n"));
    };
    for (const char* comments :
         {"# earth: spherical, radius: 3389,5", "% Earth spherical\n% radius = 3389500 m",
          "\"# earth: spherical (radius: 3389.5 km)\";;;"}) {
        const Model model = read(comments);
        CHECK(model.earth == Earth::spherical);
        CHECK(model.radius == 3389.5);
    }
    CHECK_THROWS_WITH(read("# earth: spherical\n# earth: flat"),
                      Contains(":2: line 1 gives another"));
    CHECK_THROWS_WITH(read("# radius: 6371000"), Contains("if it is in metres"));
}

TEST_CASE("a mark that may part thousands is not guessed at") {
    const Scratch scratch;
    const auto read = [&](const std::string& rows) {
        return read_model(scratch.write("m.csv", "h (m);vp (m/s);vs (m/s);rho (kg/m3)\n" + rows));
    };
    CHECK_THROWS_WITH(read("35.000;6400;3700;2800\n0;8000;4500;3300\n"),
                      Contains(":2: the '.' in \"35.000\" may be"));
    CHECK_THAT(read("35.000;6400.000;3700;2800\n0;8000;4500;3300\n").layers.at(0).thickness,
               WithinRel(0.035, 1e-14));
}

TEST_CASE("a catalogue's time must be whole, and in UTC") {
    const Scratch scratch;
    const auto read = [&](const std::string& columns, const std::string& cells) {
        return read_events(
                   scratch.write("q.csv", "lat,lon," + columns + "\n38.3,142.4," + cells + "\n"))
            .at(0);
    };
    CHECK(read("date,time (UTC)", "2020-01-01,12:00:00").time == 1577880000);
    CHECK_THROWS_WITH(read("time (JST)", "2020-01-01 21:00:00"),
                      Contains("the unit in \"time (JST)\""));
    CHECK_THROWS_WITH(read("time", "2020-01-01"), Contains("the time of day"));
    CHECK_THROWS_WITH(read("time,depth", "2020-01-01 12:00,22900"), Contains("depth (m)"));
    CHECK_THROWS_WITH(read("time,mag", "2020-01-01 12:00,-999"), Contains("leave the cell empty"));
}

TEST_CASE("a file in the wrong place is called that") {
    CHECK_THROWS_WITH(read_model(reference_file("dipping.noisy.csv")),
                      Contains("this header is not like thickness,vp,vs,density"));
    CHECK_THROWS_WITH(data_in(reference_file("dipping.start.csv")),
                      Contains("this header is not like observable,"));
    CHECK_THROWS_WITH(read_model(source_file("tests/formats/data.surf96")),
                      Contains("dispersion data, not a model"));
    CHECK_THROWS_WITH(read_run(reference_file("dipping.noisy.csv")), Contains("give it as `data`"));
}

TEST_CASE("frequencies that stand for periods are doubted before the work starts") {
    const Scratch scratch;
    Run run;
    run.model = reference_file("dipping.start.csv");
    run.data = {scratch.write("a.csv", "observable,period,baz,value\nlove_tilt,0.05,7,0.1\n")};
    CHECK_THAT(load_inputs(run, Job::invert).warnings.at(0), Contains("if these are frequencies"));
}

}  // namespace anisopol::test
