#include "anisopol/forward/harmonics.hpp"

namespace anisopol {

Eigen::VectorXd harmonic_terms(Azimuth azimuth, int order) {
    Eigen::VectorXd terms(2 * order + 1);
    terms[0] = 1;
    for (int n = 1; n <= order; ++n) {
        const Degrees angle(n * azimuth.angle().value());
        terms[cosine_row(n)] = angle.cos();
        terms[cosine_row(n) + 1] = angle.sin();
    }
    return terms;
}

Harmonics harmonic_response(const Properties& derivative, const Properties& change) {
    Harmonics result = Harmonics::Zero();
    result[0] = derivative.head<property::Gc>().dot(change.head<property::Gc>()) +
                derivative[property::density] * change[property::density];
    // A wave along θ sees the pair (c cos nθ + s sin nθ, s cos nθ − c sin nθ).
    for (const property::Pair& pair : property::pairs) {
        const int c = pair.cosine;
        const int s = c + 1;
        const int row = cosine_row(pair.order);
        result[row] += derivative[c] * change[c] + derivative[s] * change[s];
        result[row + 1] += derivative[c] * change[s] - derivative[s] * change[c];
    }
    return result;
}

}  // namespace anisopol
