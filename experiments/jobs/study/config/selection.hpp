#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/design.hpp"

namespace tvnet {

/// The keys that a filter may name.
std::vector<std::string> filter_keys(const Design& design);

/// Whether the row meets every condition.
bool matches(const Design& design, const Design::Row& row, const Filter& filter);

/// Positions in `design.rows`.
std::vector<int> matching_rows(const Design& design, const Filter& filter);

/// The other rows that match `versus` and agree with `row` on the data parameters that `versus` leaves open.
/// Unless it names a method, they also agree on the method and on the method's parameters that it leaves
/// open.
std::vector<int> rival_rows(const Design& design, int row, const Filter& versus);

/// "method = full, lambda = 20 or 50"
std::string describe(const Filter& filter);

}  // namespace tvnet
