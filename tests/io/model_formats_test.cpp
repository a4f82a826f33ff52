#include <numbers>

#include "anisopol/io/tables.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

/// A model, and what its reader said.
struct ReadModel {
    explicit ReadModel(const std::string& text, const std::vector<std::string>& columns = {}) {
        const Scratch scratch;
        model = read_model(scratch.write("m.txt", text),
                           {.columns = columns,
                            .on_note = [&](const std::string& note) { notes += note + '\n'; },
                            .on_warning = [&](const std::string& one) { warnings += one + '\n'; }});
    }

    /// The whole model to twelve digits: its shape, water, layers and Q.
    [[nodiscard]] std::string table() const { return format_model(model); }

    Model model;
    std::string notes, warnings;
};

std::string model_seed(const std::string& name) {
    return text_of(source_file("tests/formats/models/" + name));
}

std::string with_replaced(std::string text, const std::string& part, const std::string& other) {
    REQUIRE(text.find(part) != std::string::npos);
    return text.replace(text.find(part), part.size(), other);
}

void check_same_model(const Model& a, const Model& b) {
    CHECK(a.earth == b.earth);
    CHECK_THAT(a.radius, WithinRel(b.radius, 1e-12));
    CHECK_THAT(a.core_depth.value_or(0), WithinRel(b.core_depth.value_or(0), 1e-12));
    CHECK_THAT(a.ocean.value_or(Ocean{}).thickness,
               WithinRel(b.ocean.value_or(Ocean{}).thickness, 1e-12));
    REQUIRE(a.layers.size() == b.layers.size());
    Worst worst;
    for (std::size_t i = 0; i < a.layers.size(); ++i) {
        const Material first = material_in(a.layers[i], 0.3);
        const Material second = material_in(b.layers[i], 0.3);
        worst.add(std::abs(a.layers[i].thickness - b.layers[i].thickness));
        worst.add((first.stiffness - second.stiffness).cwiseAbs().maxCoeff());
        worst.add(std::abs(first.density - second.density));
        worst.add(std::abs(first.inverse_q_mu - second.inverse_q_mu));
        worst.add(std::abs(first.inverse_q_kappa - second.inverse_q_kappa));
    }
    CHECK(worst.value() < 1e-10);
}

const std::string spherical_comment = "# earth: spherical\n";
const std::string mantle_knots = "0,6,3.5,2.8\n35,6,3.5,2.8\n35,8,4.5,3.3\n";
const std::string knot_header = "depth,vp,vs,rho\n";
const std::string model96_head =
    "MODEL.01\ntitle\nISOTROPIC\nKGS\nFLAT EARTH\n1-D\nCONSTANT VELOCITY\n8\n9\n10\n11\nH VP\n";

}  // namespace

TEST_CASE("another program's model is the table that says the same") {
    const std::string hexagonal_header = "depth,rho,vpv,vph,vsv,vsh,eta,qmu,qkappa\n";
    const std::string crust =
        "0,2.8,6.4,6.4,3.7,3.7,1,600,1000\n35,2.8,6.4,6.4,3.7,3.7,1,600,1000\n"
        "35,3.3,8,8.1,4.4,4.5,0.95,100,1000\n";
    const auto [file, twin] = GENERATE_COPY(table<std::string, std::string>({
        {"axisem.bm",
         spherical_comment + hexagonal_header + crust + "371,3.4,8.1,8.2,4.5,4.6,0.95,100,1000\n"},
        {"emc.csv", spherical_comment + "# core_depth: 2891\n" + hexagonal_header + crust +
                        "2891,5.5,13.7,13.7,7.2,7.2,1,300,1000\n"},
        {"geopsy.model", "h,vp,vs,rho\n35,6.4,3.7,2.8\n0,8,4.4,3.3\n"},
        {"crust1.txt",
         "h,vp,vs,rho\n0.5,2.5,1.07,2.11\n10,6,3.5,2.7\n10,6.2,3.6,2.75\n14.5,6.4,3.7,2.8\n"
         "0,8,4.4,3.3\n"},
        {"litho1.txt", spherical_comment + "h,vp,vs,rho,qmu\n35,6.4,3.7,2.8,600\n"
                                           "55.5,8,4.4,3.3,200\n0,7.9,4.3,3.3,70\n"},
        {"geocsv.csv", spherical_comment +
                           "depth,rho,vpv,vph,vsv,vsh,eta\n0,2.8,6.4,6.4,3.7,3.7,1\n"
                           "35,2.8,6.4,6.4,3.7,3.7,1\n35,3.3,8,8,4.4,4.5,1\n"
                           "300,3.4,8.1,8.1,4.5,4.6,1\n"},
    }));
    CAPTURE(file);
    check_same_model(ReadModel(model_seed(file)).model, ReadModel(twin).model);
}

TEST_CASE("knots read the same by radius, from the bottom up, and with units spelt any way") {
    const std::string rows = "0 6 3.5 2.8\n35000 6 3.5 2.8\n35000 8 4.5 3.3\n200000 8.2 4.6 3.4\n";
    const std::string variant = GENERATE_COPY(
        std::string("radius,vp,vs,rho\n6171,8.2,4.6,3.4\n6336,8,4.5,3.3\n6336,6,3.5,2.8\n"
                    "6371,6,3.5,2.8\n"),
        "(index) -> (radius,depth,Vp,Vs,density)\nradius[unit=\"m\"],depth[unit=\"km\"],"
        "Vp[unit=\"km/s\"],Vs[unit=\"km/s\"],density[unit=\"g/cm^3\"],Q-mu[unit=\"\"]\n"
        "6371000,0,6,3.5,2.8,0\n6336000,35,6,3.5,2.8,0\n6336000,35,8,4.5,3.3,0\n"
        "6171000,200,8.2,4.6,3.4,0\n",
        spherical_comment + knot_header +
            "200,8.2,4.6,3.4\n35,8,4.5,3.3\n35,6,3.5,2.8\n0,6,3.5,2.8\n",
        spherical_comment + "depth m vp km/s vs (km s-1) rho g/cm3\n" + rows,
        "one title\nand another\n# top\n0 6 3.5 2.8\n35 6 3.5 2.8\n35 8 4.5 3.3\n200 8.2 4.6 3.4\n",
        "A model\nof mine\n# depth rho vp vs\n0 2.8 6 3.5\n35 2.8 6 3.5\n35 3.3 8 4.5\n200 3.4 8.2 "
        "4.6\n" +
            spherical_comment,
        spherical_comment + "depth in metres,vp,vs,rho\n" + rows,
        "ANELASTIC F\nANISOTROPIC F\nUNITS km\nCOLUMNS depth vs vp rho\n0 3.5 6 2.8\n35 3.5 6 2.8\n"
        "35 4.5 8 3.3\n200 4.6 8.2 3.4\n",
        "ANELASTIC F\nANISOTROPIC F\nUNITS km\nCOLUMNS radius vs vp rho\n6171 4600 8200 3400\n"
        "6336 4500 8000 3300\n6336 3500 6000 2800\n6371 3500 6000 2800\n",
        "# dataset: GeoCSV 2.0\n# field_unit: m|km/s|km/s|g/cm3\ndepth|vp|vs|rho\n0|6|3.5|2.8\n"
        "35000|6|3.5|2.8\n35000|8|4.5|3.3\n200000|8.2|4.6|3.4\n",
        "/* a\nmodel */\n0 6 3.5 2.8 // top\n35 6 3.5 2.8\nmantle\n35 8 4.5 3.3\n200 8.2 4.6 "
        "3.4\n");
    CAPTURE(variant);
    const Model twin =
        ReadModel(spherical_comment + knot_header + mantle_knots + "200,8.2,4.6,3.4\n").model;
    check_same_model(ReadModel(variant).model, twin);
    check_same_model(
        ReadModel(spherical_comment + rows, parse_names("depth [m],Vp (km s-1),Vs km/s,rho")).model,
        twin);
}

TEST_CASE("a model's shape and radius follow from its rows, and never in silence") {
    const std::string earth = mantle_knots + "2891,13.7,7.2,5.5\n2891,8,0,9.9\n";
    const std::string mars = mantle_knots + "1560,9.4,5,4\n1560,4.9,0,5.8\n";
    const auto as_nd = [](std::string rows) {
        std::ranges::replace(rows, ',', ' ');
        return with_replaced(rows, "35 8", "mantle\n35 8");
    };
    const auto [text, radius, remark] = GENERATE_COPY(table<std::string, double, std::string>({
        {knot_header + earth + "6371,11,0,13\n", 6371, "so it is spherical"},
        {knot_header + mars + "3390,5.7,0,6.6\n", 3390, "took the last depth, 3390 km"},
        {knot_header + mars, 6371, "is not the Earth's, but the radius is taken as 6371"},
        {"# radius: 3389\n" + knot_header + mars, 3389, "so it is spherical"},
        {as_nd(mars + "3390,5.7,0,6.6\n"), 3390, "took the last depth"},
        {as_nd(earth + "5150,10,0,12\n"), 6371, "taken for a depth in the Earth"},
        {as_nd(earth + "6052,10,0,12\n"), 6052, "took the last depth"},
        {as_nd(mantle_knots + "1737,8.2,4.6,3.4\n"), 1737, "took the last depth"},
        {as_nd(mantle_knots + "1737,12.5,6.8,4.9\n"), 6371, "taken for a depth in the Earth"},
        {as_nd(mantle_knots + "400,8,4.5,3.3\n400,5,0,7\n2440,6,0,8\n"), 2440,
         "ends at this fluid"},
    }));
    CAPTURE(text);
    const ReadModel read(text);
    CHECK(read.model.earth == Earth::spherical);
    CHECK(read.model.radius == radius);
    CHECK_THAT(read.notes + read.warnings, Contains(remark));
}

TEST_CASE("a deep table is flat only with a warning, or if it says so") {
    const std::string deep = knot_header + mantle_knots + "2891,13.7,7.2,5.5\n";
    const ReadModel unstated(deep);
    CHECK(unstated.model.earth == Earth::flat);
    CHECK_THAT(unstated.warnings, Contains(":5: the model reaches 2891 km but states no shape"));
    CHECK(ReadModel(unstated.table()).warnings.empty());
    CHECK(ReadModel("# earth: flat\n" + deep + "2891,8,0,9.9\n").model.earth == Earth::flat);
}

TEST_CASE("a token vs is a fluid, but soft mud is not") {
    const auto under = [](const char* top) {
        return ReadModel(fmt::format("h,vp,vs,rho\n{}\n0,8,4.5,3.3\n", top));
    };
    for (const char* water : {"4,1.5,1e-12,1.03", "4,1.5,0.001,1.03", "4,1.5,0.01,1.03"}) {
        CHECK(under(water).table() == under("4,1.5,0,1.03").table());
        CHECK_THAT(under(water).notes, Contains(":2: took this row with a tiny vs for a fluid"));
    }
    CHECK(material_at(under("0.01,1.5,0.01,1.4").model, 0)
              .stiffness.isApprox(isotropic(1.5, 0.01, 1.4)));
    CHECK(
        ReadModel(knot_header + mantle_knots + "2891,13,7,5\n2891,8,0.01,9.9\n").model.core_depth ==
        2891);
}

TEST_CASE("layers of no thickness are left out, whatever they hold") {
    const ReadModel read("h,vp,vs,rho\n0,1.5,0,1\n2,4,2,2.4\n0,0,0,0\n0,5,3,2\n0,8,4.5,3.3\n");
    CHECK(read.table() == ReadModel("h,vp,vs,rho\n2,4,2,2.4\n0,8,4.5,3.3\n").table());
    CHECK_THAT(read.notes, Contains(":2: left out 3 rows"));
}

TEST_CASE("a Mineos card gives each interval the Q of its deeper knot") {
    const std::string rows =
        "6000000. 3300.00  8000.00  4400.00    900.0     70.0\n"
        "6300000. 3300.00  8000.00  4400.00   2000.0    500.0\n"
        "6371000.  3300.00  8000.00  4400.009999999.09999999.0\n";
    const std::string head = GENERATE("t\n0 1 1\n3 0 0\n", "\n0, 1., 1 ! iso\n3 0 0 1 2 2 3\n\n");
    const Model model = ReadModel(head + rows).model;
    for (const double depth : {1, 70}) {
        CHECK_THAT(material_at(model, depth).inverse_q_mu, WithinRel(1 / 500.0, 1e-12));
        CHECK_THAT(material_at(model, depth + 71).inverse_q_mu, WithinRel(1 / 70.0, 1e-12));
        CHECK_THAT(material_at(model, depth + 71).inverse_q_kappa, WithinRel(1 / 900.0, 1e-12));
    }
}

TEST_CASE("a Mineos card of polynomials has their values at its knots") {
    const Model model = ReadModel(model_seed("mineos.polynomials")).model;
    const double x = (6000 + 0.5 * 336) / 6371;
    CHECK(material_at(model, 6371 * (1 - x))
              .stiffness.isApprox(isotropic(10 - 2 * x, 4.4 + x * x - x * x * x, 3.3), 1e-10));
    CHECK(material_at(model, 34).stiffness.isApprox(isotropic(6.4, 3.7, 2.8), 1e-12));
    const Stiffness ratios =
        material_at(
            ReadModel("t\n2 1 0\n1 0 0 6371\n2 6000 6371\n3\n8\n4\n0\n0\n0.9\n1.1\n1\n").model, 9)
            .stiffness;
    CHECK_THAT(ratios(0, 0), WithinRel(3.0 * 64, 1e-12));
    CHECK_THAT(ratios(2, 2), WithinRel(0.9 * 3 * 64, 1e-12));
    CHECK_THAT(ratios(5, 5), WithinRel(1.1 * 3 * 16, 1e-12));
}

TEST_CASE("model96 disperses P waves from FREFP and S waves from FREFS, layer by layer") {
    const auto modulus = [](double speed, double density, double q, double reference) {
        return density * speed * speed *
               (1 + 2 / std::numbers::pi * std::log(0.05 / reference) / q);
    };
    const std::string attenuating =
        model96_head + "30 6 3.5 2.8 100 60 0 0 10 2\n0 8 4.5 3.3 0.005 0.01 0 0 0.1 0\n";
    const std::string at_20_s =
        fmt::format("h,vp,vs,rho\n30,{},{},2.8\n0,{},{},3.3\n", std::sqrt(modulus(6, 1, 100, 10)),
                    std::sqrt(modulus(3.5, 1, 60, 2)), std::sqrt(modulus(8, 1, 200, 0.1)),
                    std::sqrt(modulus(4.5, 1, 100, 1)));
    const Series rayleigh{Observable::rayleigh_phase_velocity, 0, 20};
    CHECK_THAT(value_of(predict_one(ReadModel(attenuating).model, rayleigh).value),
               WithinRel(value_of(predict_one(ReadModel(at_20_s).model, rayleigh).value), 1e-8));
}

TEST_CASE("model96 reads as CPS and people's scripts write it") {
    const std::string rows = "30 6 3.5 2.8 0 0 0 0 1 1\n0 8 4.5 3.3 0 0 0 0 1 1\n";
    const std::string variant =
        GENERATE_COPY("model\n\niso\nkgs\nflat\n1-d\nconstant\n\n\n\n\n\n" + rows,
                      model96_head + "30 6 3.5 2.8\n0 8 4.5 3.3\n", model96_head + rows + "EOF\n",
                      model96_head +
                          "30, 6, 3.5, 2.8, 0, 0, 0, 0, 1, 1 crust\n0 0 0.0001 0 0 0 0 0 0 0\n"
                          "0,8,4.5,3.3,-1,-1,0,0,1,1\n");
    CAPTURE(variant);
    CHECK(ReadModel(variant).table() ==
          ReadModel("h,vp,vs,rho\n30,6,3.5,2.8\n0,8,4.5,3.3\n").table());
    CHECK_THAT(ReadModel(model96_head + "0 8 4.5 3.3 200 100 0.3 0.3 1 1\n").warnings,
               Contains(":13: ETAP and ETAS are not used"));
}

TEST_CASE("the headerless EMC layouts are told apart by their numbers") {
    const auto ak135f = [](double crust_q) {
        return ReadModel(
                   fmt::format("0,2.7,6,3,{0},100\n2891,5.5,14,7,{0},100\n2891,9.9,8,0,57822,0\n"
                               "6371,13,11.3,3.7,600,85\n",
                               crust_q))
            .model;
    };
    CHECK_THAT(material_at(ak135f(300), 0).inverse_q_kappa, WithinAbs(0, 1e-15));
    CHECK_THAT(material_at(ak135f(5000), 0).inverse_q_kappa, WithinRel(1 / 5000.0, 1e-12));
    CHECK(material_at(ak135f(300), 0).stiffness.isApprox(isotropic(6, 3, 2.7), 1e-12));
    const Model card = ReadModel(
                           "0,13000,11300,3700,1000,85,11300,3700,1\n"
                           "6371000,2700,6000,3000,1000,400,6000,3300,1\n")
                           .model;
    CHECK_THAT(material_at(card, 0).stiffness(5, 5), WithinRel(2.7 * 3.3 * 3.3, 1e-12));
    CHECK_THAT(material_at(card, 0).inverse_q_mu, WithinRel(1 / 400.0, 1e-12));
}

TEST_CASE("a damaged model of any format names its line and cause") {
    const auto damaged = [](const char* file, const char* part, const char* other) {
        return with_replaced(model_seed(file), part, other);
    };
    const auto [text, cause] = GENERATE_COPY(table<std::string, std::string>({
        {damaged("axisem.bm", " qmu", ""), ":6: COLUMNS must name qmu once"},
        {damaged("axisem.bm", "UNITS        m", "UNITS ft"), ":5: UNITS must be m or km"},
        {damaged("axisem.bm", " 4600. 0.95", ""), ":11: expected 9 numbers"},
        {damaged("geopsy.model", "\n2\n", "\n3\n"), ":2: the model declares 3 layers"},
        {damaged("geopsy.model", "\n2\n", "\n1\n"), ":4: the model has more than the 1 layers"},
        {"nlayers = 9\n" + model_seed("litho1.txt"), ":1: the node declares \"9\" lines but has 7"},
        {damaged("crust1.txt", "-20.00", "-5.00"), ":10: thickness must be positive"},
        {model_seed("crust1.txt") + model_seed("crust1.txt"), ":15: a second profile"},
        {damaged("geocsv.csv", "6.25|300", "6.5|300"), ":19: longitude is \"6.5\"; an earlier row"},
        {damaged("geocsv.csv", "vp_units: km.s-1", "vp_units: %"), ":14: the unit in \"vp (%)\""},
        {damaged("emc.csv", "3480.0,2891.0,5.5", "3400.0,2891.0,5.5"), ":4: radius is \"3400.0\""},
        {damaged("mineos.polynomials", "5 6000", "1e9 6000"), ":4: a region must have from 2 to"},
        {damaged("mineos.polynomials", "5 6000", "20000 6000"), ":10: a model may have at most"},
        {"0,6,3,2.7,300,100\n6371,11.3,3.7,13,600,85\n", ":1: no header"},
        {"radius,vp,vs,rho\n6371000,8,4,3\n", ":2: the radius is 6.371e+06 km; if it is in metres"},
        {"h,vp,vs,rho\n9,6,3,3\n0,0,0,0\n", ":3: density is \"0\""},
        {"h,vp,vs,rho\n9,6,3,3\n0,8,4.5,3\n9,6,3,3\n0,8,4.5,3\n", ":3: this row of no thickness"},
        {knot_header + "200,8.2,4.6,3.4\n35,6,3.5,2.8\n35,8,4.5,3.3\n0,6,3.5,2.8\n", "was sorted"},
        {knot_header + "0,6,3.5,2.8\n-5,8,4.5,3.3\n", ":3: the depth goes back"},
        {model96_head + "30 6 3.5 2.8 0 0 0 0 1 1\n0 8 4.5 3.3\n", ":14: expected 10 numbers"},
        {with_replaced(model96_head, "1-D", "2-D"), ":6: this model96 line is \"2-D\""},
    }));
    CHECK_THROWS_WITH(ReadModel(text), Contains(cause));
}

}  // namespace anisopol::test
