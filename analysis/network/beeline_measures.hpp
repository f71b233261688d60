#pragma once

#include <cstdint>

#include "analysis/scoring/ranking.hpp"

/// The two measures that BLEval, the evaluation code of BEELINE 1.1, defines otherwise than ranking.hpp.
namespace tvnet {

/// The area under straight lines from (recall 0, precision 1) through the point of each step. A large tie
/// gains from it: a constant score gets more than a half. The ranking must have a positive.
double trapezoid_precision_area(const Ranking& ranking);

/// The share of positives among the first `places` items and all that tie with the last of them, or among all
/// items if there are fewer. 0 if there are none.
double whole_tie_precision(const Ranking& ranking, std::int64_t places);

}  // namespace tvnet
