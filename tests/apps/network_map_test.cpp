#include "io/src/network/network_map.hpp"
#include "support/browser.hpp"
#include "support/network.hpp"

namespace anisopol::test {
namespace {

/// Stations S0 and S1 lie on either side of 180°, with fast directions of 10° and 20°.
void write_mapped_network(const Scratch& scratch) {
    scratch.write("data.csv", network_table(3) + "BAD,rayleigh_phase_velocity,-1,0,4,0.01\n");
    scratch.write("places.csv", "station,lon,lat\nS0,179,60\nS1,-179,61\nBAD,180,60.5\n");
}

const std::string mapped_network = network_command + "--data data.csv --no-report --out map ";

/// A folder that holds only the tables of a network of two stations.
void write_network_tables(const Scratch& scratch, const std::string& profiles) {
    fs::create_directory(scratch / "map");
    scratch.write("map/summary.json", R"({"format_version": 1, "command": "network"})");
    scratch.write("map/status.csv",
                  "longitude,latitude,status,station\n0,0,ok,A\n1,1,ok,\"B,\"\"b\"\"\"\n");
    scratch.write("map/profiles.csv", profiles);
}

}  // namespace

TEST_CASE("a network prints each station's fast direction, and maps it as a bar") {
    const Scratch scratch;
    write_mapped_network(scratch);
    const auto outcome = scratch.run(mapped_network + "--stations places.csv");
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.out, Contains("At 75 km, the fabric is clear at 3 of 3 stations.") &&
                                Contains("averages 20°, with a scatter of 10°") &&
                                Contains(" 30 ± ") && Contains("leaves out 1 of the stations") &&
                                Contains("map.html"));
    const Visit visit = check_page(
        scratch, "map/map.html", "map-75km map-splitting",
        "planOf(readPage()).opening[0].panels[0].layers.find("
        "one => one.mark.encode.enter.stroke?.value === ink.blue).rows.filter(one => one.isDrawn)");
    CHECK_THAT(visit.text, Contains("No result") && Contains("179°E") && Contains("179°W") &&
                               Contains("35–100 km"));
    REQUIRE(visit.answer.size() == 4);
    const auto part = [&](std::size_t i, const char* name) {
        return visit.answer[i][name].get<double>();
    };
    for (const auto& [i, direction, longitude] : {std::tuple(0U, 10, 179), {2U, 20, 181}}) {
        const double bearing =
            std::atan2(part(i + 1, "x") - part(i, "x"), part(i + 1, "y") - part(i, "y"));
        CHECK_THAT(Degrees::from_radians(bearing).value(), WithinAbs(direction, 0.1));
        CHECK_THAT((part(i, "x") + part(i + 1, "x")) / 2, WithinAbs(longitude, 1e-9));
    }
}

TEST_CASE("the depths of a network's maps can change without a new inversion") {
    const Scratch scratch;
    write_mapped_network(scratch);
    const std::string command = mapped_network + "--stations places.csv ";
    REQUIRE(scratch.run(command).status == 3);
    CHECK_THAT(scratch.run(command + "--map-depths 40,100").out,
               Contains("0 inverted, 3 up to date") && Contains("At 40 km, the fabric is clear") &&
                   Contains("At 100 km, no station has a layer"));
    CHECK(scratch.run("anisopol figures map --out a && ls a | xargs").out ==
          "captions.txt map-40km.svg map-splitting.svg\n");
    CHECK(scratch.run("anisopol figures map --map-depths 50,60 --out b && ls b | xargs").out ==
          "captions.txt map-50km.svg map-60km.svg map-splitting.svg\n");
    CHECK_THAT(scratch.run(command + "--map-depths=-5").err, Contains("--map-depths lists -5"));
    CHECK_THAT(scratch.run(command + "--map-depths 0:130:10").err, Contains("at most 12"));

    CHECK_THAT(scratch.run(mapped_network).out,
               Contains("clear at 3 of 3") && Contains("There is no map"));
    CHECK_FALSE(fs::exists(scratch / "map/map.html"));
    CHECK_THAT(scratch.run("anisopol figures map --out c").err,
               Contains("no station has coordinates"));
}

TEST_CASE("a slow axis, a sampled fabric and a station in doubt each get the right bar") {
    const std::string place = "longitude,latitude,top,bottom,converged,value,sigma,";
    const auto [profiles, bars] = GENERATE_COPY(table<std::string, std::string>({
        {place + "p_value,parameter,station\n"
                 "0,0,0,30,1,0.04,0.01,NaN,gamma,A\n0,0,0,30,1,300,5,0.001,trend,A\n"
                 "1,1,0,30,0,-0.02,0.01,NaN,gamma,\"B,\"\"b\"\"\"\n1,1,0,30,0,300,5,0.001,trend,"
                 "\"B,\"\"b\"\"\"\n",
         R"([["A",15,0.04,30,1],["B,\"b\"",15,0.02,120,0]])"},
        {place + "q50,parameter,station\n"
                 "0,0,70,80,1,0.03,0.01,0.02,G,A\n0,0,70,80,1,5,8,-4,G_direction,A\n0,0,70,80,1,0."
                 "99,0,1,fabric,A\n"
                 "0,0,80,90,1,0.03,0.01,0.05,G,A\n0,0,80,90,1,5,8,50,G_direction,A\n",
         R"([["A",75,0.02,176,1]])"},
        {place + "q50,parameter,station\n"
                 "0,0,70,80,1,0.03,0.01,0.02,G,A\n0,0,70,80,1,5,8,4,G_direction,A\n0,0,70,80,1,0.9,"
                 "0,1,fabric,A\n",
         R"([["A",75,0.02,4,0]])"},
    }));
    const Scratch scratch;
    write_network_tables(scratch, profiles);
    const detail::NetworkMap map = detail::map_of_network(scratch / "map", {});
    scratch.write("a.html", detail::format_page("network", map.title, map.texts));
    const Visit visit = visit_page(scratch, "a.html",
                                   "readPage().table('bars').map(one => [one.station, one.depth, "
                                   "one.strength, one.direction, one.is_clear])");
    CHECK(visit.answer.dump() == bars);
    CHECK(visit.console.size() + visit.faults.size() == 0);
}

TEST_CASE("a damaged table of a network is refused with its line") {
    const Scratch scratch;
    write_network_tables(scratch,
                         "longitude,latitude,top,bottom,converged,value,sigma,p_value,parameter,"
                         "station\n0,0,0,30,1,much,0.01,0,G,A\n");
    const auto outcome = scratch.run("anisopol figures map --out a");
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("profiles.csv:2: value is \"much\""));
}

TEST_CASE("north on a polar map points along the meridian, at either pole") {
    const Scratch scratch;
    REQUIRE(scratch.run("anisopol forward ak135 --periods 20 --plot a.html").status == 0);
    const Visit visit = visit_page(scratch, "a.html", R"([70, -70].map(latitude => {
        const map = projectionFor([0, 100, 200].map(longitude => ({longitude, latitude})), 900, 440);
        const [here, north, east] = [[0, 0], [0, 1e-4], [1e-4, 0]].map(
            ([x, y]) => map.place({longitude: 100 + x, latitude: latitude + y}));
        const turnTo = ({x, y}) => wrapped(Math.round(
            atan2(x - here.x, y - here.y) - map.north({longitude: 100, latitude})));
        return [map.name, turnTo(north), turnTo(east)];
    }))");
    CHECK(visit.answer.dump() == R"([["Polar stereographic",0,90],["Polar stereographic",0,90]])");
}

}  // namespace anisopol::test
