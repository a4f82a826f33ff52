// What a program that embeds the libraries relies on.

#include <clocale>
#include <cstdlib>
#include <regex>

#include "anisopol/forward/cancellation.hpp"
#include "support/common.hpp"

namespace anisopol::test {
namespace {

Data dipping_data() {
    return data_in(reference_file("dipping.noisy.csv"));
}

Model dipping_start() {
    return read_model(reference_file("dipping.start.csv"));
}

/// While this lives, the C library writes and reads one half as 0,5.
class GermanNumbers {
public:
    GermanNumbers() {
        REQUIRE(folder_.run("localedef -i de_DE -f ISO-8859-1 ./de_DE").status == 0);
        setenv("LOCPATH", (folder_ / "").c_str(), 1);
        REQUIRE(std::setlocale(LC_ALL, "de_DE") != nullptr);
        REQUIRE(std::to_string(0.5) == "0,500000");
    }
    ~GermanNumbers() {
        std::setlocale(LC_ALL, "C");
        unsetenv("LOCPATH");
    }

private:
    Scratch folder_;
};

}  // namespace

TEST_CASE("a locale with a decimal comma changes no result") {
    const auto answer = [] {
        InversionSettings settings{.theory = Theory::first_order};
        settings.automatic_prior = true;
        const Inversion result = invert(dipping_start(), dipping_data(), settings);
        std::vector<double> numbers{result.prior_sigma};
        for (const Estimate& one : result.best.profile) {
            numbers.insert(numbers.end(), {one.quantity.bottom, one.value});
        }
        return numbers;
    };
    const std::vector<double> plain = answer();
    const GermanNumbers german;
    CHECK(answer() == plain);
}

TEST_CASE("an inversion stops when it is cancelled, and leaves later ones alone") {
    const InversionSettings settings{.layers = {15, 35, 110}, .bootstrap = 4};
    std::vector<std::string> stages;
    const auto list = [&](const Progress& progress) { stages.emplace_back(progress.stage); };
    const Inversion whole = invert(dipping_start(), dipping_data(), settings, list);
    REQUIRE(stages.size() > 5);

    for (const std::string& stage : {stages.front(), stages.back()}) {
        std::stop_source source;
        const CancellationScope scope(source.get_token());
        const auto stop = [&](const Progress& progress) {
            if (progress.stage == stage) {
                source.request_stop();
            }
        };
        CAPTURE(stage);
        CHECK_THROWS_AS(invert(dipping_start(), dipping_data(), settings, stop), Cancelled);
        CHECK_THROWS_AS(predict_one(prem(), {Observable::rayleigh_hv, 0, 40}), Cancelled);
        const CancellationScope inner({});
        CHECK(predict_one(prem(), {Observable::rayleigh_hv, 0, 40}).value.has_value());
    }
    CHECK(invert(dipping_start(), dipping_data(), settings).best.profile.at(0).value ==
          whole.best.profile.at(0).value);
}

TEST_CASE("no message of a library names a flag") {
    const std::regex flag(R"("[^"]*[ ("]--[a-z]{2}|"--[a-z]{2})");
    int files = 0;
    for (const char* library : {"forward/src", "inverse/src", "io/src"}) {
        for (const auto& entry : fs::recursive_directory_iterator(source_file(library))) {
            // A run file's first line gives the command that repeats it.
            if (!entry.is_regular_file() || entry.path().filename() == "run_file.cpp") {
                continue;
            }
            ++files;
            std::istringstream lines(text_of(entry.path()));
            for (std::string line; std::getline(lines, line);) {
                if (line.find("--") != std::string::npos) {
                    CAPTURE(entry.path(), line);
                    CHECK_FALSE(std::regex_search(line, flag));
                }
            }
        }
    }
    CHECK(files > 200);
}

TEST_CASE("the program spells the settings that a library names as flags") {
    const Scratch scratch;
    scratch.write("two.csv",
                  "station,observable,period,azimuth,value\n"
                  "A,rayleigh_hv,30,0,0.8\nB,rayleigh_hv,30,0,0.8\n");
    CHECK_THROWS_WITH(data_in(scratch / "two.csv"), Contains("choose one with `station`"));
    CHECK_THAT(scratch.run("anisopol harmonics two.csv").err,
               Contains("choose one with --station"));
}

}  // namespace anisopol::test
