#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tvnet {

/// The time that each label stands for, or nothing unless they are all on one scale.
///
/// A label is a number with a word of time before it (E9.5, day 3, T0) or a unit after it (12h, ESC_48hpf),
/// and all must have the same words. Units from seconds to years may be mixed, as may hpf and dpf, and give
/// times in the smallest; a bare 0 goes with any. A dash is a minus sign after a space or an underscore
/// (day -7) and not after a letter (Day-1). Intervals such as (0, 2.5] stand for their middles. "type1" and
/// "G2" are not times.
std::optional<std::vector<double>> times_of_labels(std::span<const std::string> labels);

/// The same for labels that are known to be in order, and nothing unless their times rise. Here the dash of
/// Day-1 is a minus sign if that makes them rise.
std::optional<std::vector<double>> rising_times(std::span<const std::string> labels);

/// The labels as they are if they are times, or else without what marks a replicate (6h_rep2, 6h.1, 6h_B,
/// r2_6h) if that makes them times. Otherwise nothing.
std::optional<std::vector<std::string>> times_without_replicates(std::span<const std::string> labels);

}  // namespace tvnet
