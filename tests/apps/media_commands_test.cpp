#include "support/common.hpp"

namespace anisopol::test {
namespace {

const std::string shale = "density=2,vp=6,vs=3,epsilon=0.125,delta_tilde=0.125,gamma=0.25";

std::vector<TableRow> table_from(const Scratch& scratch, const std::string& command) {
    const auto outcome = scratch.run(command);
    REQUIRE(outcome.status == 0);
    return records_in(outcome.out);
}

/// The one row that has all of these cells.
TableRow row_with(const std::vector<TableRow>& rows,
                  const std::map<std::string, std::string>& cells) {
    std::vector<TableRow> found;
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(found), [&](const TableRow& row) {
        return std::includes(row.begin(), row.end(), cells.begin(), cells.end());
    });
    REQUIRE(found.size() == 1);
    return found.front();
}

double reading_in(const std::vector<TableRow>& rows, const std::string& set,
                  const std::string& name, const std::string& depth = "0") {
    return row_with(rows, {{"set", set}, {"name", name}, {"depth", depth}}).number("value");
}

}  // namespace

TEST_CASE("the medium example reads each layer as the fabric that made it") {
    const Scratch scratch;
    REQUIRE(scratch.run("$SOURCE/examples/medium/run.sh").status == 0);
    const auto layers = records_in(text_of(scratch / "layers.csv"));
    CHECK(reading_in(layers, "thomsen", "delta") == 0.05);
    CHECK(reading_in(layers, "nearest", "plunge", "5") == 35);
    CHECK(reading_in(layers, "nearest", "share", "35") < 0.99);
    const auto fabric = records_in(text_of(scratch / "fabric.csv"));
    CHECK(reading_in(fabric, "hexagonal", "gamma") == -0.04);
    CHECK(reading_in(fabric, "hexagonal", "trend") == 60);
    const TableRow across =
        row_with(records_in(text_of(scratch / "waves.csv")), {{"plunge", "0"}, {"wave", "S1"}});
    CHECK(across.at("weak_wave") == "SH");
    CHECK_THAT(across.number("speed"), WithinRel(2 * std::sqrt(1.3), 1e-9));
    CHECK(across.number("weak_speed") == 2.3);
    const auto matrices = records_in(text_of(scratch / "matrices.csv"));
    double sum = 0;
    for (const std::string term : {"isotropic", "gamma", "delta_tilde", "epsilon"}) {
        const TableRow row = row_with(matrices, {{"term", term}});
        sum += row.number("factor") * row.number("m11");
    }
    CHECK_THAT(row_with(matrices, {{"term", "christoffel"}}).number("m11"), WithinRel(sum, 1e-9));
}

TEST_CASE("the Green example shows two shear waves across the axis and one along it") {
    const Scratch scratch;
    REQUIRE(scratch.run("$SOURCE/examples/green/run.sh").status == 0);
    const auto rows = records_in(text_of(scratch / "green.csv"));
    const auto peak_time = [&](const std::string& down, const std::string& entry) {
        const auto size = [&](const TableRow& row) {
            return row.at("down") == down ? row.number(entry) : 0;
        };
        return std::ranges::max_element(rows, {}, size)->number("time");
    };
    CHECK_THAT(peak_time("0", "g_nn"), WithinAbs(30 / 6.0, 0.03));
    CHECK_THAT(peak_time("0", "g_dd"), WithinAbs(30 / 3.5, 0.03));
    CHECK_THAT(peak_time("0", "g_ee"), WithinAbs(30 / (3.5 * std::sqrt(1.4)), 0.03));
    CHECK_THAT(peak_time("30", "g_ee"), WithinAbs(30 / 3.5, 0.03));
    const TableRow spectrum =
        row_with(records_in(text_of(scratch / "spectrum.csv")), {{"period", "2"}});
    CHECK_THAT(spectrum.number("g_nn"),
               WithinRel(1 / (2.7 * (36 * 1.2 - std::pow(std::acos(-1.0), 2))), 1e-9));
}

TEST_CASE("the orbit example prints the tables that the manual shows") {
    const Scratch scratch;
    const auto outcome = scratch.run("$SOURCE/examples/orbit/run.sh");
    REQUIRE(outcome.status == 0);
    CHECK_THAT(text_of(source_file("docs/media.md")),
               Contains(outcome.out.substr(outcome.out.find('|'))));
    const auto switches = records_in(text_of(scratch / "switches.csv"));
    CHECK(row_with(switches, {{"azimuth", "60"}}).at("kind") == "zero");
    const auto points = records_in(text_of(scratch / "points.csv"));
    const TableRow point = row_with(points, {{"wave", "rayleigh"}, {"phase", "90"}});
    CHECK(point.number("radial") < -0.5);
    CHECK(point.at("east") == point.at("radial"));
    CHECK(point.number("north") == -point.number("transverse"));
}

TEST_CASE("orbit gives the exact sensitivities of a Poisson half-space") {
    const Scratch scratch;
    const auto rows = table_from(scratch,
                                 "anisopol orbit density=2.7,A=90,C=90,F=30,L=30,N=30 --periods 7 "
                                 "--wave rayleigh --sensitivity");
    const std::map<std::string, std::map<std::string, double>> expected{
        {"phase_velocity",
         {{"c11", 0.03962}, {"c13", -0.04575}, {"c33", 0.02846}, {"c55", 0.34151}}},
        {"hv", {{"c11", -0.21651}, {"c13", 0.11603}, {"c33", 0.01116}, {"c55", 0.5}}},
        {"tilt", {{"c15", 0.54904}, {"c35", -0.18301}}},
        {"transverse", {{"c16", -0.43301}, {"c36", -0.93301}, {"c45", 1.86603}}},
        {"transverse_quadrature", {{"c14", 0.17031}, {"c34", 0.36697}, {"c56", 4.74429}}}};
    Worst worst;
    for (const auto& [quantity, values] : expected) {
        for (const auto& [constant, value] : values) {
            const TableRow row =
                row_with(rows, {{"quantity", "rayleigh_" + quantity}, {"constant", constant}});
            worst.add(std::abs(row.number("scaled") - value));
        }
    }
    CHECK(worst.value() < 1e-5);
}

TEST_CASE("medium reports an unstable layer, which the other commands refuse") {
    const Scratch scratch;
    scratch.write("model.csv", "thickness,density,vp,vs\n5,3,6,3\n0,3,3.3,3\n");
    const auto outcome = scratch.run("anisopol medium model.csv --sets stability");
    CHECK_THAT(outcome.err, Contains("at 5 km") && Contains("not positive definite"));
    const auto rows = records_in(outcome.out);
    CHECK(reading_in(rows, "stability", "positive_definite") == 1);
    CHECK(reading_in(rows, "stability", "positive_definite", "5") == 0);
    CHECK_THAT(reading_in(rows, "stability", "least_eigenvalue", "5"), WithinRel(-9.99, 1e-9));
    CHECK(scratch.run("anisopol orbit model.csv --periods 10").status == 2);
}

TEST_CASE("medium warns when a change from an anisotropic reference has two readings") {
    const Scratch scratch;
    const std::string rest = ",c11=90,c22=90,c33=72,c12=36,c13=45,c23=45,c66=27";
    const auto outcome =
        scratch.run("anisopol medium density=2,c44=17,c55=19" + rest + " --reference " + shale);
    CHECK_THAT(outcome.err, Contains("a second axis"));
    const auto rows = records_in(outcome.out);
    CHECK(reading_in(rows, "nearest", "plunge") == 90);
    CHECK(reading_in(rows, "hexagonal", "trend") == 0);
    CHECK(reading_in(rows, "hexagonal", "rival_trend") == 90);
    CHECK_THAT(reading_in(rows, "parameters", "Gc"), WithinRel(1 / 18.0, 1e-9));
}

TEST_CASE("against itself a graded model has no parameters, on either side of an edge") {
    const Scratch scratch;
    const auto rows =
        table_from(scratch, "anisopol medium prem --reference prem --sets parameters");
    Worst worst;
    for (const TableRow& row : rows) {
        worst.add(std::abs(row.number("value")));
    }
    CHECK(worst.value() < 1e-12);
}

TEST_CASE("orbit keeps the row of an orbit that it cannot give") {
    const Scratch scratch;
    const auto rows =
        table_from(scratch, "anisopol orbit " + shale + " --periods 1 --depths 0,500");
    CHECK(row_with(rows, {{"wave", "rayleigh"}, {"depth", "0"}}).at("sense") == "retrograde");
    CHECK(row_with(rows, {{"wave", "rayleigh"}, {"depth", "500"}}).at("status") == "faint");
    CHECK(row_with(rows, {{"wave", "love"}, {"depth", "0"}}).at("status") == "absent");
}

TEST_CASE("medium, green and orbit run the examples in their help, and explain bad input") {
    const Scratch scratch;
    for (const std::string command : {"medium", "green", "orbit"}) {
        CHECK(table_from(scratch, "anisopol " + command + " --help | tail -n 1 | sh").size() > 4);
    }
    for (const auto& [words, cause] : std::map<std::string, std::string>{
             {"green " + shale + " --receiver 1,0,0", "epsilon is 0.125"},
             {"green " + shale + " --wavevector 1,0", "three numbers"},
             {"green ak135 --receiver 1,0,0", "--depth"},
             {"green ak135 --depth 5 --receiver 0,0,0", "from the source"},
             {"green ak135 --depth 5 --receiver 1e4,0,0 --period 1e-4", "--times"},
             {"medium ak135 --sets thompsen", "did you mean \"thomsen\""},
             {"medium ak135 --waves --plunges 100", "a plunge is 100"},
             {"medium ak135 --change Gc=0.1,trend=10", "plunge is missing"},
             {"orbit ak135 --periods 10 --depths -1", "must not be negative"},
             {"orbit ak135 --periods 10 --switches --depths 5", "cannot be used with"}}) {
        const auto outcome = scratch.run("anisopol " + words);
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Contains(cause));
    }
}

}  // namespace anisopol::test
