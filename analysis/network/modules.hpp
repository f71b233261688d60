#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "analysis/network/cell_sample.hpp"
#include "model/data/prepared_data.hpp"

/// Modules are sets of genes that rise and fall together among the cells of a time. They come from
/// correlations, since the direct edges within such a set are largely chance:
///
///  1. A graph links each gene to its 50 strongest partners, over all times or a window of them, where the
///     correlation is positive and so strong that chance would give a gene about 0.01 edges.
///  2. Leiden's algorithm cuts that graph into communities, and those again where they fall apart cleanly.
///  3. Communities are joined while genes correlate between them nearly as they do within them.
///  4. A gene needs two edges in its module, and a module needs five genes.
///
/// There is one partition for all times, so a module keeps its identity, and its strength may change.
namespace tvnet {

struct Modules {
  /// Each gene's module, from 1 in order of size, and 0 for none.
  std::vector<int> of_gene{};
  /// For each module, the mean correlation of its genes at each time. With a Measurement it is that of their
  /// true levels, and NaN where fewer than two of them are seen.
  std::vector<std::vector<float>> correlations{};

  [[nodiscard]] int count() const { return static_cast<int>(correlations.size()); }
  /// From module 1 on.
  [[nodiscard]] std::vector<int> sizes() const;
};

/// The same search on other versions of the prepared values.
struct ModuleControls {
  /// Found with each gene shuffled among the cells of each time.
  int shuffled_modules = 0;
  /// The genes that both random halves of the cells place in a module.
  int placed_by_both = 0;
  /// The adjusted Rand index of the halves' modules over those genes. NaN unless a half has them in two or
  /// more.
  double agreement = std::numeric_limits<double>::quiet_NaN();
};

/// Works on a sample of 10,000 cells, or of down to 2,000 where that would take more than 200 MB.
class ModuleFinder {
 public:
  /// The context must outlive it. With a Measurement, only the controls use the key.
  ModuleFinder(const PreparedData& data, const Key& key, Context& context);

  [[nodiscard]] Modules modules() const;
  [[nodiscard]] ModuleControls controls() const;
  /// What finds each gene's partners, which is nearly all of the work. Valid while the finder lives.
  [[nodiscard]] Screener screener() const;

 private:
  [[nodiscard]] Modules modules_in(const CellSample& cells) const;
  [[nodiscard]] Screener partner_screener(const CellSample& cells) const;
  [[nodiscard]] Modules modules_of_half(const std::vector<int>& cells) const;

  /// Of the controls, and of the search itself.
  Key key_;
  Key search_key_;
  Context& context_;
  /// The genes by name. The sample has them in this order, so that the order in a file does not matter.
  std::vector<int> order_;
  CellSample cells_;
  /// Gene after gene in that order, for each time, as in Measurement. Empty without one.
  std::vector<float> weights_;
  std::vector<float> attenuations_;
  /// The share of the degrees of freedom that covariates left.
  double freedom_ = 1;
};

}  // namespace tvnet
