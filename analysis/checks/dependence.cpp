// Smoothing, imputing and summing make each row of several cells. Two things then show, neither of which a
// Gaussian network can cause alone. Once the genes are made uncorrelated, independent cells point in all
// directions alike, but such rows still have close neighbours. And the partial correlations of most pairs,
// which are zero in a sparse network, scatter more widely than so many independent cells allow.
#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <cstddef>

#include "analysis/checks/rules.hpp"
#include "model/base/key.hpp"
#include "model/base/random.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr int least_dependence_genes = 20;
constexpr int most_dependence_genes = 40;

/// Neighbouring time groups that are judged together, as one alone may be too small.
struct GroupRun {
  int start = 0;
  int cells = 0;
  int freedom = 0;
};

std::vector<GroupRun> group_runs(const Survey& survey) {
  constexpr int enough_cells = 90;
  std::vector<GroupRun> runs(1);
  const TimeGroups& groups = survey.data.groups;
  for (int t = 0, start = 0; t < groups.count(); start += groups.sizes[t++]) {
    if (runs.back().freedom >= enough_cells && survey.cells() - start >= enough_cells)
      runs.push_back({start});
    runs.back().cells += groups.sizes[t];
    runs.back().freedom += survey.freedom[t];
  }
  std::erase_if(runs, [](const GroupRun& run) { return run.freedom < 3 * least_dependence_genes; });
  constexpr std::size_t most_runs = 6;
  std::ranges::stable_sort(runs, std::greater(), &GroupRun::freedom);
  runs.resize(std::min(runs.size(), most_runs));
  return runs;
}

/// Of the genes' correlations. The ridge serves genes that others determine.
Eigen::LLT<Eigen::MatrixXf> gram_factor(const Eigen::MatrixXf& scores) {
  Eigen::MatrixXf gram = scores.transpose() * scores;
  gram.diagonal().array() += 1e-4F * gram.diagonal().mean() + 1e-12F;
  return gram.llt();
}

/// For some cells, one less the cosine to the nearest cell and to the fourth nearest.
struct Neighbourhood {
  std::vector<double> first;
  std::vector<double> fourth;

  void add(const Eigen::MatrixXf& scores) {
    constexpr Eigen::Index most_cells = 60;
    Eigen::MatrixXf white = gram_factor(scores).matrixL().solve(scores.transpose());
    for (auto cell : white.colwise()) cell.normalize();
    for (Eigen::Index i = 0; i < most_cells; ++i) {
      const Eigen::Index cell = i * white.cols() / most_cells;
      Eigen::VectorXf cosines = white.transpose() * white.col(cell);
      cosines[cell] = -1;
      std::partial_sort(cosines.begin(), cosines.begin() + 4, cosines.end(), std::greater());
      first.push_back(1 - cosines[0]);
      fourth.push_back(1 - cosines[3]);
    }
  }

  /// The share of cells whose nearest is far nearer than their fourth.
  [[nodiscard]] double twins() const {
    double count = 0;
    for (std::size_t i = 0; i < first.size(); ++i) count += first[i] < 0.6 * fourth[i] - 1e-3 ? 1 : 0;
    return count / static_cast<double>(first.size());
  }
};

/// Fisher's z of each pair's partial correlation, less their median: standard normal for independent cells.
/// Only so many cells are used that the weak ties of real genes stay within the noise.
Eigen::ArrayXd partial_scores(const Eigen::MatrixXf& scores, const GroupRun& run) {
  constexpr Eigen::Index most_cells = 300;
  const Eigen::Index genes = scores.cols();
  const Eigen::Index cells = std::min(scores.rows(), most_cells);
  Eigen::MatrixXf some(cells, genes);
  for (Eigen::Index i = 0; i < cells; ++i) some.row(i) = scores.row(i * scores.rows() / cells);
  const Eigen::MatrixXf precision = gram_factor(some).solve(Eigen::MatrixXf::Identity(genes, genes));
  const double scale = std::sqrt(static_cast<double>(std::min<Eigen::Index>(cells, run.freedom) - genes));
  std::vector<double> z;
  for (Eigen::Index a = 0; a < genes; ++a) {
    for (Eigen::Index b = 0; b < a; ++b) {
      const double r = precision(a, b) / std::sqrt(1.0 * precision(a, a) * precision(b, b));
      z.push_back(scale * std::atanh(std::fmax(std::fmin(r, 0.999), -0.999)));
    }
  }
  return Eigen::Map<Eigen::ArrayXd>(z.data(), std::ssize(z)) - middle_value(z);
}

/// The standard deviation that their median size stands for.
double bulk_spread(std::vector<double> scores) {
  for (double& score : scores) score = std::abs(score);
  return scores.empty() ? 0 : middle_value(std::move(scores)) / 0.6745;
}

/// Each ratio is to the same genes, shuffled apart.
struct Dependence {
  double first_ratio = 1;
  double fourth_ratio = 1;
  double twins = 0;
  double spread = 1;
  /// The spread of what differs between one run of groups and the next, and how many pairs show it.
  double fresh_spread = 0;
  double fresh_pairs = 0;
};

Dependence measure_dependence(const Survey& survey, const std::vector<GroupRun>& runs, int genes) {
  Neighbourhood own;
  Neighbourhood shuffled;
  std::vector<double> partials;
  std::vector<double> steps;
  Eigen::ArrayXd before;
  constexpr int enough_searched = 5000;
  int searched = 0;
  Rng rng(Key().with("checks"));
  for (const GroupRun& run : runs) {
    Eigen::MatrixXf scores = survey.scores.block(run.start, 0, run.cells, genes);
    const Eigen::ArrayXd z = partial_scores(scores, run);
    partials.insert(partials.end(), z.begin(), z.end());
    for (Eigen::Index pair = 0; pair < before.size(); ++pair)
      steps.push_back((z[pair] - before[pair]) / std::sqrt(2.0));
    before = z;
    // Further groups would add little, and are most of the cost where genes are few.
    if (searched >= enough_searched) continue;
    searched += run.cells;
    own.add(scores);
    for (auto gene : scores.colwise()) rng.shuffle(std::span(gene.data(), run.cells));
    shuffled.add(scores);
  }
  const auto ratio = [](const std::vector<double>& seen, const std::vector<double>& by_chance) {
    return (middle_value(seen) + 1e-3) / (middle_value(by_chance) + 1e-3);
  };
  return {ratio(own.first, shuffled.first),
          ratio(own.fourth, shuffled.fourth),
          own.twins() - shuffled.twins(),
          bulk_spread(partials),
          bulk_spread(steps),
          static_cast<double>(steps.size())};
}

/// Sums of equally many cells have far more even totals than cells do.
bool may_be_metacells(const Survey& survey) {
  const TimeGroups& groups = survey.data.groups;
  std::vector<double> variations;
  for (int t = 0, start = 0; survey.counts && t < groups.count(); start += groups.sizes[t++]) {
    const auto totals = survey.totals.segment(start, groups.sizes[t]);
    variations.push_back(std::sqrt((totals - totals.mean()).square().mean()) / (totals.mean() + 1));
  }
  const std::string name = survey.data.cells.empty() ? "" : fold_case(survey.data.cells[0]);
  return name.find("metacell") != std::string::npos || (survey.counts && middle_value(variations) < 0.15);
}

}  // namespace

Finding dependent_cells(const Survey& survey) {
  const std::vector<GroupRun> runs = group_runs(survey);
  if (runs.empty()) return std::nullopt;
  const int genes =
      std::min({most_dependence_genes, static_cast<int>(survey.scores.cols()), runs.back().freedom / 3});
  if (genes < least_dependence_genes) return std::nullopt;
  const Dependence seen = measure_dependence(survey, runs, genes);

  if (seen.twins > 0.25 && seen.fourth_ratio > 0.95) {
    return fmt::format(
        "About {:.0f}% of the cells have a near copy, as when cells come twice from a library that was "
        "sequenced twice, or were smoothed "
        "over a few neighbours. Copies count as new evidence, so chance patterns are called as edges. Give "
        "each cell's own counts, once.",
        10 * std::round(10 * seen.twins));
  }
  if (seen.spread > 1.35 && seen.first_ratio < 0.93) {
    return "The cells are not independent: the values look smoothed or imputed, or summed over neighbours. "
           "That makes edges between genes that have none, and the shuffled control does not show it. Give "
           "each cell's own counts, which <<layer>> may find in the same file.";
  }
  if (seen.fresh_pairs > 0 && seen.fresh_spread > 1.1 + 2.5 / std::sqrt(seen.fresh_pairs) &&
      may_be_metacells(survey)) {
    return "The rows are not independent: they look like metacells, sums of cells that overlap. A cell that "
           "is in several rows counts several times, so chance patterns are called as edges. Give the single "
           "cells, or sums that share none.";
  }
  return std::nullopt;
}

}  // namespace tvnet
