#include <anisopol/io/results.hpp>
#include <iostream>

int main() {
    using namespace anisopol;
    const std::vector<std::filesystem::path> files{"data.csv"};
    const InversionSettings settings{.layers = {0, 35, 100, 220}, .parameters = {Parameter::G}};
    const Inversion result = invert(read_model("reference.csv"), read_data(files).data, settings);
    std::cout << summarise(result);
}
