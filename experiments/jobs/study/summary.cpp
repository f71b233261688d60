#include "experiments/jobs/study/summary.hpp"

#include <fmt/format.h>

#include <cmath>

namespace tvnet {

std::string estimate_text(const MeanEstimate& estimate) {
  if (std::isnan(estimate.mean)) return "NA";
  if (std::isnan(estimate.mcse)) return fmt::format("{:.3f}", estimate.mean);
  return fmt::format("{:.3f} ± {:.3f}", estimate.mean, estimate.mcse);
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
