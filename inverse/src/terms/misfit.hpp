#pragma once

#include <span>
#include <vector>

#include "anisopol/forward/detail/probe_effort.hpp"
#include "errors/error_model.hpp"
#include "terms/surface_waves/series_misfit.hpp"

namespace anisopol::detail {

/// Whitened residuals, series after series, and their derivative with respect to the state.
struct Linearised {
    VectorXd residuals;
    MatrixXd jacobian;
};

/// The misfit of all the data, and the azimuths at which it wants each period solved.
/// Curves may outnumber the series; the extra ones are ignored.
class Misfit {
public:
    Misfit(std::vector<SeriesMisfit> series, const ErrorModel& errors);

    [[nodiscard]] const std::vector<SeriesMisfit>& series() const { return series_; }
    [[nodiscard]] const Samplings& samplings() const { return samplings_; }
    /// How well the exact theory must be solved for these errors: see `ProbeEffort`.
    [[nodiscard]] double tolerance() const { return tolerance_; }
    void set_errors(const ErrorModel& errors);
    void free_constants();

    // After a change of sampling, `bind` is due.

    void sample_on_grid(int nodes);
    /// On the data's own azimuths where they are few, and otherwise on a grid. It also sets
    /// the tolerance.
    void sample_exactly();
    /// Samples more finely wherever these curves are too rough to interpolate; false if nowhere.
    bool refine(std::span<const Curve> curves);

    // Each of these leaves the misfit compressed. See `SeriesMisfit`.

    void bind(std::span<const Curve> curves, bool may_return = true);
    /// One step toward the robust weights of the linearised curves at a step away.
    void reweigh(std::span<const Curve> curves, const VectorXd& step);
    /// One bootstrap sample.
    void resample(Random& random);

    [[nodiscard]] Index rows() const;
    [[nodiscard]] Index used_data() const;
    /// The part of chi² that no model can change.
    [[nodiscard]] double remainder() const;
    [[nodiscard]] VectorXd residuals(std::span<const Curve> curves) const;
    [[nodiscard]] Linearised linearise(std::span<const Curve> curves) const;

private:
    /// The data's own azimuths if they are no more than `most`, and otherwise the grid.
    [[nodiscard]] Sampling choose(double period, Index most, int grid_nodes) const;
    template <class Change>
    void change_each(const Change& change);

    std::vector<SeriesMisfit> series_;
    Samplings samplings_;
    double tolerance_ = full_tolerance;
};

}  // namespace anisopol::detail
