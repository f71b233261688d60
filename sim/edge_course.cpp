#include "sim/edge_course.hpp"

#include <algorithm>
#include <cmath>

#include "sim/time_design.hpp"

namespace tvnet {

EdgeCourses::EdgeCourses(const TimeGroups& groups, EdgeChange change)
    : groups_(groups), positions_(time_positions(groups)), change_(change) {}

EdgeCourses::Moment EdgeCourses::moment_at(double place) const {
  const int count = groups_.count();
  if (groups_.parents.empty()) return {1 + (count - 1) * place, positions_};

  const auto step_to = [&](int t) { return positions_[t] - positions_[groups_.parent(t)]; };
  double left = 0;
  for (int t = 1; t < count; ++t) left += place * step_to(t);
  int child = 1;
  for (; child + 1 < count && left >= step_to(child); ++child) left -= step_to(child);

  Moment moment{positions_[groups_.parent(child)] + left, positions_};
  std::vector<char> is_before(count);
  std::vector<char> is_after(count);
  for (int t = groups_.parent(child); t >= 0; t = groups_.parent(t)) is_before[t] = 1;
  for (int t = 1; t < count; ++t) {
    is_after[t] = static_cast<char>(t == child || is_after[groups_.parent(t)] != 0);
    if (is_before[t] == 0 && is_after[t] == 0) moment.clocks[t] = moment.clocks[groups_.parent(t)];
  }
  return moment;
}

std::vector<double> EdgeCourses::path(double place, bool starts_on, Rng& rng) const {
  const Moment moment = moment_at(place);
  const double last = std::ranges::max(moment.clocks);
  const double back =
      change_ == EdgeChange::transient ? std::lerp(moment.position, last, rng.uniform()) : last;
  const double ramp_length = starts_on ? moment.position - 1 : last - moment.position;
  std::vector<double> weights;
  for (const double clock : moment.clocks) {
    const bool has_changed = clock > moment.position && clock <= back;
    if (has_changed == starts_on) {
      weights.push_back(change_ == EdgeChange::sign ? -1 : 0);
    } else if (change_ == EdgeChange::ramp && ramp_length > 0) {
      weights.push_back(std::abs(clock - moment.position) / ramp_length);
    } else {
      weights.push_back(1);
    }
  }
  return weights;
}

}  // namespace tvnet
