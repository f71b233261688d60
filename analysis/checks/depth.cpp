#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/checks/rules.hpp"

namespace tvnet {
namespace {

/// The total of a real cell, however many droplets are empty: deeper cells hold a quarter of all counts.
double typical_total(Eigen::ArrayXd totals) {
  std::sort(totals.data(), totals.data() + totals.size());
  double below = 0.75 * totals.sum();
  for (const double total : totals) {
    below -= total;
    if (below <= 0) return total;
  }
  return 0;
}

/// Scaling turns each gene's zeros into one lowest value of its own.
bool has_scaled_zeros(const Survey& survey) {
  std::set<float> floors;
  std::size_t genes = 0;
  for (const int gene : survey.probes) {
    const Extreme& lowest = survey.genes[gene].lowest;
    if (lowest.value >= 0 || lowest.cells < std::max(5, survey.cells() / 20)) continue;
    floors.insert(lowest.value);
    ++genes;
  }
  return 3 * genes >= survey.probes.size() && 3 * floors.size() >= genes && floors.size() >= 5;
}

/// The residual of a zero is the lower, the deeper its cell. So cells with fewer negative values have larger
/// ones, where a factor that moves all genes does the opposite.
bool has_residuals_of_zeros(const Survey& survey) {
  const Eigen::ArrayXd negatives = (survey.values.array() < 0).cast<double>().rowwise().sum();
  const Eigen::ArrayXd sizes =
      -survey.values.array().min(0).cast<double>().rowwise().sum() / negatives.max(1);
  return correlation_of(negatives, sizes) < -std::max(0.2, 4 / std::sqrt(survey.cells()));
}

}  // namespace

Finding empty_droplets(const Survey& survey) {
  if (!survey.counts || survey.genes.size() < 30) return std::nullopt;
  const TimeGroups& groups = survey.data.groups;
  Eigen::Index empty = 0;
  for (int t = 0, start = 0; t < groups.count(); start += groups.sizes[t++]) {
    const Eigen::ArrayXd totals = survey.totals.segment(start, groups.sizes[t]);
    const double typical = typical_total(totals);
    const Eigen::Index low = (totals < typical / 25).count();
    // Cells whose depth merely varies widely leave no valley between the two kinds.
    const Eigen::Index between = (totals >= typical / 25 && totals < typical / 5).count();
    if (low >= 20 && 3 * low >= totals.size() && 3 * between < low) empty += low;
  }
  if (empty == 0) return std::nullopt;
  return fmt::format(
      "{} of the {} cells have under 4% of the counts of the others, like the empty droplets of an "
      "unfiltered matrix. Genes then seem joined, as they are all present or all absent. Give the counter's "
      "filtered matrix, or call the cells first.",
      empty, survey.cells());
}

Finding scaled_counts(const Survey& survey) {
  if (!survey.has_negative || survey.probes.size() < 10 || survey.cells() < 30) return std::nullopt;
  std::vector<double> offsets;
  std::vector<double> skews;
  for (const auto gene : survey.values.colwise()) {
    const double mean = gene.cast<double>().mean();
    const Eigen::ArrayXd centred = gene.cast<double>().array() - mean;
    const double spread = std::sqrt(centred.square().mean());
    offsets.push_back(std::abs(mean) / spread);
    skews.push_back((centred / spread).cube().mean());
  }
  if (middle_value(offsets) > 0.3) return std::nullopt;
  const bool scaled = has_scaled_zeros(survey);
  if (!scaled && !(middle_value(skews) > 0.3 && has_residuals_of_zeros(survey))) return std::nullopt;
  return fmt::format(
      "The values look like {}. Each cell's depth is still in such values, can no longer be taken out, and "
      "makes false edges. Give the counts, which <<layer>> may find in the same file.",
      scaled ? "counts or their logarithms, scaled gene by gene" : "Pearson residuals of counts");
}

}  // namespace tvnet
