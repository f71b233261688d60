#pragma once

#include <string>
#include <vector>

#include "model/base/parameter.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

/// A user's mean curve for one type of node.
struct TypeCurve {
  std::string name;
  /// From the first time to the last.
  std::vector<double> values;
};

/// The value that the key `profiles` has for the generator, which reads no file: a line per type, with its
/// name, a tab, and its values. A front end puts this in place of the file's name, so seeds and stored
/// results follow the curves themselves. Names hold no control character.
std::string curves_text(const std::vector<TypeCurve>& curves);

/// The types of `four-type` with their mean curves: the paper's four, or the user's.
class TypeCurves {
 public:
  /// Throws InputError unless `profiles` is unset or comes from curves_text().
  TypeCurves(const Settings& settings, const TimeGroups& groups);

  [[nodiscard]] std::vector<std::string> names() const;
  /// Whether its curve is 0 throughout.
  [[nodiscard]] bool is_null(int type) const;
  /// The curve, squeezed from T into `period` and padded with zeros, at a position from 1 to T.
  [[nodiscard]] double at(int type, double position, double period) const;

 private:
  [[nodiscard]] double built_in(int type, double u) const;
  [[nodiscard]] double own(int type, double u) const;

  std::vector<TypeCurve> own_;
  /// Where the user's values lie, from 0 to 1.
  std::vector<double> knots_;
  int time_points_;
  bool smooth_;
  bool pads_at_end_;
};

}  // namespace tvnet
