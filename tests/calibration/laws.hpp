#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <string>
#include <vector>

#include "analysis/scoring/uncertainty.hpp"
#include "model/base/random.hpp"

/// The suite measures what docs/evidence/uncertainty.md promises, and prints its tables. The
/// manual's figures are from TVNET_TRIALS=10000.
namespace tvnet::calibration {

inline int trials() {
  const char* text = std::getenv("TVNET_TRIALS");
  return text == nullptr ? 150 : std::stoi(text);
}

/// The share of the trials in which `happens` is true. It is printed as a table's cell.
template <typename Trial>
double measured_share(const Key& key, const Trial& happens) {
  Rng rng(key);
  int count = 0;
  const int total = trials();
  for (int trial = 0; trial < total; ++trial) count += happens(rng) ? 1 : 0;
  const double share = static_cast<double>(count) / total;
  fmt::print(" {:.{}f}% |", 100 * share, share < 0.01 ? 2 : 1);
  return share;
}

/// How far a measured share may lie from this true one.
inline double slack(double share) {
  const double total = trials();
  return 3 * std::sqrt(share * (1 - share) / total) + 1 / total;
}

inline double beta(Rng& rng, double a, double b) {
  const double part = rng.gamma(a);
  return part / (part + rng.gamma(b));
}

/// What one repetition scores.
struct Law {
  std::string name;
  double mean;
  double sd;
  double (*draw)(Rng& rng);
};

/// The first, third and fourth have the mean, spread and share of equal values of small real studies.
inline const std::vector<Law> score_laws{
    {"AUC of 0.86", 36.0 / 42, 0.053, [](Rng& rng) { return beta(rng, 36, 6); }},
    {"AUC of 0.99", 99.0 / 100, 0.01, [](Rng& rng) { return beta(rng, 99, 1); }},
    {"ceiling: 84% score 1", 1 - 0.16 * 2.5 / 35, 0.031,
     [](Rng& rng) { return rng.uniform() < 0.16 ? beta(rng, 32.5, 2.5) : 1; }},
    {"rare event: 3% score 1", 0.033, 0.179, [](Rng& rng) { return rng.uniform() < 0.033 ? 1.0 : 0.0; }},
    {"false share: 70% score 0", 0.3 / 9, 0.075,
     [](Rng& rng) { return rng.uniform() < 0.3 ? beta(rng, 1, 8) : 0; }},
    {"recall of 5 edges", 0.7, 0.205, [](Rng& rng) {
       double found = 0;
       for (int edge = 0; edge < 5; ++edge) found += rng.uniform() < 0.7 ? 1 : 0;
       return found / 5;
     }}};

/// Beyond what the rule promises: nothing in the usual repetitions hints at the others.
inline const Law reversing_law{"AUC of 0.95, reversed in 5%", 0.905, 0.198, [](Rng& rng) {
                                 const double auc = beta(rng, 57, 3);
                                 return rng.uniform() < 0.05 ? 1 - auc : auc;
                               }};

}  // namespace tvnet::calibration
