#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tvnet {

/// The time that each label stands for, or nothing unless they are all on one scale.
///
/// A label is a number with a word of time before it (E9.5, day 3, T0) or a unit after it (12h, ESC_48hpf),
/// and all must have the same words. Units from minutes to weeks may be mixed, and give times in the
/// smallest; a bare 0 goes with any. "type1" and "G2" are not times.
std::optional<std::vector<double>> times_of_labels(std::span<const std::string> labels);

}  // namespace tvnet
