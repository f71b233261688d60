#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <optional>

#include "model/base/error.hpp"
#include "model/methods/baselines.hpp"
#include "model/methods/cross_validation.hpp"

namespace tvnet {
namespace {

struct LassoTuning {
  double penalty = 0;
  double bandwidth = 0;
  double error = std::numeric_limits<double>::infinity();
};

/// The powers of 0.8 from just above `largest` down to the smallest penalty.
std::vector<double> falling_penalties(double largest) {
  constexpr double ratio = 0.8;
  auto power =
      static_cast<int>(std::floor(std::log(std::max(largest, smallest_lasso_penalty)) / std::log(ratio)));
  std::vector<double> penalties;
  while (std::pow(ratio, power) >= smallest_lasso_penalty) penalties.push_back(std::pow(ratio, power++));
  return penalties;
}

/// The bandwidths to choose from; just one unless it is "auto".
std::vector<double> candidate_bandwidths(const Settings& settings, int time_points) {
  if (settings.has("per_time")) return {settings.flag("per_time") ? per_time_bandwidth : pooled_bandwidth};
  if (const auto given = settings.number("bandwidth")) return {*given};
  std::vector<double> bandwidths{0.5};
  for (int bandwidth = 1; bandwidth <= time_points; bandwidth *= 2) bandwidths.push_back(bandwidth);
  return bandwidths;
}

/// How many targets a cross-validation uses: none if nothing is "auto", all if they share their covariances,
/// and otherwise as many as fit, up to 200. Throws InputError if not even one does.
std::size_t validated_targets(const Settings& settings, const ProblemSize& size) {
  const std::vector<double> bandwidths = candidate_bandwidths(settings, size.time_points);
  if (settings.number("penalty") && bandwidths.size() == 1) return 0;
  const int folds = settings.integer("folds");
  const int fits = bandwidths.front() == pooled_bandwidth ? 1 : size.time_points;
  const int genes = size.predictors + 1;
  const double blocks = std::floor(max_cross_validation_entries / (1.0 * folds * fits * genes * genes));
  if (blocks < 1) {
    throw InputError(fmt::format(
        "folds is {}, with {} fits of {} nodes each, but folds x fits x nodes x nodes may be {:.0f} at most",
        folds, fits, genes, max_cross_validation_entries));
  }
  return size.screened ? static_cast<std::size_t>(std::min(blocks, 200.0)) : size.targets;
}

class Lasso final : public Method {
 public:
  explicit Lasso(const MethodInput& input)
      : input_(input),
        bandwidths_(candidate_bandwidths(input.settings, time_points())),
        given_(input.settings.number("penalty")) {}

  [[nodiscard]] std::vector<int> learning_targets() const override {
    const PreparedData& data = input_.data;
    const ProblemSize size{data.genes(), time_points(), static_cast<int>(input_.targets.size()),
                           data.screening().keep, data.is_screened()};
    return spread_evenly(input_.targets, validated_targets(input_.settings, size));
  }

  /// One penalty and one bandwidth for all targets and times, so that their scores can be ranked together. A
  /// path ends once its error is 2% above its best: past that point the fits are dense, slow and only get
  /// worse.
  [[nodiscard]] Chosen learn(Context& context) const override {
    const RegressionBuilder& data = input_.data.regressions();
    const std::vector<GeneBlock> blocks = learning_blocks(context);
    const std::vector<int> folds =
        assign_folds(data.groups(), input_.settings.integer("folds"), input_.streams.key.with("folds"));
    LassoTuning best;
    for (const double bandwidth : bandwidths_) {
      LassoCrossValidation validation(data, blocks, folds, bandwidth, context);
      double lowest = std::numeric_limits<double>::infinity();
      for (const double penalty :
           given_ ? std::vector{*given_} : falling_penalties(validation.largest_penalty())) {
        const double error = validation.error(penalty, context);
        if (error < best.error) best = {penalty, bandwidth, error};
        lowest = std::min(lowest, error);
        if (error > 1.02 * lowest) break;
      }
    }
    Chosen chosen;
    if (!given_) chosen.emplace_back("penalty", best.penalty);
    if (bandwidths_.size() > 1) chosen.emplace_back("bandwidth", best.bandwidth);
    return chosen;
  }

  void adopt(const Chosen& chosen) override {
    penalty_ = given_ ? *given_ : find_chosen(chosen, "penalty").value();
    moments_.emplace(input_.data, find_chosen(chosen, "bandwidth").value_or(bandwidths_.front()));
    if (input_.data.is_screened()) return;
    const Neighbourhood all = moments_->around(0, {});
    for (const LocalMoments& moments : *all.moments)
      shared_starts_.push_back(LassoPath(moments, input_.targets).largest_penalty());
  }

  [[nodiscard]] TargetEstimate fit(int target, std::span<const int> predictors, Workspace& /*workspace*/,
                                   const Context& /*context*/) const override {
    const Neighbourhood around = moments_->around(target, predictors);
    const std::size_t times = time_points();
    TargetEstimate estimate{
        target, {predictors.begin(), predictors.end()}, std::vector<float>(predictors.size() * times)};
    Eigen::VectorXd coefficients;
    for (std::size_t t = 0; t < times; ++t) {
      if (t < around.moments->size()) {
        LassoPath path((*around.moments)[t], {around.target});
        const double start = shared_starts_.empty() ? path.largest_penalty() : shared_starts_[t];
        for (int halvings = 1; std::ldexp(start, -halvings) > penalty_; ++halvings)
          path.solve(std::ldexp(start, -halvings), 1e-5);
        path.solve(penalty_, 1e-12);
        coefficients = path.coefficients();
      }
      for (std::size_t j = 0; j < predictors.size(); ++j)
        estimate.weight[j * times + t] = static_cast<float>(coefficients[around.predictors[j]]);
    }
    return estimate;
  }

 private:
  [[nodiscard]] int time_points() const { return input_.data.view().groups.count(); }

  [[nodiscard]] std::vector<GeneBlock> learning_blocks(Context& context) const {
    const std::vector<int> targets = learning_targets();
    if (!input_.data.is_screened()) return {{first_numbers(input_.data.genes()), targets}};
    std::vector<GeneBlock> blocks;
    for (const Screened& screened : input_.data.screen(targets, context)) {
      blocks.push_back({with_target_last(screened.predictors, targets[blocks.size()]),
                        {static_cast<int>(screened.predictors.size())}});
    }
    return blocks;
  }

  const MethodInput& input_;
  std::vector<double> bandwidths_;
  std::optional<double> given_;
  double penalty_ = 0;
  std::optional<MomentSource> moments_;
  /// Where targets share their moments, they also share the penalty that each fit's warm start falls from.
  std::vector<double> shared_starts_;
};

void describe_lasso(const Settings& settings, Description& text) {
  const bool has_kernel = settings.has("bandwidth");
  text.say(has_kernel ? "Each target was regressed on the other nodes by the lasso, with the samples "
                        "weighted by a Gaussian "
                        "kernel in time (after Kolar et al., 2010)."
           : settings.flag("per_time") ? "Each target was regressed on the other nodes by the lasso, at each "
                                         "time alone (Meinshausen and Bühlmann, 2006)."
                                       : "Each target was regressed on the other nodes by the lasso, over "
                                         "all samples (Meinshausen and Bühlmann, 2006).");
  const bool tunes_bandwidth = has_kernel && !settings.number("bandwidth");
  text.say(settings.number("penalty")
               ? "The penalty was {penalty}."
               : "The penalty was chosen by {folds}-fold cross-validation, without the truth.");
  if (has_kernel)
    text.say(tunes_bandwidth ? "The bandwidth was chosen by {folds}-fold cross-validation."
                             : "The bandwidth, in mean gaps between times, was {bandwidth}.");
  text.say("An edge's score was its absolute coefficient.");
  text.tells({"per_time", "penalty", "bandwidth"});
  text.idle_unless(tunes_bandwidth || !settings.number("penalty"), {"folds"});
}

MethodKind lasso_kind(std::string name, Parameter weighting) {
  return {.name = std::move(name),
          .parameters = {lasso_penalty_parameter(), std::move(weighting), folds_parameter()},
          .traits = [](const Settings&) { return MethodTraits{.selects = true}; },
          .make = make_method<Lasso>,
          .check_size = [](const Settings& settings,
                           const ProblemSize& size) { validated_targets(settings, size); },
          .describe = describe_lasso};
}

}  // namespace

MethodKind lasso_method() { return lasso_kind("lasso", per_time_parameter()); }

MethodKind kernel_lasso_method() {
  const Parameter bandwidth{"bandwidth",
                            ParameterType::real,
                            std::string("auto"),
                            1e-3,
                            1e6,
                            {"auto"},
                            "the kernel's standard deviation, in mean gaps; \"auto\" cross-validates it"};
  return lasso_kind("kernel-lasso", bandwidth);
}

}  // namespace tvnet
