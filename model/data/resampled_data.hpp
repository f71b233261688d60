#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "model/base/context.hpp"
#include "model/base/key.hpp"
#include "model/data/matrix.hpp"

namespace tvnet {

/// Each gene's values in an order of its own within each time group. That keeps every gene's distribution at
/// every time, and leaves no tie between genes. The order follows the gene's name, if there are names.
MatrixView shuffled_view(MatrixView values, TimeGroups groups, const Key& key,
                         std::span<const std::string> names = {});

/// Only these samples, in this order.
MatrixView subset_view(MatrixView values, std::vector<int> samples);

/// The samples of two random halves of each time group, ascending. A group's only sample goes to both, since
/// no group may be empty, and one sample says nothing of ties between genes.
std::array<std::vector<int>, 2> random_halves(const TimeGroups& groups, const Key& key);

/// Other data made from a view, for a control. It holds them sparsely and in single precision. What the first
/// view points to must outlive it.
class ResampledData {
 public:
  /// As `shuffled_view`. Covariates stay with their samples, but for totals.
  ResampledData(const DataView& data, const Key& shuffle, Context& context);
  /// Only these samples, which ascend, with their covariates.
  ResampledData(const DataView& data, const std::vector<int>& samples, Context& context);
  ResampledData(const ResampledData&) = delete;
  ResampledData& operator=(const ResampledData&) = delete;
  ~ResampledData() = default;

  [[nodiscard]] const DataView& view() const { return view_; }

 private:
  DataView view_;
  ExpressionMatrix matrix_;
  ExpressionMatrix all_genes_;
  std::vector<Covariate> covariates_;
};

}  // namespace tvnet
