#include "terms/misfit.hpp"
#include "anisopol/forward/detail/parallel.hpp"

#include <algorithm>
#include <set>

namespace anisopol::detail {
namespace {

constexpr int first_grid = 9;
constexpr int finest_grid = 65;
constexpr Index few_azimuths = 36;
constexpr int bootstrap_sectors = 18;

/// The solver's tolerance, over the smallest error of any harmonic. A prediction errs by up to
/// about thirty times the tolerance, so this keeps it under a ten-thousandth of a sigma. Any
/// looser, and the jumps of chi² between meshes would disturb the last steps of a descent.
constexpr double tolerance_per_error = 3e-6;
constexpr double loosest_tolerance = 1e-7;

}  // namespace

Misfit::Misfit(std::vector<SeriesMisfit> series, const ErrorModel& errors)
    : series_(std::move(series)) {
    set_errors(errors);
}

template <class Change>
void Misfit::change_each(const Change& change) {
    in_parallel(series_.size(), [&](std::size_t i) {
        change(series_[i], i);
        series_[i].compress();
    });
}

void Misfit::set_errors(const ErrorModel& errors) {
    for (std::size_t i = 0; i < series_.size(); ++i) {
        series_[i].set_noise(errors.noise[i], errors.weights[i]);
    }
}

void Misfit::free_constants() {
    for (SeriesMisfit& one : series_) {
        one.free_constant();
    }
}

void Misfit::sample_on_grid(int nodes) {
    for (const SeriesMisfit& one : series_) {
        samplings_[one.data().series.period] = Sampling::grid(nodes);
    }
}

Sampling Misfit::choose(double period, Index most, int grid_nodes) const {
    std::vector<Azimuth> azimuths;
    for (const SeriesMisfit& one : series_) {
        const SeriesData& data = one.data();
        if (data.series.period == period) {
            if (!data.harmonics.empty()) {
                return Sampling::grid(grid_nodes);
            }
            azimuths.insert(azimuths.end(), data.azimuths.begin(), data.azimuths.end());
        }
    }
    const Sampling own = Sampling::at(azimuths);
    return own.size() <= most ? own : Sampling::grid(grid_nodes);
}

void Misfit::sample_exactly() {
    sample_on_grid(first_grid);
    for (auto& [period, sampling] : samplings_) {
        sampling = choose(period, few_azimuths, first_grid);
    }
    double finest = HUGE_VAL;
    for (const SeriesMisfit& one : series_) {
        finest = std::min(finest, one.finest_mean_error());
    }
    tolerance_ = std::clamp(tolerance_per_error * finest, full_tolerance, loosest_tolerance);
}

bool Misfit::refine(std::span<const Curve> curves) {
    std::map<double, Sampling> finer;
    for (std::size_t i = 0; i < series_.size(); ++i) {
        const SeriesData& data = series_[i].data();
        const Sampling& sampling = samplings_.at(data.series.period);
        const std::vector<Status>& status = curves[i].status;
        const auto good = std::count(status.begin(), status.end(), Status::ok);
        if (!sampling.is_grid() || good == 0) {
            continue;
        }
        const auto nodes = static_cast<int>(2 * sampling.size() - 1);
        const bool is_broken = good < sampling.size();
        if (is_broken && data.events() > 0) {
            // No series of sines follows a branch through a crossing or a cut-off.
            const Sampling own =
                choose(data.series.period, std::numeric_limits<Index>::max(), nodes);
            if (!own.is_grid() || nodes <= finest_grid) {
                finer[data.series.period] = own;
            }
        } else if (!is_broken && nodes <= finest_grid &&
                   sampling.roughness(curves[i].values, is_odd(data.series.observable)) >
                       0.05 * series_[i].finest_error()) {
            finer.try_emplace(data.series.period, choose(data.series.period, nodes, nodes));
        }
    }
    for (auto& [period, sampling] : finer) {
        samplings_[period] = std::move(sampling);
    }
    return !finer.empty();
}

void Misfit::bind(std::span<const Curve> curves, bool may_return) {
    change_each([&](SeriesMisfit& one, std::size_t i) {
        one.bind(samplings_.at(one.data().series.period), curves[i], may_return);
    });
}

void Misfit::reweigh(std::span<const Curve> curves, const VectorXd& step) {
    change_each([&](SeriesMisfit& one, std::size_t i) {
        one.reweigh(one.values_of(curves[i]) + curves[i].jacobian * step);
    });
}

void Misfit::resample(Random& random) {
    std::set<int> held;
    for (const SeriesMisfit& one : series_) {
        for (const Azimuth& azimuth : one.data().azimuths) {
            held.insert(sector_of(azimuth, bootstrap_sectors));
        }
    }
    const std::vector<int> sectors(held.begin(), held.end());
    std::vector<int> counts(bootstrap_sectors);
    for (std::size_t draw = 0; draw < sectors.size(); ++draw) {
        ++counts[sectors[random.below(sectors.size())]];
    }
    for (SeriesMisfit& one : series_) {
        one.resample(counts, random);
        one.compress();
    }
}

Index Misfit::rows() const {
    Index sum = 0;
    for (const SeriesMisfit& one : series_) {
        sum += one.design().rows();
    }
    return sum;
}

Index Misfit::used_data() const {
    Index sum = 0;
    for (const SeriesMisfit& one : series_) {
        sum += one.used_rows();
    }
    return sum;
}

double Misfit::remainder() const {
    double sum = 0;
    for (const SeriesMisfit& one : series_) {
        sum += one.remainder();
    }
    return sum;
}

VectorXd Misfit::residuals(std::span<const Curve> curves) const {
    VectorXd result(rows());
    Index row = 0;
    for (std::size_t i = 0; i < series_.size(); ++i) {
        const SeriesMisfit& one = series_[i];
        result.segment(row, one.design().rows()) = one.residuals(one.values_of(curves[i]));
        row += one.design().rows();
    }
    return result;
}

Linearised Misfit::linearise(std::span<const Curve> curves) const {
    Linearised result{residuals(curves), MatrixXd(rows(), curves.front().jacobian.cols())};
    Index row = 0;
    for (std::size_t i = 0; i < series_.size(); ++i) {
        const MatrixXd& design = series_[i].design();
        result.jacobian.middleRows(row, design.rows()).noalias() = design * curves[i].jacobian;
        row += design.rows();
    }
    return result;
}

}  // namespace anisopol::detail
