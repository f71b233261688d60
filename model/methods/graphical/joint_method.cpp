#include "model/methods/graphical/joint_method.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "model/base/error.hpp"

namespace tvnet {

TargetEstimate JointMethod::fit(int target, std::span<const int> predictors, Workspace& /*workspace*/,
                                const Context& context) const {
  const MatrixPath& matrices = shared_precisions(context);
  TargetEstimate estimate{target, {predictors.begin(), predictors.end()}};
  for (const int predictor : predictors) {
    for (int t = 0; t < input_.data.view().groups.count(); ++t) {
      const Eigen::MatrixXd& k = matrices[matrices.size() == 1 ? 0 : t];
      const double partial = -k(predictor, target) / std::sqrt(k(predictor, predictor) * k(target, target));
      const double weight = input_.want_coefficients ? -k(predictor, target) / k(target, target) : partial;
      estimate.weight.push_back(weight == 0 ? 0 : static_cast<float>(weight));  // never -0
      if (input_.want_coefficients) estimate.score.push_back(static_cast<float>(std::abs(partial)));
    }
  }
  return estimate;
}

const MatrixPath& JointMethod::shared_precisions(const Context& context) const {
  const std::scoped_lock lock(mutex_);
  if (refusal_) std::rethrow_exception(refusal_);
  try {
    if (precisions_.empty()) precisions_ = precisions(context);
  } catch (const InputError&) {
    refusal_ = std::current_exception();
    throw;
  }
  return precisions_;
}

MethodTraits JointMethod::traits(const Settings& /*settings*/) {
  return {.coefficients = false, .screening = {.size = [](int) { return std::numeric_limits<int>::max(); }}};
}

void JointMethod::check_entries(const ProblemSize& size, int copies) {
  constexpr double max_entries = 1e7;
  if (1.0 * copies * size.time_points * size.genes * size.genes <= max_entries) return;
  throw InputError(fmt::format(
      "kind fits all {} genes at once, at {} times{}, but {}times x genes x genes may be {:.0f} at most: use "
      "fewer genes{}",
      size.genes, size.time_points, copies > 1 ? fmt::format(" and in {} folds", copies) : "",
      copies > 1 ? "folds x " : "", max_entries, copies > 1 ? ", or give the penalties" : ""));
}

}  // namespace tvnet
