#pragma once

#include <vector>

#include "analysis/report/figures/figure.hpp"

namespace tvnet {

/// An axis with everything decided. `min` is below `max`, and the ticks lie between them, in order.
struct AxisScale {
  double min = 0;
  double max = 1;
  bool log = false;
  std::vector<Tick> ticks{};

  /// Whether the value has a place on such a scale, inside the range or not.
  [[nodiscard]] bool can_show(double value) const;
  /// 0 at `min` and 1 at `max`.
  [[nodiscard]] double share(double value) const;
};

struct PanelScales {
  AxisScale x;
  AxisScale y;
  AxisScale colour;
};

/// Gives any data a range, even if they are constant or missing.
PanelScales panel_scales(const Panel& panel);

/// The n + 1 edges of the cells with these n centres.
std::vector<double> cell_edges(const std::vector<double>& centres, bool log);

double bar_width(const Series& bars);

}  // namespace tvnet
