#include "data/published_splitting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "anisopol/inverse/splitting.hpp"
#include "text/strings.hpp"

namespace anisopol::detail {
namespace {

/// Ray theory does not use the period, so this only labels data that state none.
constexpr double nominal_period = 10;
/// The errors of a fast direction in degrees, and of a delay in s, for a row that states none.
constexpr double usual_turn_sigma = 10;
constexpr double usual_delay_sigma = 0.25;
/// The intensities of the nulls at GR.BFO scatter by about this much, in s.
constexpr double null_sigma = 0.3;
/// The least error of a row that its author calls poor.
constexpr double poor_sigma = 1;

double intensity_of(const SplitPair& pair, Azimuth azimuth) {
    return pair.delay * Degrees(2 * (azimuth.angle().value() - pair.fast_direction)).sin();
}

/// Counts the rows of one kind, to note them once.
class RowTally {
public:
    void add(const PublishedSplit& row) { line_ = count_++ == 0 ? row.line : line_; }
    /// The message has a {} for the rows.
    void note(const TextFile& file, std::string_view message) const {
        if (count_ > 0) {
            file.note(line_, fmt::format(fmt::runtime(message), these_rows(count_)));
        }
    }

private:
    std::size_t count_ = 0, line_ = 0;
};

/// From the rows whose own fast direction and delay give a clear intensity. Zero unless nearly all
/// of them agree, and so many that chance is ruled out.
int sign_by_vote(std::span<const PublishedSplit> rows, std::size_t& votes) {
    constexpr double clear = 0.15;
    double same = 0;
    for (const PublishedSplit& row : rows) {
        const std::optional<SplitPair> pair = row.split ? row.split : row.correlated;
        if (row.intensity && row.azimuth && pair && !row.is_poor) {
            const double own = intensity_of(*pair, *row.azimuth);
            if (std::min(std::abs(own), std::abs(*row.intensity)) > clear) {
                same += own * *row.intensity > 0 ? 1 : -1;
                ++votes;
            }
        }
    }
    const auto count = static_cast<double>(votes);
    const bool is_clear = std::abs(same) >= std::max(3.0, std::min(count, 3 * std::sqrt(count)));
    return !is_clear ? 0 : same > 0 ? 1 : -1;
}

int intensity_sign(const PublishedSplits& table, const TextFile& file, const ReadOptions& options) {
    const auto first = std::ranges::find_if(
        table.rows, [](const PublishedSplit& row) { return row.intensity.has_value(); });
    if (first == table.rows.end()) {
        return 1;
    }
    std::size_t votes = 0;
    const int voted = sign_by_vote(table.rows, votes);
    const int stated = options.intensity_sign.value_or(table.sign == IntensitySign::ours ? 1 : 0);
    if (stated * voted < 0) {
        file.warn(first->line,
                  "the table's own fast directions give its intensities the other "
                  "sign than the one that is stated, which is used");
    }
    if (stated != 0) {
        return stated;
    }
    if (voted != 0) {
        file.note(
            first->line,
            fmt::format("the fast directions of {} rows show that the intensities have {}", votes,
                        voted > 0 ? "our sign" : "the opposite sign to ours, so they are negated"));
        return voted;
    }
    if (table.sign != IntensitySign::splitlab) {
        file.fail(first->line,
                  "programs differ in the sign of the intensity, and this table does not show its "
                  "own; set `intensity_sign` to 1 if it is delay × sin 2(backazimuth − fast "
                  "direction), or to -1 if it is the negative of that");
    }
    file.note(first->line,
              "too few rows show the sign of the intensities; the columns are "
              "SplitLab's, whose sign is opposite to ours, so they are negated");
    return -1;
}

HarmonicDatum datum_of(const PublishedSplit& row, RowTally& without_errors) {
    const double period = row.period.value_or(nominal_period);
    if (!row.split) {
        HarmonicDatum none{{Observable::sks_splitting_intensity, 0, period}, 2};
        none.covariance *= null_sigma * null_sigma;
        return none;
    }
    if (!row.sigma_delay || !row.sigma_fast_direction) {
        without_errors.add(row);
    }
    return splitting_datum({row.split->delay, row.sigma_delay.value_or(usual_delay_sigma),
                            Degrees(row.split->fast_direction),
                            Degrees(row.sigma_fast_direction.value_or(usual_turn_sigma))},
                           period);
}

/// Published values of one station share their earthquakes, so their mean is no surer than one of
/// them, and their spread adds to that.
HarmonicDatum pooled(std::span<const HarmonicDatum> data) {
    const auto count = static_cast<double>(data.size());
    HarmonicDatum mean = data.front();
    mean.value.setZero();
    mean.covariance.setZero();
    for (const HarmonicDatum& one : data) {
        mean.value += one.value / count;
        mean.covariance += one.covariance / count;
    }
    for (const HarmonicDatum& one : data) {
        const Eigen::Vector2d gap = one.value - mean.value;
        mean.covariance += gap * gap.transpose() / (count * std::max(1.0, count - 1));
    }
    return mean;
}

/// Each study counts once, however many rows it has.
HarmonicDatum average_of(std::span<const PublishedSplit* const> rows, const TextFile& file,
                         RowTally& without_errors) {
    const bool has_split =
        std::ranges::any_of(rows, [](const PublishedSplit* row) { return row->split.has_value(); });
    RowTally nulls;
    std::map<std::string, std::vector<HarmonicDatum>> studies;
    std::size_t used = 0;
    for (const PublishedSplit* row : rows) {
        if (has_split && !row->split) {
            nulls.add(*row);
        } else {
            studies[row->study].push_back(datum_of(*row, without_errors));
            ++used;
        }
    }
    nulls.note(file, "skipped {} of a null, which says nothing without its backazimuth");
    std::vector<HarmonicDatum> means;
    for (const auto& [study, data] : studies) {
        means.push_back(pooled(data));
    }
    if (used > 1) {
        file.note(rows.front()->line,
                  fmt::format("{} rows have no backazimuth, so they are pooled into one average of "
                              "the station",
                              used));
    }
    if (has_split) {
        file.note(rows.front()->line,
                  "a published average often leaves out nulls, and then overstates the delay");
    }
    return pooled(means);
}

}  // namespace

double slowness_of_incidence(double incidence) {
    constexpr double surface_speed = 3.36;
    return Degrees(incidence).sin() / surface_speed;
}

double half_turn_between(double least, double most) {
    return (most >= least ? std::min(most - least, 180.0)
                          : Degrees(most - least).wrapped(180).value()) /
           2;
}

SplittingData splitting_data(const PublishedSplits& table, const TextFile& file,
                             const ReadOptions& options) {
    const int sign = intensity_sign(table, file, options);
    const double usual_slowness = options.slowness.value_or(typical_sks_slowness);
    SplittingData result;
    RowTally without_errors, nulls, poor;
    std::vector<const PublishedSplit*> averages;
    for (const PublishedSplit& row : table.rows) {
        if (!row.azimuth) {
            averages.push_back(&row);
            continue;
        }
        const Series series{Observable::sks_splitting_intensity, 0,
                            row.period.value_or(nominal_period)};
        Measurement one{series,
                        *row.azimuth,
                        sign * row.intensity.value_or(0),
                        row.sigma_intensity,
                        row.event,
                        row.slowness.value_or(usual_slowness)};
        if (!row.intensity) {
            const HarmonicDatum datum = datum_of(row, without_errors);
            const Eigen::Vector2d terms = harmonic_terms(one.azimuth, 2).tail<2>();
            one.value = terms.dot(datum.value);
            one.sigma = std::sqrt(terms.dot(datum.covariance * terms));
            if (!row.split) {
                nulls.add(row);
            }
        }
        if (row.is_poor) {
            one.sigma = std::max(poor_sigma, one.sigma.value_or(0));
            poor.add(row);
        }
        result.events.emplace_back(std::move(one), row.line);
    }
    if (!averages.empty()) {
        result.average = {average_of(averages, file, without_errors), averages.front()->line};
        result.average->first.slowness = averages.front()->slowness.value_or(usual_slowness);
    }
    without_errors.note(file, "took errors of 10° and 0.25 s for {} where none are stated");
    nulls.note(file, "took an intensity of 0 ± 0.3 s for {} of a null");
    poor.note(file, "gave {} of poor quality an error of at least 1 s");
    return result;
}

}  // namespace anisopol::detail
