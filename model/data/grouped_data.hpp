#pragma once

#include <Eigen/Core>
#include <string>
#include <vector>

#include "model/data/time_groups.hpp"

namespace tvnet {

/// A dense data set whose samples are sorted by time group.
struct GroupedData {
  /// Samples x nodes.
  Eigen::MatrixXd values;
  TimeGroups groups;
  /// One per node.
  std::vector<std::string> names;
};

/// Gives each column mean 0 and sample standard deviation 1 over all rows. A constant column becomes 0.
void standardize(Eigen::MatrixXd& values);

}  // namespace tvnet
