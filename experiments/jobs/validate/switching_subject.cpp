#include <cmath>
#include <optional>

#include "experiments/jobs/validate/subject.hpp"
#include "model/methods/switching/chain.hpp"

namespace tvnet {
namespace {

/// Every kind of step is common, so that a fault in any shows.
constexpr SwitchingRates busy_rates{.first_on = 0.4,
                                    .gain = 0.25,
                                    .loss = 0.25,
                                    .flip = 0.1,
                                    .renew = 0.2,
                                    .slab_size = 0.5,
                                    .slab_spread = 0.5};

/// Each sample is one degree of freedom here, and the data are not scaled: the chain is tried, not what
/// prepares its data.
class SwitchingSubject final : public Subject {
 public:
  SwitchingSubject(const ValidationCase& setting, Rng& rng)
      : groups_(setting.groups),
        prior_(groups_, setting.model.uneven_time, 1.2),
        odds_(setting.model.lambda_factors),
        x_(groups_.samples(), setting.predictors),
        y_(groups_.samples()),
        noise_(std::vector<double>(groups_.sizes.begin(), groups_.sizes.end())),
        tie_breaker_(Key().with("ties", rng.bits())) {
    prior_.set_rates(busy_rates);
    odds_.resize(setting.predictors, 1);
    // The first three predictors are look-alikes, one of them with the other sign, so that swaps are taken.
    for (int i = 0; i < x_.rows(); ++i) {
      const double shared = rng.normal();
      for (int j = 0; j < x_.cols(); ++j)
        x_(i, j) = j < 3 ? (j == 1 ? -shared : shared) + 0.5 * rng.normal() : rng.normal();
    }
    draw_parameters(rng);
    draw_response(rng);
  }

  void draw_parameters(Rng& rng) override {
    noise_.draw_from_prior(rng);
    paths_.clear();
    for (const double odds : odds_) paths_.push_back(prior_.draw(odds, rng));
  }

  void draw_response(Rng& rng) override {
    for_each_sample([&](int t, int i) { y_[i] = mean(t, i) + rng.normal() / std::sqrt(noise_.tau(t)); });
    const Regression sums = make_regression(x_, y_, groups_);
    data_ = {sums.gram, sums.xy, {}, {}};
    for (int t = 0; t < groups_.count(); ++t) {
      const double size = groups_.sizes[t];
      data_.xx[t] /= size;
      data_.xy.col(t) /= size;
      data_.yy.push_back(sums.yy[t] / size);
      data_.degrees.push_back(size);
    }
    if (chain_) chain_->restart(paths_, noise_);
  }

  void start_chain(const Key& key, bool at_parameters) override {
    chain_.emplace(data_, prior_, odds_, key);
    if (at_parameters) chain_->restart(paths_, noise_);
  }

  void advance(int sweeps) override {
    for (int i = 0; i < sweeps; ++i) chain_->sweep();
    paths_ = chain_->paths();
    noise_ = chain_->noise();
  }

  [[nodiscard]] std::vector<std::string> quantity_names() const override {
    return {"first tau", "last tau", "first b",      "last b",     "size of b", "times on",
            "first on",  "switches", "sign changes", "new levels", "fit"};
  }

  [[nodiscard]] std::vector<double> quantities() override {
    double size = 0;
    double on = 0;
    double switches = 0;
    double flips = 0;
    double renewals = 0;
    for (const SwitchingPath& path : paths_) {
      for (int t = 0; t < groups_.count(); ++t) {
        const EdgeState state = path.states[t];
        const EdgeState before = groups_.parent(t) < 0 ? state : path.states[groups_.parent(t)];
        size += std::abs(path.values[t]);
        on += state != 0 ? 1 : 0;
        switches += (state == 0) != (before == 0) ? 1 : 0;
        flips += state * before < 0 ? 1 : 0;
        renewals += state * before > 0 && state != before ? 1 : 0;
      }
    }
    double fit = 0;
    for_each_sample([&](int t, int i) { fit += noise_.tau(t) * std::pow(y_[i] - mean(t, i), 2); });
    std::vector<double> values{std::log(noise_.tau(0)),
                               std::log(noise_.tau(groups_.count() - 1)),
                               paths_.front().values.front(),
                               paths_.back().values.back(),
                               size,
                               on,
                               paths_.front().states.front() != 0 ? 1.0 : 0.0,
                               switches,
                               flips,
                               renewals,
                               std::log(fit)};
    for (double& value : values) value += 1e-9 * tie_breaker_.uniform();
    return values;
  }

 private:
  template <typename Body>
  void for_each_sample(const Body& body) const {
    for (int t = 0, i = 0; t < groups_.count(); ++t) {
      for (const int end = i + groups_.sizes[t]; i < end; ++i) body(t, i);
    }
  }

  [[nodiscard]] double mean(int t, int i) const {
    double sum = 0;
    for (int j = 0; j < x_.cols(); ++j) sum += x_(i, j) * paths_[j].values[t];
    return sum;
  }

  TimeGroups groups_;
  SwitchingPrior prior_;
  std::vector<double> odds_;
  Eigen::MatrixXd x_;
  Eigen::VectorXd y_;
  std::vector<SwitchingPath> paths_;
  GroupNoise noise_;
  GroupCorrelations data_;
  std::optional<SwitchingChain> chain_;
  Rng tie_breaker_;
};

}  // namespace

std::unique_ptr<Subject> make_switching_subject(const ValidationCase& setting, Rng& rng) {
  return std::make_unique<SwitchingSubject>(setting, rng);
}

}  // namespace tvnet
