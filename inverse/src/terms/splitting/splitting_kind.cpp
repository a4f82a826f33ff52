#include "terms/splitting/splitting_kind.hpp"

#include <fmt/format.h>

#include <set>

#include "anisopol/forward/error.hpp"
#include "terms/splitting/splitting_term.hpp"

namespace anisopol::detail {
namespace {

constexpr Index harmonic_count = Harmonics::RowsAtCompileTime;
/// Over the slownesses of SKS and SKKS, this many hold the upper mantle's intensity to a millionth.
constexpr int most_slownesses = 6;

/// The data's own if they are few, and otherwise Chebyshev's points over their range.
std::vector<double> slowness_nodes(const SeriesData& data) {
    const VectorXd rows = row_slownesses(data);
    const std::set<double> all(rows.begin(), rows.end());
    if (all.size() <= most_slownesses) {
        return {all.begin(), all.end()};
    }
    std::vector<double> nodes;
    for (int i = 0; i < most_slownesses; ++i) {
        const Degrees angle(180.0 * i / (most_slownesses - 1));
        nodes.push_back(std::lerp(*all.begin(), *all.rbegin(), (1 - angle.cos()) / 2));
    }
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return nodes;
}

}  // namespace

MatrixXd splitting_jacobian(std::span<const HarmonicRates> rates, const Expansion& expansion,
                            Index size) {
    MatrixXd jacobian = MatrixXd::Zero(harmonic_count, size);
    for (const NodeRates& layer : expansion.rates) {
        for (Index node = 0; node < layer.nodes; ++node) {
            jacobian(Eigen::indexing::all, layer.columns) +=
                rates[layer.first_node + node] *
                layer.rates.middleRows<property::count>(property::count * node);
        }
    }
    return jacobian;
}

SplittingKind::SplittingKind(const SeriesData& data, const TermContext& context)
    : settings_(context.settings.errors),
      unknowns_(context.unknowns),
      any_fabric_(context.any_fabric),
      slownesses_(slowness_nodes(data)) {
    const double last_edge = context.settings.layers.back();
    const Model& reference = unknowns_->reference();
    if (!values_of(reference) ||
        splitting_rates_at(reference, slownesses_.back(), last_edge * (1 - 1e-9)).isZero(0)) {
        throw InputError(
            fmt::format("an S wave with a slowness of {:g} s/km cannot rise through the layers",
                        slownesses_.back()));
    }
    const Model average = azimuthal_average(reference);
    for (const double slowness : slownesses_) {
        linear_rates_.push_back(splitting_rates(average, slowness));
    }
}

std::unique_ptr<DataTerm> SplittingKind::term(const Data& data, const ErrorSource& errors) const {
    std::optional<SeriesData> series = splitting_series(data);
    if (!series) {
        throw InputError("SKS cannot rise through the model that made the data");
    }
    ErrorModel model = errors.of(std::span(&*series, 1), settings_);
    return std::make_unique<SplittingTerm>(
        *this,
        SplittingRows(std::move(*series), std::move(model), settings_.deep_splitting.value_or(0)));
}

bool SplittingKind::is_linear(Physics physics) const {
    return physics != Physics::exact && unknowns_of(physics).is_linear();
}

std::optional<VectorXd> SplittingKind::values_of(const Model& model) const {
    VectorXd values(harmonic_count * std::ssize(slownesses_));
    for (Index i = 0; i < std::ssize(slownesses_); ++i) {
        const std::optional<Harmonics> own = splitting_harmonics(model, slownesses_[i]);
        if (!own || !own->allFinite()) {
            return std::nullopt;
        }
        values.segment<harmonic_count>(harmonic_count * i) = *own;
    }
    return values;
}

Predicted SplittingKind::predict(const Model& model) const {
    std::optional<VectorXd> values = values_of(model);
    if (!values) {
        return nullptr;
    }
    auto prediction = std::make_shared<SplittingPrediction>();
    prediction->values = std::move(*values);
    return prediction;
}

Predicted SplittingKind::predict(Physics physics, const Expansion& expansion) const {
    const Parameterisation& unknowns = unknowns_of(physics);
    const bool is_exact = physics == Physics::exact;
    const Model model = is_exact ? unknowns.model(expansion) : Model{};
    std::optional<VectorXd> values =
        is_exact ? values_of(model) : VectorXd::Zero(harmonic_count * std::ssize(slownesses_));
    if (!values) {
        return nullptr;
    }
    auto prediction = std::make_shared<SplittingPrediction>();
    prediction->jacobian.resize(values->size(), unknowns.size());
    for (Index i = 0; i < std::ssize(slownesses_); ++i) {
        auto rows = prediction->jacobian.middleRows<harmonic_count>(harmonic_count * i);
        if (is_exact) {
            rows = splitting_jacobian(splitting_rates(model, slownesses_[i]), expansion,
                                      unknowns.size());
            continue;
        }
        rows = splitting_jacobian(linear_rates_[i], expansion, unknowns.size());
        for (Index node = 0; node < expansion.properties.cols(); ++node) {
            values->segment<harmonic_count>(harmonic_count * i) +=
                linear_rates_[i][node] * expansion.properties.col(node);
        }
    }
    prediction->values = std::move(*values);
    return prediction;
}

MatrixXd SplittingKind::interpolation(double slowness) const {
    MatrixXd result(harmonic_count, harmonic_count * std::ssize(slownesses_));
    for (Index i = 0; i < std::ssize(slownesses_); ++i) {
        double weight = 1;
        for (const double other : slownesses_) {
            weight *= other == slownesses_[i] ? 1 : (slowness - other) / (slownesses_[i] - other);
        }
        result.middleCols<harmonic_count>(harmonic_count * i) =
            weight * MatrixXd::Identity(harmonic_count, harmonic_count);
    }
    return result;
}

}  // namespace anisopol::detail
