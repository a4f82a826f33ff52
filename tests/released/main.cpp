// A program that was written against release 3fec4e2. It takes the folder of this file, and checks
// that the libraries still give the numbers that they gave then.

#include <cmath>
#include <cstdio>

#include "anisopol/forward/predict.hpp"
#include "anisopol/inverse/invert.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/read.hpp"

namespace {

bool is_as_released(const char* what, double value, double released, double tolerance) {
    std::printf("%s is %.10g, and was %.10g\n", what, value, released);
    return std::abs(value - released) < tolerance;
}

}  // namespace

int main(int count, char** words) {
    using namespace anisopol;
    try {
        const std::filesystem::path inputs = std::filesystem::path(words[count - 1]) / "inputs";
        const std::array series{Series{Observable::rayleigh_phase_velocity, 0, 40}};
        const double speed =
            predict(ak135(), series, std::array{Azimuth()})[0][0].value.value_or(0);
        const Inversion result = invert(read_model(inputs / "reference.csv"),
                                        read_data(std::array{inputs / "data.csv"}).data,
                                        {{0, 35, 120}, parse_parameters("G")});
        const Estimate& lid = result.best.profile.at(6);
        const bool has_speed = is_as_released("the phase velocity", speed, 3.946135813, 1e-8);
        const bool has_fabric = is_as_released("G in the lid", lid.value, 0.02271057664, 1e-6);
        return has_speed && has_fabric && result.converged ? 0 : 1;
    } catch (const std::exception& error) {
        std::puts(error.what());
        return 1;
    }
}
