#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/scoring/monte_carlo.hpp"
#include "experiments/jobs/study/illustrations/kinds.hpp"
#include "experiments/jobs/study/illustrations/prior_grid.hpp"
#include "model/priors/prior_draw.hpp"

namespace tvnet {
namespace {

/// Smaller counts are mostly noise, and would speckle a heat map's edge.
constexpr double fewest_shown_draws = 4;

/// Counts of draws of (b₁, b₂) in equal bins over [-limit, limit].
struct PairCounts {
  std::vector<double> centres{};
  double width = 0;
  double draws = 0;
  /// Of b₁, wherever b₂ falls.
  std::vector<double> first{};
  /// As a heat map's values.
  std::vector<double> joint{};
};

PairCounts count_pairs(const Settings& settings, const PriorSetting& setting, double limit, const Key& key) {
  const int bins = settings.integer("bins");
  PairCounts counts{.centres = histogram({}, -limit, limit, bins).x,
                    .width = 2 * limit / bins,
                    .draws = settings.real("draws"),
                    .first = std::vector<double>(bins),
                    .joint = std::vector<double>(bins * bins)};
  const auto bin = [&](double b) { return std::min(bins - 1, static_cast<int>((b + limit) / counts.width)); };
  const TimeGroups groups = evenly_spaced({1, 1});
  Rng rng(setting.key(key));
  for (int left = settings.integer("draws"); left > 0; --left) {
    const std::vector<double> b = draw_prior_path(setting.model, groups, 0, rng).b;
    if (!(std::abs(b[0]) <= limit)) continue;
    ++counts.first[bin(b[0])];
    if (std::abs(b[1]) <= limit) ++counts.joint[bin(b[1]) * bins + bin(b[0])];
  }
  return counts;
}

std::vector<Figure> draw_prior_joint(const Settings& settings, const Key& key) {
  const std::vector<PriorSetting> grid = prior_grid(settings);
  const double limit = settings.number("limit").value_or(4 / std::ranges::min(settings.reals("lambda")));
  const auto per_lambda = static_cast<int>(grid.size() / settings.reals("lambda").size());
  Figure figure{
      .name = settings.text("name"),
      .title = fmt::format("Joint density of the prior \"{}\" over two time points", settings.text("prior")),
      .caption = fmt::format("From {} draws per panel. Cells with {} draws or fewer have the lowest colour.",
                             settings.integer("draws"), fewest_shown_draws),
      .columns = per_lambda >= 2 && per_lambda <= 4 ? per_lambda : 0};
  Axis colour{"Log density"};
  for (const PriorSetting& setting : grid) {
    PairCounts counts = count_pairs(settings, setting, limit, key);
    const double one_draw = -std::log(counts.draws * counts.width * counts.width);
    colour.min = one_draw + std::log(fewest_shown_draws);
    for (double& cell : counts.joint) {
      cell = cell > 0 ? std::log(cell) + one_draw : std::nan("");
      colour.max = std::fmax(colour.max.value_or(*colour.min + 1), cell);
    }
    figure.panels.push_back({.title = setting.label(),
                             .x = {"b₁"},
                             .y = {"b₂"},
                             .heat_map = HeatMap{counts.centres, counts.centres, counts.joint, {}, true}});
  }
  for (Panel& panel : figure.panels) panel.heat_map->colour = colour;
  return {figure};
}

/// The band is Wilson's interval for each bin's share, which stays above 0 for a small count.
Series marginal_density(const PairCounts& counts) {
  const double z = band_errors;
  Series series{.x = counts.centres};
  for (const double count : counts.first) {
    const double half = z * std::sqrt(count * (1 - count / counts.draws) + z * z / 4);
    const double scale = count > 0 ? 1 / ((counts.draws + z * z) * counts.width) : std::nan("");
    series.y.push_back(count / (counts.draws * counts.width));
    series.lower.push_back((count + z * z / 2 - half) * scale);
    series.upper.push_back((count + z * z / 2 + half) * scale);
  }
  return series;
}

Series laplace_guide(double lambda, double limit) {
  Series guide{.label = "Laplace(1/λ)", .style = guide_style};
  for (int step = -20; step <= 20; ++step) {
    guide.x.push_back(limit * step / 20);
    guide.y.push_back(lambda / 2 * std::exp(-lambda * std::abs(guide.x.back())));
  }
  return guide;
}

std::vector<Figure> draw_prior_marginal(const Settings& settings, const Key& key) {
  Figure figure{.name = settings.text("name"),
                .title = fmt::format("Marginal density of the prior \"{}\" over two time points",
                                     settings.text("prior")),
                .caption = fmt::format(
                    "From {} draws per curve, with pointwise 95% Monte Carlo bands. The dashed line is "
                    "the Bayesian lasso's prior. Curves that agree hide each other.",
                    settings.integer("draws")),
                .aspect = 0.85};
  for (const PriorSetting& setting : prior_grid(settings)) {
    const double lambda = setting.model.lambda;
    const double limit = settings.number("limit").value_or(5 / lambda);
    if (figure.panels.empty() || figure.panels.back().title != setting.lambda_label) {
      figure.panels.push_back({.title = setting.lambda_label,
                               .x = {"b₁", -limit, limit},
                               .y = {.label = "Density", .log = true},
                               .series = {laplace_guide(lambda, limit)}});
    }
    Series density = marginal_density(count_pairs(settings, setting, limit, key));
    density.label = setting.coupling_label.empty() ? setting.model.prior : setting.coupling_label;
    if (const std::vector<double> ks = settings.reals("k"); ks.size() > 1) {
      density.style = 0;
      density.shade = ordered_shade(std::ranges::count_if(ks, [&](double k) { return k < setting.model.k; }),
                                    std::ssize(ks));
    }
    // The guide stays last, on top.
    auto& series = figure.panels.back().series;
    series.insert(series.end() - 1, density);
  }
  return {figure};
}

std::vector<Parameter> density_parameters(const std::string& name) {
  using enum ParameterType;
  std::vector<Parameter> parameters = prior_grid_parameters(name);
  parameters.push_back({"draws", integer, 2e5, 100, 1e7, {}, "draws from each setting of the prior"});
  parameters.push_back({"bins", integer, 51.0, 3, 301, {}, "bins along an axis"});
  parameters.push_back(
      {"limit", real, {}, 1e-9, 1e9, {}, "the largest coefficient shown; by default set from lambda"});
  return parameters;
}

}  // namespace

FigureKind prior_joint_figure() {
  return {"prior-joint", density_parameters("prior-joint"), draw_prior_joint, check_prior_grid};
}

FigureKind prior_marginal_figure() {
  return {"prior-marginal", density_parameters("prior-marginal"), draw_prior_marginal, check_prior_grid};
}

}  // namespace tvnet
