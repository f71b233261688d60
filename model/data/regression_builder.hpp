#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "model/base/key.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {

class GroupProducts;
struct Regression;

/// Makes regressions from a view, a bounded number of samples at a time. Threads may use it at once.
class RegressionBuilder {
 public:
  /// With `standardize`, each gene gets mean 0 and sample standard deviation 1 over all samples, and a
  /// constant gene becomes 0.
  RegressionBuilder(DataView data, bool standardize);

  /// A builder on some of the samples, given by ascending position among this one's. Genes keep the scale of
  /// all samples, so that coefficients are comparable.
  [[nodiscard]] RegressionBuilder subset(std::span<const int> positions) const;
  /// The subset that holds a random half of each time group, rounded up.
  [[nodiscard]] RegressionBuilder random_half(const Key& key) const;
  /// Multiplies all genes with each other now, so that regressions need only be cut out. That pays where
  /// most genes are predictors of most others.
  void share_products();
  /// The same in single precision, for many more genes, and not until they are needed.
  void share_group_products();
  /// Null unless they are shared.
  [[nodiscard]] GroupProducts* group_products() const { return group_products_.get(); }

  [[nodiscard]] int genes() const { return values_.genes(); }
  [[nodiscard]] const TimeGroups& groups() const { return groups_; }
  [[nodiscard]] Regression build(int target, std::span<const int> predictors) const;
  /// The regression of nothing on these genes: their sums and products in each time group.
  [[nodiscard]] Regression products(std::span<const int> genes) const;

 private:
  struct Scales;
  /// Writes a gene's scaled values in the samples in use, from the one at position `first` on.
  void fill(int gene, int first, std::span<double> values) const;
  [[nodiscard]] Regression accumulate(std::optional<int> target, std::span<const int> predictors) const;

  MatrixView values_;
  TimeGroups groups_;
  /// Null if nothing is standardised.
  std::shared_ptr<Scales> scales_;
  /// The samples in use, ascending. Empty if all are.
  std::vector<int> samples_;
  std::shared_ptr<const Regression> shared_;
  std::shared_ptr<GroupProducts> group_products_;
};

}  // namespace tvnet
