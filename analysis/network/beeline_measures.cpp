#include "analysis/network/beeline_measures.hpp"

#include <algorithm>

namespace tvnet {
namespace {

double share_of_positives(const RankStep& step) {
  return static_cast<double>(step.positives) / static_cast<double>(step.positives + step.negatives);
}

}  // namespace

double trapezoid_precision_area(const Ranking& ranking) {
  double area = 0;
  double precision = 1;
  std::int64_t found = 0;
  for (const RankStep& step : ranking) {
    area += static_cast<double>(step.positives - found) * (precision + share_of_positives(step)) / 2;
    precision = share_of_positives(step);
    found = step.positives;
  }
  return area / static_cast<double>(found);
}

double whole_tie_precision(const Ranking& ranking, std::int64_t places) {
  if (ranking.empty()) return 0;
  const auto reaches = [&](const RankStep& step) { return step.positives + step.negatives >= places; };
  return share_of_positives(*std::find_if(ranking.begin(), ranking.end() - 1, reaches));
}

}  // namespace tvnet
