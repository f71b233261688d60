#pragma once

#include <vector>

#include "experiments/interfaces/cpp/arguments.hpp"
#include "model/data/matrix.hpp"

namespace tvnet {

/// A caller's data as the pipeline reads them: sorted by time and rounded to single precision. A dense matrix
/// is read where it is. A sparse one is copied, at 8 bytes for each value that is not zero.
class CallerData {
 public:
  /// The data must outlive this object. Throws InputError.
  CallerData(const v2::Data& data, Context& context);
  CallerData(const CallerData&) = delete;
  CallerData& operator=(const CallerData&) = delete;
  ~CallerData() = default;

  [[nodiscard]] const DataView& view() const { return view_; }
  [[nodiscard]] bool varies(int gene) const { return varies_[gene] != 0; }

 private:
  SampleOrder order_;
  ExpressionMatrix sparse_;
  std::vector<Covariate> covariates_;
  DataView view_;
  std::vector<char> varies_;
};

}  // namespace tvnet
