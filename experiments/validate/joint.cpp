#include "experiments/validate/joint.hpp"

#include <cmath>

namespace tvnet {

JointDraw::JointDraw(const ValidationCase& of, Rng& rng)
    : setting(&of), x(of.groups.samples(), of.predictors), y(x.rows()), means_(x.rows()) {
  for (int i = 0; i < x.rows(); ++i) {
    const double shared = 0.2 + 0.4 * rng.normal();
    for (int j = 0; j < x.cols(); ++j) x(i, j) = shared + rng.normal();
  }
  draw_parameters(rng);
  draw_response(rng);
}

void JointDraw::draw_parameters(Rng& rng) {
  parameters.noise = {rng.exponential(), std::vector<double>(setting->groups.count(), rng.normal())};
  if (setting->model.group_intercepts) {
    for (double& intercept : parameters.noise.intercepts) intercept = rng.normal();
  }
  parameters.paths.clear();
  for (int j = 0; j < x.cols(); ++j)
    parameters.paths.push_back(draw_prior_path(setting->model, setting->groups, j, rng));
  update_means();
}

void JointDraw::draw_response(Rng& rng) {
  const double sd = 1 / std::sqrt(parameters.noise.tau);
  for (int i = 0; i < y.size(); ++i) y[i] = means_[i] + sd * rng.normal();
}

void JointDraw::copy_parameters(const Chain& chain) {
  parameters.noise = chain.noise();
  for (int j = 0; j < setting->predictors; ++j) {
    PathDraw& path = parameters.paths[j];
    for (int t = 0; t < setting->groups.count(); ++t)
      path.b[t] = chain.paths()[t * padded(setting->predictors) + j];
    if (!chain.prior().rho().empty()) path.rho = chain.prior().rho()[j];
  }
  update_means();
}

void JointDraw::update_means() {
  for (int t = 0, i = 0; t < setting->groups.count(); ++t) {
    for (const int end = i + setting->groups.sizes[t]; i < end; ++i) {
      means_[i] = parameters.noise.intercepts[t];
      for (int j = 0; j < x.cols(); ++j) means_[i] += x(i, j) * parameters.paths[j].b[t];
    }
  }
}

std::vector<std::string> quantity_names(const ValidationCase& setting) {
  std::vector<std::string> names{"a",         "size of a",  "tau",       "first b", "last b",
                                 "size of b", "first step", "last step", "fit"};
  if (samples_rho(setting.model)) names.emplace_back("rho");
  return names;
}

std::vector<double> JointDraw::quantities() const {
  const double lambda = setting->model.lambda;
  const auto log_size = [lambda](double b) { return std::log(0.01 + lambda * std::abs(b)); };
  double size = 0;
  double first_step = 0;
  double last_step = 0;
  double rho = 0;
  for (const PathDraw& path : parameters.paths) {
    size += log_size(path.b.front()) + log_size(path.b.back());
    first_step += log_size(path.b[1] - path.b[0]);
    last_step += log_size(path.b.back() - path.b[path.b.size() - 2]);
    rho += path.rho;
  }
  const NoiseState& noise = parameters.noise;
  std::vector<double> values{noise.intercepts.front(),
                             std::abs(noise.intercepts.back()),
                             std::log(noise.tau),
                             std::asinh(lambda * parameters.paths.front().b.front()),
                             std::asinh(lambda * parameters.paths.back().b.back()),
                             size,
                             first_step,
                             last_step,
                             std::log(noise.tau * (y - means_).squaredNorm())};
  if (samples_rho(setting->model)) values.push_back(rho);
  return values;
}

}  // namespace tvnet
