#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/base/random.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

/// What an edge does at its moment.
enum class EdgeChange : std::uint8_t {
  /// It switches on or off.
  abrupt,
  /// It grows from 0 there to its full size at the last time, or fades from the first time to 0 there.
  ramp,
  /// It switches, and switches back at a second moment that is uniform over the time that is left.
  transient,
  /// It changes sign.
  sign,
};

/// In the order of the enumerators.
inline const std::vector<std::string> edge_change_names{"switch", "ramp", "transient", "sign"};

/// Draws how edges change over the time groups.
///
/// An edge's moment is uniform over all steps from a parent to its child, laid end to end. On a tree it thus
/// lies on one branch, and only the groups that descend from it see the change. Other branches keep the
/// weight that the edge had where they left.
class EdgeCourses {
 public:
  EdgeCourses(const TimeGroups& groups, EdgeChange change);

  /// T weights, of size 1 at most. `place`, from 0 to 1, gives the moment; `rng` is used for a second one.
  [[nodiscard]] std::vector<double> path(double place, bool starts_on, Rng& rng) const;

 private:
  struct Moment {
    double position = 0;
    /// For each group, the position that it reached on the lineages through the moment.
    std::vector<double> clocks{};
  };

  [[nodiscard]] Moment moment_at(double place) const;

  TimeGroups groups_;
  std::vector<double> positions_;
  EdgeChange change_;
};

}  // namespace tvnet
