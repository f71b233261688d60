#pragma once

#include <optional>
#include <string>
#include <vector>

#include "experiments/io/cell_table.hpp"
#include "experiments/io/group_tree.hpp"
#include "experiments/io/grouping.hpp"

namespace tvnet {

/// How the options put groups on a tree, if they do.
class LineagePlan {
 public:
  /// `pseudotimes` are the columns of pseudotime, or none. Throws InputError.
  LineagePlan(const InputOptions& options, std::vector<std::string> pseudotimes);

  /// With one column as the time, and a tree's labels as the order.
  [[nodiscard]] const InputOptions& options() const { return options_; }
  /// Those that choose and group the cells, beside the time. They must be in `RawData::cell_columns`.
  [[nodiscard]] std::vector<std::string> columns() const;
  /// As `group_cells`. With several columns of pseudotime, it changes the times.
  [[nodiscard]] Grouping group(CellTimes& times, RawData& data) const;

 private:
  InputOptions options_;
  std::vector<std::string> pseudotimes_;
  std::optional<GroupTree> tree_;
};

/// The columns that `options.time` may list. None unless there are several.
std::vector<std::string> listed_time_columns(const InputOptions& options);

}  // namespace tvnet
