#pragma once

#include <algorithm>
#include <cmath>

namespace tvnet {

/// Fewer would often stop on an error that is small by chance.
inline constexpr int least_target_repetitions = 10;

/// How many repetitions a target error takes, up to `limit`. `excess_after(n)` gives the largest ratio r of
/// an error to its target after n repetitions, or nothing if those are not all there, which ends the search.
///
/// The first look is after 10. While r > 1, the next is after n r², but from 1.1 n to 2 n. To stop at the
/// first r <= 1 would favour samples that have missed their worst values so far, and so have a small error
/// and a flattering mean. With `confirm`, a second look after 2 sqrt(n) + 4 more must therefore find r <= 1
/// too.
template <typename Excess>
int repetitions_to_target(int limit, const Excess& excess_after, bool confirm = true) {
  bool was_met = !confirm;
  int count = std::min(limit, least_target_repetitions);
  while (count < limit) {
    const auto excess = excess_after(count);
    if (!excess || (*excess <= 1 && was_met)) break;
    const double next =
        *excess <= 1 ? count + 2 * std::sqrt(count) + 4 : count * std::clamp(*excess * *excess, 1.1, 2.0);
    count = static_cast<int>(std::min<double>(limit, std::ceil(next)));
    was_met = !confirm || *excess <= 1;
  }
  return count;
}

}  // namespace tvnet
