#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "model/base/error.hpp"
#include "model/methods/baselines.hpp"
#include "model/methods/cross_validation.hpp"
#include "model/methods/graphical/joint_method.hpp"
#include "model/methods/graphical/precision_validation.hpp"

namespace tvnet {
namespace {

bool links_times(const Settings& settings) { return settings.text("time_penalty") != "none"; }
bool tunes_smoothing(const Settings& settings) {
  return links_times(settings) && !settings.number("smoothing");
}
bool tunes_penalties(const Settings& settings) {
  return !settings.number("penalty") || tunes_smoothing(settings);
}

/// A step d over a gap of h mean gaps costs h cost(d / h), so a steady drift costs the same however it is
/// cut.
PathPenalty penalty_over_time(const Settings& settings, const TimeGroups& groups, double penalty,
                              double smoothing) {
  const bool fused = settings.text("time_penalty") == "fused";
  std::vector<double> links(groups.count() - 1, smoothing);
  if (settings.text("time_penalty") == "laplacian") {
    const double span = groups.times.back() - groups.times.front();
    for (int t = 1; t < groups.count(); ++t)
      links[t - 1] *= span / (groups.count() - 1) / (groups.times[t] - groups.times[t - 1]);
  }
  return {penalty, fused ? StepCost::absolute : StepCost::squared, std::move(links)};
}

/// Walks downhill in cross-validated error, over the penalties 0.8^i and the smoothings 2^j. A value that was
/// given stays as it is.
class PenaltySearch {
 public:
  PenaltySearch(const MethodInput& input, Context& context)
      : settings_(input.settings),
        groups_(input.data.regressions().groups()),
        context_(context),
        validation_(input.data.regressions(),
                    assign_folds(groups_, settings_.integer("folds"), input.streams.key.with("folds")),
                    context) {}

  Chosen run() {
    const double largest = std::max(validation_.largest_penalty(), smallest_lasso_penalty);
    first_power_ = static_cast<int>(std::floor(std::log(largest) / std::log(ratio)));
    best_ = {first_power_, settings_.text("time_penalty") == "fused" ? -2 : 2};
    improves(best_);
    std::vector<Point> steps;
    if (!settings_.number("penalty")) {
      descend();
      steps = {{1, 0}, {-1, 0}};
    }
    if (tunes_smoothing(settings_)) steps.insert(steps.begin(), {{0, 1}, {0, -1}});
    Point before{};
    do {
      before = best_;
      for (const Point& step : steps) {
        while (improves({best_[0] + step[0], best_[1] + step[1]})) {
        }
      }
    } while (best_ != before);

    Chosen chosen;
    if (!settings_.number("penalty")) chosen.emplace_back("penalty", penalty(best_));
    if (tunes_smoothing(settings_)) chosen.emplace_back("smoothing", smoothing(best_));
    return chosen;
  }

 private:
  using Point = std::array<int, 2>;
  static constexpr double ratio = 0.8;
  static constexpr int largest_doubling = 10;

  [[nodiscard]] double penalty(const Point& point) const {
    return settings_.number("penalty").value_or(std::pow(ratio, point[0]));
  }
  [[nodiscard]] double smoothing(const Point& point) const {
    return links_times(settings_) ? settings_.number("smoothing").value_or(std::ldexp(1, point[1])) : 0;
  }

  /// Halves the penalty until the error is clearly past its lowest. It may be level for long before it falls.
  void descend() {
    for (Point point = best_; penalty(point) >= smallest_lasso_penalty; point[0] += 3) {
      if (!improves(point) && last_error_ > 1.002 * lowest_error_) return;
    }
  }

  /// Tries a point, and moves there if it gains more than the fits' own error.
  bool improves(const Point& point) {
    if (point[0] < first_power_ || penalty(point) < smallest_lasso_penalty ||
        std::abs(point[1]) > largest_doubling || !visited_.insert(point).second)
      return false;
    last_error_ =
        validation_.error(penalty_over_time(settings_, groups_, penalty(point), smoothing(point)), context_);
    if (last_error_ >= lowest_error_ * (1 - 1e-4)) return false;
    lowest_error_ = last_error_;
    best_ = point;
    validation_.start_from_latest();
    return true;
  }

  const Settings& settings_;
  const TimeGroups& groups_;
  Context& context_;
  PrecisionValidation validation_;
  int first_power_ = 0;
  std::set<Point> visited_;
  Point best_{};
  double lowest_error_ = std::numeric_limits<double>::infinity();
  double last_error_ = 0;
};

class GraphicalLasso final : public JointMethod {
 public:
  explicit GraphicalLasso(const MethodInput& given) : JointMethod(given) {
    if (links_times(given.settings) && !given.data.view().groups.parents.empty())
      throw InputError("time_penalty needs time groups that follow one another, but these form a tree");
  }

  [[nodiscard]] std::vector<int> learning_targets() const override {
    return tunes_penalties(input().settings) ? input().targets : std::vector<int>();
  }

  [[nodiscard]] Chosen learn(Context& context) const override {
    return PenaltySearch(input(), context).run();
  }

  void adopt(const Chosen& chosen) override {
    const auto value = [&](const char* key) {
      const std::optional<double> given = input().settings.number(key);
      return given ? *given : find_chosen(chosen, key).value();
    };
    penalty_ = value("penalty");
    if (links_times(input().settings)) smoothing_ = value("smoothing");
  }

 private:
  [[nodiscard]] MatrixPath precisions(const Context& context) const override {
    constexpr double tolerance = 1e-5;
    const RegressionBuilder& data = input().data.regressions();
    const PathPenalty penalty = penalty_over_time(input().settings, data.groups(), penalty_, smoothing_);
    MatrixPath matrices;
    if (!solve_precisions(group_covariances(data), penalty, tolerance, matrices, context))
      throw InputError(
          fmt::format("penalty is {}, too small for the fit to converge on these data", penalty_));
    return matrices;
  }

  double penalty_ = 0;
  double smoothing_ = 0;
};

MethodTraits graphical_lasso_traits(const Settings& settings) {
  MethodTraits traits = JointMethod::traits(settings);
  traits.selects = true;
  traits.coefficients_if_asked = true;
  return traits;
}

void describe_graphical_lasso(const Settings& settings, Description& text) {
  text.say(links_times(settings)
               ? "A sparse precision matrix was fitted for each time by the time-varying graphical lasso, "
                 "with the "
                 "`{time_penalty}` penalty on changes (after Hallac et al., 2017)."
               : "A sparse precision matrix was fitted for each time alone by the graphical lasso (Friedman, "
                 "Hastie and Tibshirani, 2008).");
  text.say(settings.number("penalty")
               ? "The penalty on entries was {penalty}."
               : "The penalty on entries was chosen by {folds}-fold cross-validation, without the truth.");
  if (links_times(settings))
    text.say(tunes_smoothing(settings) ? "The weight of changes was chosen by {folds}-fold cross-validation."
                                       : "The weight of changes was {smoothing}.");
  text.say("An edge's score was its absolute partial correlation.");
  text.tells({"time_penalty", "penalty", "smoothing"});
  text.idle_unless(links_times(settings), {"smoothing"});
  text.idle_unless(tunes_penalties(settings), {"folds"});
}

}  // namespace

MethodKind graphical_lasso_method() {
  const Parameter time_penalty{.key = "time_penalty",
                               .type = ParameterType::text,
                               .fallback = std::string("laplacian"),
                               .words = {"laplacian", "fused", "none"},
                               .help = "what a change of the graphical lasso's precision matrix costs"};
  const Parameter smoothing{.key = "smoothing",
                            .fallback = std::string("auto"),
                            .min = 0,
                            .max = 1e6,
                            .words = {"auto"},
                            .help = "the weight of the time penalty; \"auto\" cross-validates it"};
  return {.name = "graphical-lasso",
          .parameters = {lasso_penalty_parameter(), time_penalty, smoothing, folds_parameter()},
          .traits = graphical_lasso_traits,
          .make = make_method<GraphicalLasso>,
          .check =
              [](const Settings& settings) {
                if (!links_times(settings) && settings.number("smoothing"))
                  throw InputError("smoothing is set, but time_penalty is \"none\"");
              },
          .check_size =
              [](const Settings& settings, const ProblemSize& size) {
                JointMethod::check_entries(size, tunes_penalties(settings) ? settings.integer("folds") : 1);
                // A group of two, less its mean, is one direction, which the other sample predicts without
                // error.
                if (tunes_penalties(settings) && size.largest_group == 2) {
                  throw InputError(
                      "penalty or smoothing is \"auto\", but no time has more than 2 samples, and "
                      "cross-validation needs 3; give both as numbers");
                }
              },
          .describe = describe_graphical_lasso};
}

}  // namespace tvnet
