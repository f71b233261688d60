#pragma once

#include <limits>
#include <vector>

#include "analysis/network/modules.hpp"
#include "model/data/prepared_data.hpp"

/// How strongly genes and modules are expressed at each time. Edges ignore that, so it comes from the values
/// as they were given.
///
/// For counts, a cell's expression of a module is the mean over its genes of count / (depth x the gene's
/// mean). That is linear in the counts, so its mean does not depend on depth, as that of logarithms would. A
/// level is log2 of that mean. For other values it is the mean of the genes, in their standard deviations
/// within times.
namespace tvnet {

/// Cells have scores for the largest modules, as far as that takes no more values than this.
inline constexpr double max_cell_scores = 1e7;

/// Of one of Replicates::blocks. The variance is that which its cells alone cause.
struct BlockValue {
  float value = std::numeric_limits<float>::quiet_NaN();
  float variance = std::numeric_limits<float>::quiet_NaN();
};

struct ModuleCourse {
  /// Those that correlate most with the others come first.
  std::vector<int> genes{};
  /// 0 is the mean of all cells. Covariates are allowed for.
  std::vector<BlockValue> levels{};
  /// The mean correlation of its genes, as in Modules.
  std::vector<BlockValue> coherences{};
  /// For each cell: log2(1 + its expression) for counts, and otherwise the expression. May be empty.
  std::vector<float> scores{};
};

struct Expression {
  bool of_counts = false;
  /// Gene after gene, each at every time: its mean value, or its mean count in a cell of mean depth.
  std::vector<float> gene_means{};
  std::vector<ModuleCourse> modules{};
};

/// `given` are the data that `prepared` was made from, and the modules are those of `prepared`.
Expression measure_expression(const DataView& given, const PreparedData& prepared, const Modules& modules,
                              Context& context);

}  // namespace tvnet
