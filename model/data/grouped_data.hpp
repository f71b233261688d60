#pragma once

#include <Eigen/Core>
#include <string>
#include <vector>

#include "model/data/data_view.hpp"

namespace tvnet {

/// A dense data set whose samples are sorted by time group.
struct GroupedData {
  /// Samples x nodes.
  Eigen::MatrixXd values;
  TimeGroups groups;
  /// One per node.
  std::vector<std::string> names;

  /// Valid while this object is unchanged.
  [[nodiscard]] DataView view() const {
    return {dense_view(values.data(), static_cast<int>(values.rows()), static_cast<int>(values.cols())),
            groups, names};
  }
};

}  // namespace tvnet
