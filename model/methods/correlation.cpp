#include <cmath>
#include <span>

#include "model/methods/baselines.hpp"
#include "model/methods/local_moments.hpp"

namespace tvnet {
namespace {

double pearson(const Eigen::MatrixXd& covariance, Eigen::Index i, Eigen::Index j) {
  if (covariance(i, i) < constant_variance || covariance(j, j) < constant_variance) return 0;
  return covariance(i, j) / std::sqrt(covariance(i, i) * covariance(j, j));
}

class Correlation final : public Method {
 public:
  explicit Correlation(const MethodInput& input)
      : data_(input.data),
        moments_(data_, input.settings.flag("per_time") ? per_time_bandwidth : pooled_bandwidth) {}

  void adopt(const Chosen& /*chosen*/) override {}

  [[nodiscard]] TargetEstimate fit(int target, std::span<const int> predictors, Workspace& /*workspace*/,
                                   const Context& /*context*/) const override {
    const Neighbourhood around = moments_.around(target, predictors);
    TargetEstimate estimate{target, {predictors.begin(), predictors.end()}};
    for (const int predictor : around.predictors) {
      for (int t = 0; t < data_.view().groups.count(); ++t)
        estimate.weight.push_back(
            static_cast<float>(pearson(around.at(t).covariance, predictor, around.target)));
    }
    return estimate;
  }

 private:
  const PreparedData& data_;
  MomentSource moments_;
};

}  // namespace

MethodKind correlation_method() {
  return {.name = "correlation",
          .parameters = {per_time_parameter()},
          .traits = [](const Settings&) { return MethodTraits{.coefficients = false}; },
          .make = make_method<Correlation>,
          .describe =
              [](const Settings& settings, Description& text) {
                text.say(settings.flag("per_time")
                             ? "An edge's score was the absolute Pearson correlation within each time."
                             : "An edge's score was the absolute Pearson correlation over all samples.");
                text.tells({"per_time"});
              }};
}

}  // namespace tvnet
