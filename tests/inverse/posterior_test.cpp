#include "inverse/src/posterior/posterior.hpp"

#include <Eigen/Cholesky>

#include "support/common.hpp"

namespace anisopol::test {

TEST_CASE("samples drawn from the Gaussian posterior give its errors and its covariance") {
    const Data data = data_in(reference_file("dipping.noisy.csv"));
    const detail::Problem problem(read_model(reference_file("dipping.start.csv")), data,
                                  {.layers = {15, 35, 110},
                                   .parameters = parse_parameters("G,E"),
                                   .theory = Theory::first_order});
    const detail::Fit fit = detail::fit_data(problem, data);
    const detail::GaussianPosterior gaussian(problem, fit, fit.best);

    const Eigen::MatrixXd root = gaussian.covariance().llt().matrixL();
    detail::Random random(1, 0);
    std::vector<Eigen::VectorXd> states(2000);
    for (Eigen::VectorXd& state : states) {
        state = fit.best.state + root * random.normal(root.cols());
    }
    const detail::SampledPosterior sampled(problem.unknowns(), fit.prior, fit.best.state, states);

    // With 2000 samples a standard deviation is good to 1.6 %, and a covariance to about 3 %.
    CHECK((sampled.covariance() - gaussian.covariance()).norm() <
          0.12 * gaussian.covariance().norm());
    const Solution expected = to_solution(gaussian), found = to_solution(sampled);
    REQUIRE(found.profile.size() == expected.profile.size());
    Worst error;
    for (std::size_t i = 0; i < found.profile.size(); ++i) {
        CHECK(found.profile[i].value == expected.profile[i].value);
        // An amplitude and a direction are not linear in the unknowns.
        if (expected.profile[i].prior_sigma) {
            error.add(std::abs(found.profile[i].sigma / expected.profile[i].sigma - 1));
        }
    }
    CHECK(error.value() < 0.07);
}

}  // namespace anisopol::test
