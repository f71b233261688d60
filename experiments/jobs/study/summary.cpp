#include "experiments/jobs/study/summary.hpp"

#include <fmt/format.h>

namespace tvnet {

Interval measure_interval(const std::string& name, const MeanEstimate& estimate) {
  const bool is_score = name != dropout_measure && !name.starts_with(chosen_prefix);
  return is_score || estimate.mcse > 0 ? mean_interval(estimate) : Interval();
}

std::vector<std::string> shortfalls(const StudySummary& summary) {
  std::vector<std::string> sentences;
  if (summary.partial()) {
    sentences.push_back(fmt::format("These results are partial: {} of {} fits have ended.",
                                    summary.scored + summary.failed, summary.planned));
  }
  if (summary.failed > 0) {
    sentences.push_back(
        fmt::format("{} of {} fits failed and are left out of the means; failures.csv lists them.",
                    summary.failed, summary.planned));
  }
  return sentences;
}

}  // namespace tvnet
