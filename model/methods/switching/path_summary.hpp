#pragma once

#include <vector>

#include "model/methods/estimate.hpp"
#include "model/methods/switching/path_filter.hpp"
#include "model/methods/switching/population_filter.hpp"

namespace tvnet {

/// The posterior of one path of the switching prior. Probabilities and means are averages of the filter's
/// exact ones, which vary far less than the draws. Only the intervals come from draws.
class PathSummary {
 public:
  explicit PathSummary(int times) : sums_(times) {}

  /// The filter has smoothed the path.
  void add(const PathFilter& filter);
  /// It has judged the path.
  void add(const PopulationFilter& population);
  void add_draw(const SwitchingPath& path);
  /// Appends to every column, and to the intervals if `intervals` is set. All is 0 at a time that the data
  /// say nothing about.
  void append_to(TargetEstimate& estimate, bool intervals) const;

 private:
  struct Sums {
    double on = 0;
    double mean = 0;
    double gain = 0;
    double loss = 0;
    double flip = 0;
    bool observed = false;
    /// The draws that are not 0.
    std::vector<float> values{};
  };

  void add_edges(const PathFilter& filter, double share);
  void add_changes(const PathFilter& filter, double share);
  [[nodiscard]] float quantile(const Sums& sums, double probability) const;

  std::vector<Sums> sums_;
  double change_ = 0;
  int visits_ = 0;
  int draws_ = 0;
};

}  // namespace tvnet
