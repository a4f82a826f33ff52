#include "terms/surface_waves/series_misfit.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "anisopol/forward/harmonics.hpp"

namespace anisopol::detail {

SeriesMisfit::SeriesMisfit(SeriesData data, bool has_constant, double offset_sigma)
    : data_(std::move(data)),
      has_constant_(has_constant),
      offset_sigma_(offset_sigma),
      multiplicity_(VectorXd::Ones(data_.events())),
      terms_(harmonic_rows(data_)) {
    status_.assign(terms_.rows(), Status::ok);
    observed_ = VectorXd::Zero(size());
    observed_.head(data_.events()) = data_.values;
}

void SeriesMisfit::set_noise(Noise noise, VectorXd weights) {
    if (noise.path > 0 && (noise_.path == 0 || noise.length.value() != noise_.length.value())) {
        path_basis_ = path_basis(data_.azimuths, noise.length);
    }
    noise_ = std::move(noise);
    weights_ = std::move(weights);
}

void SeriesMisfit::bind(const Sampling& sampling, const Curve& curve, bool may_return) {
    if (may_return || node_status_.size() != curve.status.size()) {
        node_status_ = curve.status;
    }
    for (std::size_t node = 0; node < node_status_.size(); ++node) {
        node_status_[node] = std::max(node_status_[node], curve.status[node]);
    }
    bound_values_ = curve.values;
    if (sampling != bound_sampling_) {
        bound_sampling_ = sampling;
        from_nodes_.resize(size(), sampling.size());
        from_nodes_.topRows(data_.events()) =
            sampling.interpolation(data_.azimuths, is_odd(data_.series.observable));
    }
    from_nodes_.bottomRows(size() - data_.events()).setZero();
    // Interpolation needs a value at every node, but only the nearest decides what is mixed.
    const Status worst = *std::max_element(node_status_.begin(), node_status_.end());
    status_.assign(size(), worst);
    for (Index i = 0; i < data_.events() && (!sampling.is_grid() || has_value(worst)); ++i) {
        status_[i] = node_status_[sampling.nearest(data_.azimuths[i])];
    }
    if (!data_.harmonics.empty()) {
        bind_harmonics(sampling);
    }
}

bool SeriesMisfit::uses(Index node) const {
    return node_status_[node] == Status::ok && !design_.col(node).isZero(0);
}

/// A harmonic survives the loss of a third of the circle, as a measured one would.
void SeriesMisfit::bind_harmonics(const Sampling& sampling) {
    std::vector<bool> is_usable;
    for (const Status node : node_status_) {
        is_usable.push_back(node == Status::ok);
    }
    const Index rows = size() - data_.events();
    if (3 * std::count(is_usable.begin(), is_usable.end(), true) < 2 * sampling.size()) {
        return;
    }
    const MatrixXd analysis = sampling.analysis(is_usable, is_odd(data_.series.observable));
    from_nodes_.bottomRows(rows) = terms_.bottomRows(rows) * analysis;
    mean_ = analysis.row(0).dot(bound_values_);
    std::fill(status_.begin() + data_.events(), status_.end(), Status::ok);
    Index row = data_.events();
    for (const HarmonicDatum& datum : data_.harmonics) {
        observed_.segment(row, parts_of(datum)) =
            (datum.is_relative ? mean_ : 1) * datum.value.head(parts_of(datum));
        row += parts_of(datum);
    }
}

void SeriesMisfit::reweigh(const VectorXd& values) {
    if (data_.events() > 0) {
        const VectorXd misses = (observed_ - from_nodes_ * values).array() - constant(values);
        weights_ = whitening_.robust_weights(whitening_(misses.head(data_.events())));
    }
}

void SeriesMisfit::resample(const std::vector<int>& sector_counts, Random& random) {
    for (Index i = 0; i < data_.events(); ++i) {
        multiplicity_[i] =
            sector_counts[sector_of(data_.azimuths[i], static_cast<int>(sector_counts.size()))];
    }
    Index row = data_.events();
    for (HarmonicDatum& datum : data_.harmonics) {
        const VectorXd noise = error_root(datum) * random.normal(parts_of(datum));
        datum.value.head(noise.size()) += noise;
        observed_.segment(row, noise.size()) += (datum.is_relative ? mean_ : 1) * noise;
        row += noise.size();
    }
}

MatrixXd SeriesMisfit::whiten(const MatrixXd& rows) const {
    MatrixXd result(rows.rows(), rows.cols());
    Index row = data_.events();
    result.topRows(row) = (multiplicity_ / noise_.redundancy).cwiseSqrt().asDiagonal() *
                          whitening_(rows.topRows(row));
    for (const HarmonicDatum& datum : data_.harmonics) {
        const double scale = status_[row] != Status::ok ? 0 : 1 / (datum.is_relative ? mean_ : 1);
        result.middleRows(row, parts_of(datum)) =
            scale * inverse_of_lower(error_root(datum)) * rows.middleRows(row, parts_of(datum));
        row += parts_of(datum);
    }
    return result;
}

MatrixXd SeriesMisfit::reduce(const MatrixXd& rows) const {
    MatrixXd result = whiten(rows);
    if (level_left() < 1) {
        const VectorXd level = level_.normalized();
        result.noalias() -=
            level * Eigen::RowVectorXd((1 - std::sqrt(level_left())) * level.transpose() * result);
    }
    return result;
}

double SeriesMisfit::level_left() const {
    return has_constant_ ? 0 : 1 / (1 + offset_sigma_ * offset_sigma_ * level_.squaredNorm());
}

double SeriesMisfit::constant(const VectorXd& values) const {
    if (level_left() == 1 || level_.isZero(0)) {
        return 0;
    }
    return (1 - level_left()) * level_.dot(whiten(observed_ - from_nodes_ * values).col(0)) /
           level_.squaredNorm();
}

void SeriesMisfit::compress() {
    VectorXd weights = weights_;
    for (Index i = 0; i < data_.events(); ++i) {
        weights[i] *= status_[i] == Status::ok ? 1 : 0;
    }
    whitening_ = Whitening(noise_, path_basis_, weights, !multiplicity_.isOnes(0));
    level_ = whiten(terms_.col(0));
    const Index nodes = from_nodes_.cols();
    MatrixXd both(size(), nodes + 1);
    both << from_nodes_, observed_;
    both = reduce(both);
    if (size() > nodes) {
        both = triangular_factor(both);
    }
    const Index rows = std::min(size(), nodes);
    design_ = both.topLeftCorner(rows, nodes);
    target_ = both.col(nodes).head(rows);
    remainder_ = both.col(nodes).tail(both.rows() - rows).squaredNorm();
}

Index SeriesMisfit::used_rows() const {
    return std::count(status_.begin(), status_.end(), Status::ok);
}

VectorXd SeriesMisfit::values_of(const Curve& curve) const {
    VectorXd values = curve.values;
    for (Index node = 0; node < values.size(); ++node) {
        values[node] = has_value(curve.status[node]) ? values[node] : bound_values_[node];
    }
    return values;
}

double SeriesMisfit::finest_error() const {
    double finest = std::numeric_limits<double>::infinity();
    if (data_.events() > 0) {
        finest = std::hypot(noise_.typical(), noise_.path);
    }
    for (const HarmonicDatum& datum : data_.harmonics) {
        finest = std::min(finest, error_root(datum).diagonal().minCoeff() *
                                      (datum.is_relative ? std::abs(mean_) : 1));
    }
    return finest;
}

double SeriesMisfit::finest_mean_error() const {
    return finest_error() / std::sqrt(static_cast<double>(std::max(data_.events(), Index{1})));
}

SeriesData SeriesMisfit::unexplained(const VectorXd& values) const {
    SeriesData result = data_;
    result.values -= from_nodes_.topRows(data_.events()) * values;
    for (Index i = 0; i < data_.events(); ++i) {
        if (!has_value(status_[i])) {
            return data_;
        }
    }
    return result;
}

std::pair<double, Index> SeriesMisfit::harmonic_misfit(const VectorXd& values) const {
    std::vector<Index> columns;
    for (const int order : signal_orders(data_.series.observable)) {
        if (order > 0) {
            columns.insert(columns.end(), {cosine_row(order), cosine_row(order) + 1});
        } else if (!has_constant_) {
            columns.push_back(0);
        }
    }
    const MatrixXd signal = range_of(reduce(terms_(Eigen::indexing::all, columns))).directions;
    const MatrixXd along = signal.transpose() * reduce(observed_ - from_nodes_ * values);
    return {noise_.redundancy * along.squaredNorm(), signal.cols()};
}

void SeriesMisfit::fill(const VectorXd& values, std::span<FittedDatum* const> rows) const {
    const VectorXd predicted = from_nodes_ * values + constant(values) * terms_.col(0);
    for (Index i = 0; i < size(); ++i) {
        FittedDatum& row = *rows[i];
        const bool is_event = i < data_.events();
        row.status = name(status_[i]);
        if (status_[i] == Status::ok) {
            row.predicted = predicted[i] / (row.is_relative ? mean_ : 1);
            row.weight = is_event ? weights_[i] : 1;
        }
        if (is_event) {
            row.sigma = noise_.sigmas[i] / noise_.inflation;
            row.path_sigma = noise_.path;
        }
    }
}

}  // namespace anisopol::detail
