#include "anisopol/io/tables.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

Model model_from(const std::string& text, const ReadOptions& options = {}) {
    const Scratch scratch;
    return read_model(scratch.write("model.txt", text), options);
}

double gap_between(const Model& a, const Model& b, double deepest) {
    Worst worst;
    for (int step = 0; step < 200; ++step) {
        const Material first = material_at(a, deepest * (step + 0.31) / 200);
        const Material second = material_at(b, deepest * (step + 0.31) / 200);
        worst.add((first.stiffness - second.stiffness).cwiseAbs().maxCoeff() /
                  first.stiffness(3, 3));
        worst.add(std::abs(first.density / second.density - 1));
        worst.add(std::abs(first.inverse_q_mu - second.inverse_q_mu));
    }
    return worst.value();
}

std::string as_utf16(const std::string& ascii) {
    std::string text = "\xFF\xFE";
    for (const char letter : ascii) {
        text += {letter, '\0'};
    }
    return text;
}

}  // namespace

TEST_CASE("a model table reads the same however it was saved") {
    const std::string clean = "thickness,vp,vs,density\n30,6.5,3.7,2.8\n0,8.1,4.5,3.3\n";
    const std::string variant = GENERATE_COPY(
        "\xEF\xBB\xBF" + clean, as_utf16(clean), "# Z\xFCrich\n" + clean,
        "thickness,vp,vs,density\r30,6.5,3.7,2.8\r0,8.1,4.5,3.3",
        "My model;;;\r\n\r\nH;Vp;Vs;Rho\r\n30;6,5;3,7;2,8\r\n;;;\r\n;8,1;4,5;3,3\r\n",
        "h (m)\tVp (m/s)\tVs [m/s]\tdensity "
        "(kg/m3)\n3.0D+04\t6500\t3700\t2800\n0\t8100\t4500\t3300\n",
        "# thickness_km  vp (km/s) vs rho\n 30  6.5 3.7 2.8  # crust\n inf 8.1 4.5 3.3\n",
        "\"vs\", \"vp\", \"density\", \"thickness\", "
        "\"name\"\n\"3,7\",\"6,5\",\"2,8\",30,\"a,\nb\"\n"
        "\"4,5\",\"8,1\",\"3,3\",0,\n",
        "h,vp,vs,rho\nm,km s⁻¹,[m/s],g/cc\n30000,6.5,3700,2.8\nhalf-space,8.1,4500,3.3\n",
        "% h vp vs rho\n% (m) (km/s) (km/s) (g/cc)\n30000 6.5 3.7 2.8\n∞ 8.1 4.5 3.3\n",
        "# thickness,vp,vs,density\n3.0e+01 6.5e+00 3.7e+00 2.8e+00\n0 8.1e+00 4.5e+00 3.3e+00\n",
        "\"h\" \"vp\" \"vs\" \"rho\"\n\"1\" 30 6.5 3.7 2.8\n\"2\" 0 8.1 4.5 3.3\n",
        "'h','vp','vs','rho'\n'30','6.5','3.7','2.8'\n'0','8.1','4.5','3.3'\n",
        "```\n" + clean + "```\n",
        "depth,vp,vs,density\n0,6.5,3.7,2.8\n30,6.5,3.7,2.8\n30,8.1,4.5,3.3\n",
        "thickness,density,vp,vs,epsilon,delta,gamma,vpv,vph,vsv,vsh,eta,trend,plunge\n"
        "30,2.8,6.5,3.7,0,0,0,,,,,,10,20\n0,3.3,,,,,,8.1,8.1,4.5,4.5,1\n");
    CAPTURE(variant);
    CHECK(gap_between(model_from(clean), model_from(variant), 60) < 1e-13);
}

TEST_CASE("a bad model names its file, line and cause") {
    const auto refusal = [](const std::string& rows, const char* message) {
        CHECK_THROWS_WITH(model_from("# note\nthickness,vp,vs,density\n" + rows),
                          Contains(std::string("model.txt:") + message));
    };
    refusal("30,6.5,x,2.8\n0,8,4.5,3.3\n", "3: vs is \"x\"; it must be a number");
    refusal("30,6.5,3.7,2.8\n0,4.5,8,3.3\n",
            "4: vp is 4.5 and vs is 8 km/s; vp must be the larger");
    refusal("30,6500,3700,2.8\n", "3: a speed is 6500 km/s");
    refusal("30000,6.5,3.7,2.8\n0,8,4.5,3.3\n", "4: the depth reaches 30000 km");
    refusal("-3,6.5,3.7,2.8\n0,8,4.5,3.3\n", "3: thickness must be positive");
    refusal("3,6.5,3.7,2.8\n1,1.5,0,1\n0,8,4.5,3.3\n", "4: vs is 0 beneath a solid");
    refusal("30,6.5,3.7,2.8\n0,8,4.",
            "4: this row has 3 cells but the header has 4; the file may be cut");
    refusal("30,6,5,3,7,2,8\n", "3: this row has 7 cells");
    refusal("30,nan,3.7,2.8\n", "3: vp is \"nan\"");
    refusal("", "2: the header has no rows");
    CHECK_THROWS_WITH(model_from("30 6.5 3.7 2.8\n"),
                      Contains("no header") && Contains("`columns`"));
    CHECK_THROWS_WITH(model_from("h,vp,vs,rho,density\n"), Contains("both give density"));
    CHECK_THROWS_WITH(model_from("h,rho,c11,c22,c33\n0,3,1,1,1\n"),
                      Contains(":2: ") && Contains("positive definite"));
    CHECK_THROWS_WITH(model_from("# earth: round\nh,vp,vs,rho\n0,8,4,3\n"),
                      Contains(":1: unknown earth"));
    CHECK_THROWS_WITH(read_model("no-such-model.csv"), Contains("cannot be opened"));
}

TEST_CASE("an unknown column is ignored with a note, and a bare table is named by option") {
    std::string notes;
    const Model noted = model_from("h,vp,vs,rho,plnuge\n0,8,4,3,1\n",
                                   {.on_note = [&](const std::string& note) { notes += note; }});
    CHECK_THAT(notes, Contains("\"plnuge\"; did you mean \"plunge\"?"));
    CHECK(gap_between(noted, model_from("8 4 3 0\n", {.columns = {"vp", "vs", "density", "h"}}),
                      9) == 0);
}

TEST_CASE("speeds are linear between knots, and water, shape and Q are read") {
    const Model model = model_from(
        "# earth: spherical\n# reference_period: 5\ndepth,vp,vs,density,qp,qs\n"
        "0,1.5,0,1,0,0\n2,1.5,0,1,0,0\n2,6,3,2,300,100\n12,8,5,3,300,100\n");
    CHECK(model.ocean == Ocean{2, 1.5, 1});
    CHECK(model.earth == Earth::spherical);
    CHECK(model.reference_period == 5);
    CHECK(material_at(model, 2.5).stiffness.isApprox(isotropic(6.5, 3.5, 2.25), 1e-13));
    CHECK_THAT(material_at(model, 0).inverse_q_mu, WithinRel(0.01, 1e-12));
    CHECK_THAT(material_at(model, 0).inverse_q_kappa, WithinAbs(0, 1e-15));
}

TEST_CASE("a Mineos card follows a spline through its knots") {
    const auto density = [](double depth) { return 2.7 + 1e-3 * depth + 2e-5 * depth * depth; };
    std::string card = "a test\n0 -1 1\n5 0 0\n";
    for (const double depth : {100, 70, 55, 20, 0}) {
        card +=
            fmt::format("{} {} 8000 4500 1000 100\n", 6371e3 - 1e3 * depth, 1e3 * density(depth));
    }
    const Model model = model_from(card);
    CHECK(material_at(model, 33).stiffness.isApprox(isotropic(8, 4.5, density(33)), 1e-12));
    CHECK(material_at(model, 33).inverse_q_mu == 0);
    CHECK_THROWS_WITH(model_from(card.substr(0, card.rfind("637"))),
                      Contains(":3: the card declares 5"));
}

TEST_CASE("every model format gives the same crust") {
    const Model model =
        read_model(source_file("tests/formats") / GENERATE("model.card", "model.nd", "model.mod"));
    CHECK(material_at(model, 34).stiffness.isApprox(isotropic(6.4, 3.7, 2.8), 1e-12));
    CHECK_THAT(material_at(model, 35).density, WithinRel(3.3, 1e-12));
}

TEST_CASE("a written model reads back") {
    for (unsigned seed = 0; seed < 20; ++seed) {
        Dice dice(seed);
        const Model model = seed == 0 ? prem() : wild_model(dice);
        const Model back = model_from(format_model(model));
        const bool is_graded = node_properties(model).cols() > std::ssize(model.layers);
        CHECK(gap_between(model, back, seed == 0 ? 3000 : 150) < (is_graded ? 1.5e-5 : 1e-9));
        CHECK(back.earth == model.earth);
        CHECK(back.ocean.has_value() == model.ocean.has_value());
        CHECK(back.core_depth == model.core_depth);
    }
}

TEST_CASE("the field's model files read, and agree with the built-in models") {
    const std::optional<fs::path> data = external_data();
    if (!data) {
        return;
    }
    const auto sample = [&](const char* file) { return read_model(*data / "models" / file); };
    CHECK(gap_between(ak135(), sample("ak135.tvel"), 2890) < 1e-5);
    CHECK(gap_between(prem(), sample("prem_ocean.txt"), 2880) < 1e-3);
    CHECK(gap_between(sample("CUS.mod"), sample("CUS_negative_thickness.mod"), 60) == 0);
    CHECK_THAT(material_at(sample("CUS.mod"), 5).inverse_q_mu, WithinRel(0.363e-2, 1e-12));
    CHECK_THAT(material_at(sample("ti.2.mod.txt"), 5).stiffness(0, 2),
               WithinRel(2.5 * 3.3825 * 3.3825, 1e-12));
    CHECK_THAT(value_of(sample("prem.nd").core_depth), WithinAbs(2891, 1e-9));
    CHECK(sample("tak135sph.mod").earth == Earth::spherical);
    CHECK(sample("prem_35.card").earth == Earth::spherical);
    CHECK_THROWS_WITH(sample("evodcinv1_true_model.txt"), Contains("no header"));
    const HarmonicDatum first = data_in(*data / "models/disp.d").harmonics.at(0);
    CHECK(first.series == Series{Observable::love_phase_velocity, 0, 4});
    CHECK(first.value[0] == 3.5204);
}

}  // namespace anisopol::test
