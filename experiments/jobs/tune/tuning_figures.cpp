#include "experiments/jobs/tune/tuning_figures.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

namespace tvnet {
namespace {

constexpr int grid_points = 41;

/// Evenly spaced on the log scale, from `centre / factor` to `centre * factor`.
std::vector<double> grid_around(double centre, double factor) {
  std::vector<double> grid(grid_points);
  for (int i = 0; i < grid_points; ++i) grid[i] = centre * std::pow(factor, 2.0 * i / (grid_points - 1) - 1);
  return grid;
}

Figure objective_figure(const Tuning& tuning) {
  HeatMap map{grid_around(tuning.lambda, 1.5), {}, {}, {.label = "Objective per path, less its maximum"}};
  const double largest_k = std::max(4 * tuning.k, 8.0);
  for (int i = 0; i < grid_points; ++i) map.y.push_back(largest_k * i / (grid_points - 1));
  for (const double k : map.y) {
    for (const double lambda : map.x) map.values.push_back(tuning.objective(lambda, k));
  }
  const double best = std::ranges::max(map.values);
  for (double& value : map.values) value -= best;

  const Series estimate{.label = "Estimate",
                        .mark = Mark::points,
                        .x = {tuning.lambda},
                        .y = {tuning.k},
                        .note = fmt::format("λ = {:.3g}, k = {:.3g}", tuning.lambda, tuning.k)};
  return {.name = "grid",
          .title = "The objective of EM over λ and k",
          .panels = {{.x = {.label = "λ"}, .y = {.label = "k"}, .series = {estimate}, .heat_map = map}}};
}

Panel trace_panel(const Tuning& tuning, const char* name, double TuningStep::*parameter, double estimate) {
  Series steps{.label = "Step"};
  for (const TuningStep& step : tuning.trace) {
    steps.x.push_back(static_cast<double>(steps.x.size() + 1));
    steps.y.push_back(step.*parameter);
  }
  Series settled = guide_line(1, estimate, steps.x.back(), estimate);
  settled.label = "Estimate";
  return {.x = {.label = "Iteration"}, .y = {.label = name}, .series = {settled, steps}};
}

}  // namespace

std::vector<Figure> tuning_figures(const Tuning& tuning) {
  return {objective_figure(tuning),
          {.name = "trace",
           .title = "The steps of EM",
           .panels = {trace_panel(tuning, "λ", &TuningStep::lambda, tuning.lambda),
                      trace_panel(tuning, "k", &TuningStep::k, tuning.k)},
           .aspect = 0.7}};
}

}  // namespace tvnet
