#include "terms/splitting/splitting_term.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace anisopol::detail {

SplittingTerm::SplittingTerm(const SplittingKind& kind, SplittingRows rows)
    : kind_(kind),
      rows_(std::move(rows)),
      from_values_(rows_.terms().rows(), kind.interpolation(0).cols()) {
    for (Index i = 0; i < from_values_.rows(); ++i) {
        from_values_.row(i) = rows_.terms().row(i) * kind.interpolation(rows_.slownesses()[i]);
    }
    compress();
}

void SplittingTerm::compress() {
    const Index values = from_values_.cols();
    MatrixXd both(from_values_.rows(), values + 1);
    both << from_values_, rows_.observed();
    both = triangular_factor(rows_.whiten(both));
    const Index count = std::min(both.rows(), values);
    design_ = both.topLeftCorner(count, values);
    target_ = both.col(values).head(count);
    remainder_ = both.col(values).tail(both.rows() - count).squaredNorm();
}

std::unique_ptr<DataTerm> SplittingTerm::clone() const {
    return std::make_unique<SplittingTerm>(*this);
}

Predicted SplittingTerm::predict(Physics physics, const VectorXd& /*state*/,
                                 const Expansion& expansion) const {
    return kind_.predict(physics, expansion);
}

// An intensity is the area that the horizontal motion sweeps, so no fault of the sensor changes it.
Predicted SplittingTerm::predict_model(const Model& model, const Sensor& /*sensor*/) const {
    return kind_.predict(model);
}

VectorXd SplittingTerm::residuals(const TermPrediction& prediction) const {
    return design_ * own(prediction).values - target_;
}

void SplittingTerm::write_jacobian(const TermPrediction& prediction,
                                   Eigen::Ref<MatrixXd> jacobian) const {
    jacobian.noalias() = design_ * own(prediction).jacobian;
}

void SplittingTerm::resample(Random& random) {
    rows_.resample(random);
    compress();
}

VectorXd SplittingTerm::misses(const TermPrediction& prediction) const {
    return rows_.observed() - from_values_ * own(prediction).values;
}

void SplittingTerm::fill(const TermPrediction& prediction, FittedRows& rows) const {
    const VectorXd predicted =
        from_values_ * own(prediction).values + rows_.terms() * rows_.deep_term(misses(prediction));
    const Noise& noise = rows_.errors().noise.front();
    for (Index i = 0; FittedDatum * row : rows.of(rows_.data())) {
        row->status = name(Status::ok);
        row->predicted = predicted[i];
        row->weight = 1;
        if (i < rows_.data().events()) {
            row->weight = rows_.errors().weights.front()[i];
            row->sigma = noise.sigmas[i];
            row->path_sigma = noise.path;
        }
        ++i;
    }
}

bool SplittingTerm::sees_dip() const {
    return !rows_.terms().middleCols<2>(cosine_row(1)).isZero(0) && rows_.mean_slowness() > 0;
}

SignalMisfit SplittingTerm::signal_misfit(const TermPrediction& prediction) const {
    const MatrixXd signal = rows_.signal(highest_order);
    const auto rank = static_cast<double>(signal.cols());
    return {(signal.transpose() * rows_.whiten(misses(prediction))).squaredNorm(), rank, rank};
}

std::vector<std::string> SplittingTerm::notes() const {
    std::vector<std::string> notes{
        fmt::format("anisotropy below the layers may add {:g} s to each part of the splitting's 2θ "
                    "term; `deep_splitting` sets that",
                    kind_.settings().deep_splitting.value_or(0))};
    if (const Noise& noise = rows_.errors().noise.front(); noise.scatter >= 0.005) {
        notes.push_back(fmt::format("the splitting intensities scatter by {:.2f} s{}",
                                    noise.scatter,
                                    noise.is_estimated ? "" : " beyond their stated errors"));
    }
    return notes;
}

void SplittingTerm::add_details(const TermPrediction& prediction, Inversion& result) const {
    const SeriesData& data = rows_.data();
    if (data.events() == 0) {
        return;
    }
    const ErrorReport errors = report_errors(std::span(&data, 1), rows_.errors(), kind_.settings());
    if (result.errors.series.empty()) {
        result.errors.path_length = errors.path_length;
    }
    result.errors.series.push_back(errors.series.front());
    std::ranges::copy(errors.warnings, std::back_inserter(result.errors.warnings));

    const Harmonics harmonics =
        kind_.interpolation(rows_.mean_slowness()) * own(prediction).values +
        rows_.deep_term(misses(prediction));
    FittedCurve& curve = result.curves.emplace_back(FittedCurve{data.series});
    for (int degrees = 0; degrees < 360; degrees += 3) {
        const Azimuth azimuth = curve.azimuths.emplace_back(Degrees(degrees));
        curve.values.push_back(harmonics.dot(harmonic_terms(azimuth)));
    }
}

// The cosine part of a pair gives the sine of its order, as it does to any handed observable.
void SplittingTerm::add_details(const TermPrediction& prediction, const Unknowns& unknowns,
                                const VectorXd& leverage, Resolution& result) const {
    const Series& series = rows_.data().series;
    result.contributions.push_back({series, leverage.sum()});
    const MatrixXd rates = kind_.interpolation(rows_.mean_slowness()) * own(prediction).jacobian;
    for (const UnknownLayer& layer : unknowns.layers()) {
        for (const Link& link : layer.links) {
            const int order = order_of(link.parameter);
            if (link.is_free && (order > 0 || is_hexagonal(link.parameter))) {
                const double response = order > 0 ? rates(cosine_row(order) + 1, link.index)
                                                  : rates.col(link.index).norm() / std::sqrt(2.0);
                result.kernels.push_back(
                    {series,
                     {layer.top, layer.bottom, std::string(name(link.parameter))},
                     response / (layer.bottom - layer.top)});
            }
        }
    }
}

}  // namespace anisopol::detail
