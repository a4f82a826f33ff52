#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "anisopol/forward/green.hpp"
#include "anisopol/forward/predict.hpp"
#include "anisopol/inverse/sensitivity.hpp"
#include "anisopol/inverse/specimens.hpp"
#include "anisopol/io/figures.hpp"
#include "anisopol/io/read.hpp"

// The CSV tables of the commands that need no data; docs/commands.md gives their columns. Each
// function does the work and formats it. It throws InputError as the work does, or if the table
// would have over ten million rows. Periods are in s and depths in km.

namespace anisopol {

/// Every mode of each of the waves, at each period and azimuth.
struct ModeGrid {
    std::vector<int> modes;
    std::vector<double> periods;
    std::vector<Azimuth> azimuths;
    std::vector<Wave> waves = {Wave::rayleigh, Wave::love};
};

// anisopol forward

[[nodiscard]] std::string predictions_table(const Model& model, std::span<const Series> series,
                                            std::span<const Azimuth> azimuths,
                                            const PredictOptions& options = {});
[[nodiscard]] std::string harmonic_predictions_table(const Model& model,
                                                     std::span<const Series> series,
                                                     const PredictOptions& options = {});
[[nodiscard]] std::string eigenfunctions_table(const Model& model, const ModeGrid& grid,
                                               std::span<const double> depths);

// anisopol kernels

/// The names that `parse_parameters` takes, `c11` to `c66`, `rho`, and `constants` for those 22.
[[nodiscard]] std::vector<KernelParameter> parse_kernel_parameters(std::string_view text);
/// The depths in order, with both sides of each of the model's discontinuities that lies among
/// them. A line through a kernel at these depths jumps where the kernel does.
[[nodiscard]] std::vector<double> depths_across_jumps(const Model& model,
                                                      std::vector<double> depths);
[[nodiscard]] std::string kernels_table(const KernelRequest& request);
[[nodiscard]] std::string tanimoto_table(const Model& model, const Model& reference,
                                         std::span<const int> modes,
                                         std::span<const double> periods,
                                         std::span<const double> depths);

// anisopol orbit

[[nodiscard]] std::string orbits_table(const Model& model, const ModeGrid& grid,
                                       std::span<const double> depths);
[[nodiscard]] std::string orbit_points_table(const Model& model, const ModeGrid& grid,
                                             std::span<const double> depths, std::size_t points);
[[nodiscard]] std::string orbit_sensitivity_table(const Model& model, const ModeGrid& grid);
[[nodiscard]] std::string love_switches_table(const Model& model, std::span<const int> modes,
                                              std::span<const double> periods);

// anisopol medium

/// Directions of travel: each plunge, in degrees below the horizontal, at each azimuth.
struct Headings {
    std::vector<Azimuth> azimuths;  ///< If empty, the trend of each specimen's axis.
    std::vector<double> plunges;
};

/// `sets` are among `reading_sets`; none means all.
[[nodiscard]] std::string readings_table(std::span<const Specimen> specimens,
                                         std::span<const std::string_view> sets = {});
/// Exact body waves, beside the weak-anisotropy ones of the nearest hexagonal medium.
[[nodiscard]] std::string body_wave_table(std::span<const Specimen> specimens,
                                          const Headings& headings);
/// Cohen's matrices of the nearest hexagonal medium, what they leave, and the Christoffel matrix.
[[nodiscard]] std::string thomsen_matrix_table(std::span<const Specimen> specimens,
                                               const Headings& headings);
/// The body waves of up to six of the specimens, evenly picked among those that are anisotropic:
/// in the vertical plane of each one's axis, and over the lower hemisphere.
[[nodiscard]] std::vector<PlotTable> body_wave_plots(std::vector<Specimen> specimens);

// anisopol green

struct GreenReceiver {
    Eigen::Vector3d place;      ///< km north, east and down from the source.
    std::vector<double> times;  ///< s
};

[[nodiscard]] std::string green_table(const GreenTensor& green,
                                      std::span<const GreenReceiver> receivers,
                                      const Wavelet& wavelet);
[[nodiscard]] std::string green_spectrum_table(const Material& material,
                                               std::span<const Eigen::Vector3d> wavevectors,
                                               std::span<const double> periods);

// anisopol inspect

enum class Listing { seismograms, stations, events };

struct FileListing {
    std::string table;
    /// Why files within the folders could not be read. One that was named itself throws.
    std::vector<std::string> failures;
};

[[nodiscard]] FileListing list_files(Listing listing, std::span<const std::filesystem::path> paths,
                                     const ReadOptions& options = {});

}  // namespace anisopol
