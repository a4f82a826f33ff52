#include "network/fast_directions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <optional>

#include "anisopol/forward/angles.hpp"
#include "anisopol/forward/error.hpp"
#include "network/written_table.hpp"
#include "text/text_grid.hpp"

namespace anisopol::detail {
namespace {

/// Below the thickest crust, and still within the lithosphere of all but the youngest oceans.
constexpr double usual_map_depth = 75;

/// Each map repeats every station, so more would make a page too slow to open.
constexpr std::size_t most_map_depths = 12;

/// At this sigma, in degrees, a 95 % interval holds nearly half of all directions.
constexpr double vaguest_clear_direction = 20;

/// A longer table would scroll the sentences off a terminal.
constexpr std::size_t most_printed_stations = 20;

struct MappedNumber {
    double value, sigma;
    double p_value;  ///< NaN if sampled.
};

/// The rows of one layer of one station.
struct MappedLayer {
    FastDirection place = {};
    std::map<std::string, MappedNumber, std::less<>> numbers = {};

    [[nodiscard]] bool is_hexagonal() const { return !numbers.contains("G"); }
};

std::optional<FastDirection> fast_direction_in(const MappedLayer& layer) {
    const bool is_hexagonal = layer.is_hexagonal();
    const auto strength = layer.numbers.find(is_hexagonal ? "gamma" : "G");
    const auto direction = layer.numbers.find(is_hexagonal ? "trend" : "G_direction");
    if (strength == layer.numbers.end() || direction == layer.numbers.end() ||
        !std::isfinite(strength->second.value + direction->second.value)) {
        return std::nullopt;
    }
    FastDirection bar = layer.place;
    bar.strength = std::abs(strength->second.value);
    bar.sigma_strength = strength->second.sigma;
    // The fast plane of a slow axis strikes at right angles to its trend.
    const double turn = is_hexagonal && strength->second.value > 0 ? 90 : 0;
    bar.direction = Degrees(direction->second.value + turn).wrapped(180).value();
    bar.sigma_direction = direction->second.sigma;
    const auto fabric = layer.numbers.find("fabric");
    const double doubt =
        fabric != layer.numbers.end() ? 1 - fabric->second.value : direction->second.p_value;
    bar.is_clear = bar.converged && doubt < 0.05 && bar.sigma_direction <= vaguest_clear_direction;
    return bar;
}

/// Calls `take(bar, is_hexagonal)` for each layer that has a fast direction.
template <class Take>
void for_each_fast_direction(const std::filesystem::path& profiles, const Take& take) {
    WrittenTable table(profiles);
    const bool is_sampled = table.has("q50");
    MappedLayer layer;
    const auto finish = [&] {
        if (const std::optional<FastDirection> bar = fast_direction_in(layer)) {
            take(*bar, layer.is_hexagonal());
        }
        layer.numbers.clear();
    };
    while (table.next()) {
        const std::string& name = table.text("parameter");
        if (name != "G" && name != "G_direction" && name != "gamma" && name != "trend" &&
            name != "fabric") {
            continue;
        }
        FastDirection& place = layer.place;
        if (layer.numbers.empty() || place.station != table.text("station") ||
            place.top != table.number("top")) {
            finish();
            place.station = table.text("station");
            place.longitude = table.number("longitude");
            place.latitude = table.number("latitude");
            place.top = table.number("top");
            place.bottom = table.number("bottom");
            place.converged = table.number("converged") == 1;
        }
        layer.numbers[name] = {table.number(is_sampled && name != "fabric" ? "q50" : "value"),
                               table.number("sigma"),
                               is_sampled ? std::nan("") : table.number("p_value")};
    }
    finish();
}

std::optional<double> default_map_depth(const std::filesystem::path& profiles) {
    std::optional<double> depth;
    double least_gap = 0;
    for_each_fast_direction(profiles, [&](const FastDirection& bar, bool /*is_hexagonal*/) {
        const bool holds_it = bar.top <= usual_map_depth && usual_map_depth < bar.bottom;
        const double gap =
            holds_it ? -1 : std::max(bar.top - usual_map_depth, usual_map_depth - bar.bottom);
        if (!depth || gap < least_gap) {
            least_gap = gap;
            depth = holds_it ? usual_map_depth : (bar.top + bar.bottom) / 2;
        }
    });
    return depth;
}

const char* strength_symbol(const DepthSlice& slice) {
    return slice.is_hexagonal ? "|γ|" : "G/L";
}

double whole_direction(double direction) {
    return Degrees(std::round(direction)).wrapped(180).value() + 0.0;
}

/// Directions repeat after 180°, so their mean is half the angle of the sum of exp(2iφ).
std::string shared_fabric_sentence(const DepthSlice& slice,
                                   std::vector<const FastDirection*> clear) {
    std::ranges::sort(clear, {}, &FastDirection::strength);
    const std::string low = fmt::format("{:.1f}", 100 * clear.front()->strength);
    const std::string high = fmt::format("{:.1f}", 100 * clear.back()->strength);
    const std::string strengths =
        fmt::format("{} is {} %", strength_symbol(slice), low == high ? low : low + " to " + high);
    std::complex<double> total;
    for (const FastDirection* bar : clear) {
        total += std::complex(Degrees(2 * bar->direction).cos(), Degrees(2 * bar->direction).sin());
    }
    const auto count = static_cast<double>(clear.size());
    // With less, the directions scatter by over 40°, and their mean says little.
    constexpr double least_alignment = 0.37;
    if (std::abs(total) < least_alignment * count) {
        return fmt::format("Where it is clear, {}, and the stations share no fast direction.",
                           strengths);
    }
    const double mean = Degrees::from_radians(std::arg(total) / 2).value();
    if (clear.size() == 1) {
        return fmt::format("Where it is clear, {}, and the fast direction is {:.0f}°.", strengths,
                           whole_direction(mean));
    }
    double squares = 0;
    for (const FastDirection* bar : clear) {
        squares += std::pow(std::remainder(bar->direction - mean, 180), 2);
    }
    return fmt::format(
        "Where it is clear, {}, and the fast direction averages {:.0f}°, with a scatter of "
        "{:.0f}°.",
        strengths, whole_direction(mean), std::sqrt(squares / (count - 1)));
}

std::string station_grid(const DepthSlice& slice) {
    std::vector<std::vector<std::string>> rows{{"station", "layer, km",
                                                fmt::format("{}, %", strength_symbol(slice)),
                                                "fast direction, °", "fabric"}};
    for (const FastDirection& bar : slice.stations) {
        const char* doubt = bar.converged ? "unclear" : "not converged";
        rows.push_back(
            {bar.station, fmt::format("{:.4g}–{:.4g}", bar.top, bar.bottom),
             fmt::format("{:.1f} ± {:.1f}", 100 * bar.strength, 100 * bar.sigma_strength),
             fmt::format("{:.0f} ± {:2.0f}", whole_direction(bar.direction),
                         std::max(1.0, bar.sigma_direction)),
             bar.is_clear ? "clear" : doubt});
    }
    return aligned(rows);
}

}  // namespace

void validate_map_depths(std::span<const double> depths) {
    if (depths.size() > most_map_depths) {
        throw InputError(fmt::format("`map_depths` lists {} depths; it may list at most {}",
                                     depths.size(), most_map_depths));
    }
    for (const double depth : depths) {
        if (!std::isfinite(depth) || depth < 0) {
            throw InputError(fmt::format(
                "`map_depths` lists {}; a depth must be zero or more, in km below the station",
                depth));
        }
    }
}

std::vector<DepthSlice> read_slices(const std::filesystem::path& profiles,
                                    std::span<const double> depths) {
    std::vector<DepthSlice> slices;
    for (const double depth : depths) {
        if (std::ranges::count(slices, depth, &DepthSlice::depth) == 0) {
            slices.push_back({depth});
        }
    }
    if (const std::optional<double> depth =
            depths.empty() ? default_map_depth(profiles) : std::nullopt) {
        slices.push_back({*depth});
    }
    for_each_fast_direction(profiles, [&](const FastDirection& bar, bool is_hexagonal) {
        for (DepthSlice& slice : slices) {
            if (bar.top <= slice.depth && slice.depth < bar.bottom) {
                slice.is_hexagonal = is_hexagonal;
                slice.stations.push_back(bar);
            }
        }
    });
    return slices;
}

std::vector<std::string> slice_sentences(const DepthSlice& slice) {
    if (slice.stations.empty()) {
        return {fmt::format("At {:.4g} km, no station has a layer with a fast direction.",
                            slice.depth)};
    }
    std::vector<const FastDirection*> clear;
    for (const FastDirection& bar : slice.stations) {
        if (bar.is_clear) {
            clear.push_back(&bar);
        }
    }
    const std::size_t count = slice.stations.size();
    std::vector<std::string> sentences{
        fmt::format("At {:.4g} km, the fabric is clear at {} of {} station{}{}.", slice.depth,
                    clear.size(), count, count == 1 ? "" : "s",
                    count >= 20 && !clear.empty()
                        ? fmt::format("; chance alone could give about {}", (count + 10) / 20)
                        : "")};
    if (!clear.empty()) {
        sentences.push_back(shared_fabric_sentence(slice, std::move(clear)));
    }
    return sentences;
}

std::string describe_slices(std::span<const DepthSlice> slices) {
    if (slices.empty()) {
        return "No station has a fast direction: that needs G or hexagonal in `parameters`.\n";
    }
    std::string text;
    for (const DepthSlice& slice : slices) {
        text += '\n';
        for (const std::string& sentence : slice_sentences(slice)) {
            text += sentence + '\n';
        }
        if (!slice.stations.empty() && slice.stations.size() <= most_printed_stations) {
            text += '\n' + station_grid(slice);
        }
    }
    return text + '\n';
}

}  // namespace anisopol::detail
