#include <cmath>
#include <optional>

#include "experiments/jobs/validate/subject.hpp"
#include "model/data/regression.hpp"
#include "model/sampler/chain.hpp"

namespace tvnet {
namespace {

/// The paper's sampler, under any of the priors that shrink.
class ShrinkageSubject final : public Subject {
 public:
  ShrinkageSubject(const ValidationCase& of, Rng& rng);

  void draw_parameters(Rng& rng) override;
  void draw_response(Rng& rng) override;
  void start_chain(const Key& key, bool at_parameters) override;
  void advance(int sweeps) override;
  [[nodiscard]] std::vector<double> quantities() override;
  [[nodiscard]] std::vector<std::string> quantity_names() const override;

 private:
  void update_means();

  const ValidationCase* setting_;
  ChainStart parameters_;
  Eigen::MatrixXd x_;
  Eigen::VectorXd y_;
  Eigen::VectorXd means_;
  Regression regression_;
  std::optional<Chain> chain_;
};

ShrinkageSubject::ShrinkageSubject(const ValidationCase& of, Rng& rng)
    : setting_(&of), x_(of.groups.samples(), of.predictors), y_(x_.rows()), means_(x_.rows()) {
  for (int i = 0; i < x_.rows(); ++i) {
    const double shared = 0.2 + 0.4 * rng.normal();
    for (int j = 0; j < x_.cols(); ++j) x_(i, j) = shared + rng.normal();
  }
  draw_parameters(rng);
  draw_response(rng);
}

void ShrinkageSubject::draw_parameters(Rng& rng) {
  parameters_.noise = {rng.exponential(), std::vector<double>(setting_->groups.count(), rng.normal())};
  if (setting_->model.group_intercepts) {
    for (double& intercept : parameters_.noise.intercepts) intercept = rng.normal();
  }
  parameters_.paths.clear();
  for (int j = 0; j < x_.cols(); ++j)
    parameters_.paths.push_back(draw_prior_path(setting_->model, setting_->groups, j, rng));
  update_means();
}

void ShrinkageSubject::draw_response(Rng& rng) {
  const double sd = 1 / std::sqrt(parameters_.noise.tau);
  for (int i = 0; i < y_.size(); ++i) y_[i] = means_[i] + sd * rng.normal();
  if (!chain_) return;
  set_response(regression_, x_, y_);
  chain_->reload_response();
}

void ShrinkageSubject::start_chain(const Key& key, bool at_parameters) {
  regression_ = make_regression(x_, y_, setting_->groups);
  if (at_parameters) {
    chain_.emplace(regression_, setting_->model, key, parameters_);
  } else {
    chain_.emplace(regression_, setting_->model, key);
  }
}

void ShrinkageSubject::advance(int sweeps) {
  Chain& chain = *chain_;
  for (int i = 0; i < sweeps; ++i) chain.sweep();
  parameters_.noise = chain.noise();
  for (int j = 0; j < setting_->predictors; ++j) {
    PathDraw& path = parameters_.paths[j];
    for (int t = 0; t < setting_->groups.count(); ++t)
      path.b[t] = chain.paths()[t * padded(setting_->predictors) + j];
    if (!chain.prior().rho().empty()) path.rho = chain.prior().rho()[j];
  }
  update_means();
}

void ShrinkageSubject::update_means() {
  for (int t = 0, i = 0; t < setting_->groups.count(); ++t) {
    for (const int end = i + setting_->groups.sizes[t]; i < end; ++i) {
      means_[i] = parameters_.noise.intercepts[t];
      for (int j = 0; j < x_.cols(); ++j) means_[i] += x_(i, j) * parameters_.paths[j].b[t];
    }
  }
}

std::vector<std::string> ShrinkageSubject::quantity_names() const {
  std::vector<std::string> names{"a",         "size of a",  "tau",       "first b", "last b",
                                 "size of b", "first step", "last step", "fit"};
  if (samples_rho(setting_->model)) names.emplace_back("rho");
  return names;
}

std::vector<double> ShrinkageSubject::quantities() {
  const double lambda = setting_->model.lambda;
  const auto log_size = [lambda](double b) { return std::log(0.01 + lambda * std::abs(b)); };
  double size = 0;
  double first_step = 0;
  double last_step = 0;
  double rho = 0;
  for (const PathDraw& path : parameters_.paths) {
    size += log_size(path.b.front()) + log_size(path.b.back());
    first_step += log_size(path.b[1] - path.b[0]);
    last_step += log_size(path.b.back() - path.b[path.b.size() - 2]);
    rho += path.rho;
  }
  const NoiseState& noise = parameters_.noise;
  std::vector<double> values{noise.intercepts.front(),
                             std::abs(noise.intercepts.back()),
                             std::log(noise.tau),
                             std::asinh(lambda * parameters_.paths.front().b.front()),
                             std::asinh(lambda * parameters_.paths.back().b.back()),
                             size,
                             first_step,
                             last_step,
                             std::log(noise.tau * (y_ - means_).squaredNorm())};
  if (samples_rho(setting_->model)) values.push_back(rho);
  return values;
}

}  // namespace

std::unique_ptr<Subject> make_shrinkage_subject(const ValidationCase& setting, Rng& rng) {
  return std::make_unique<ShrinkageSubject>(setting, rng);
}

}  // namespace tvnet
