#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "model/base/error.hpp"
#include "model/methods/baselines.hpp"
#include "model/methods/graphical/dense_algebra.hpp"
#include "model/methods/graphical/joint_method.hpp"
#include "model/methods/local_moments.hpp"

namespace tvnet {
namespace {

constexpr double smallest_shrinkage = 1e-6;

class PartialCorrelation final : public JointMethod {
 public:
  using JointMethod::JointMethod;

  [[nodiscard]] std::vector<int> learning_targets() const override {
    return input().settings.number("shrinkage") ? std::vector<int>() : input().targets;
  }

  /// The shrinkage with the least squared error in the correlations is sum var(r) / sum E(r²), over all pairs
  /// and times. For Gaussian data var(r) is about (1 - r²)² / (n - 1).
  [[nodiscard]] Chosen learn(Context& /*context*/) const override {
    const TimeGroups& groups = input().data.regressions().groups();
    const MatrixPath matrices = correlations();
    double variances = 0;
    double squares = 0;
    for (std::size_t t = 0; t < matrices.size(); ++t) {
      const Eigen::MatrixXd& r = matrices[t];
      const int samples = matrices.size() == 1 ? groups.samples() : groups.sizes[t];
      for (Eigen::Index j = 0; j < r.cols(); ++j) {
        for (Eigen::Index i = 0; i < j; ++i) {
          if (r(i, i) == 0 || r(j, j) == 0) continue;
          const double square = r(i, j) * r(i, j);
          variances += (1 - square) * (1 - square) / (samples - 1);
          squares += square;
        }
      }
    }
    return {{"shrinkage", squares > 0 ? std::clamp(variances / squares, smallest_shrinkage, 1.0) : 1}};
  }

  void adopt(const Chosen& chosen) override {
    const auto given = input().settings.number("shrinkage");
    shrinkage_ = given ? *given : find_chosen(chosen, "shrinkage").value();
  }

 private:
  /// A constant gene has 0 throughout, on the diagonal too.
  [[nodiscard]] MatrixPath correlations() const {
    const PreparedData& data = input().data;
    MatrixPath matrices;
    for (const LocalMoments& moments :
         local_moments(data.regressions().products(first_numbers(data.genes())),
                       input().settings.flag("per_time") ? per_time_bandwidth : pooled_bandwidth)) {
      const Eigen::ArrayXd variances = moments.covariance.diagonal();
      const Eigen::VectorXd scales = (variances < constant_variance).select(0, variances.rsqrt());
      matrices.emplace_back(scales.asDiagonal() * moments.covariance * scales.asDiagonal());
    }
    return matrices;
  }

  [[nodiscard]] MatrixPath precisions(const Context& context) const override {
    MatrixPath matrices = correlations();
    for (Eigen::MatrixXd& matrix : matrices) {
      context.check();
      matrix *= 1 - shrinkage_;
      matrix.diagonal().setOnes();
      Eigen::MatrixXd factor;
      if (!factorise(matrix, factor))
        throw InputError("shrinkage is too small for these data: their correlations cannot be inverted");
      invert_from_factor(factor, matrix);
    }
    return matrices;
  }

  double shrinkage_ = 1;
};

void describe_partial_correlation(const Settings& settings, Description& text) {
  text.say(settings.flag("per_time")
               ? "An edge's score was the absolute partial correlation within each time."
               : "An edge's score was the absolute partial correlation over all samples.");
  text.say(settings.number("shrinkage")
               ? "The correlations were first shrunk towards 0 by a share of {shrinkage}."
               : "The correlations were first shrunk towards 0 by a share estimated from each data set "
                 "(after Schäfer and Strimmer, 2005).");
  text.tells({"per_time", "shrinkage"});
}

}  // namespace

MethodKind partial_correlation_method() {
  const Parameter shrinkage{.key = "shrinkage",
                            .fallback = std::string("auto"),
                            .min = smallest_shrinkage,
                            .max = 1,
                            .words = {"auto"},
                            .help = "the share by which correlations shrink before they are inverted"};
  return {.name = "partial-correlation",
          .parameters = {shrinkage, per_time_parameter()},
          .traits = JointMethod::traits,
          .make = make_method<PartialCorrelation>,
          .check_size = [](const Settings&, const ProblemSize& size) { JointMethod::check_entries(size, 1); },
          .describe = describe_partial_correlation};
}

}  // namespace tvnet
