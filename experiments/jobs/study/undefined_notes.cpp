#include "experiments/jobs/study/undefined_notes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <cstddef>
#include <cstdint>
#include <map>

#include <cmath>
#include "experiments/jobs/study/config/metric_names.hpp"
#include "model/base/text.hpp"

namespace tvnet {

std::vector<std::string> undefined_notes(const Design& design, const StudySummary& summary) {
  std::map<std::string, std::vector<std::string>> metrics_of_note;
  for (std::size_t metric = 0; metric < design.metrics.size(); ++metric) {
    const std::string& name = design.metrics[metric];
    const bool of_every_method = name == "auc" || name == "ap";
    std::int64_t undefined = 0;
    const Design::Row* first = nullptr;
    for (std::size_t row = 0; row < summary.rows.size(); ++row) {
      const std::int64_t count = summary.rows[row].measures[metric].count;
      if (count == summary.rows[row].scored || (count == 0 && !of_every_method)) continue;
      undefined += summary.rows[row].scored - count;
      if (first == nullptr) first = &design.rows[row];
    }
    if (first == nullptr) continue;
    metrics_of_note[fmt::format("in {}, first in scenario {}, since {}", count_of(undefined, "fit"),
                                first->scenario + 1,
                                of_every_method ? "the targets have no true edge there, or only edges"
                                : find_own_metric(design, name) != nullptr
                                    ? "the metric gave no number"
                                    : "there was nothing to count, such as no true edge, change or call")]
        .push_back(name);
  }
  std::vector<std::string> notes;
  notes.reserve(metrics_of_note.size());
  for (const auto& [text, names] : metrics_of_note) {
    notes.push_back(fmt::format("{} {} undefined {}. A mean leaves those out, and its n counts the rest.",
                                fmt::join(names, ", "), names.size() > 1 ? "are" : "is", text));
  }
  return notes;
}

std::vector<std::string> unseen_notes(const StudySummary& summary) {
  constexpr double rare = 0.05;
  int fewest = 0;
  for (const RowSummary& row : summary.rows) {
    if (row.scored > 1 && (fewest == 0 || row.scored < fewest)) fewest = row.scored;
  }
  const double missed = fewest == 0 ? 0 : 1 - std::pow(2 * usual_tail, 1.0 / fewest);
  if (missed <= rare) return {};
  return {
      fmt::format("{} repetitions cannot tell of a breakdown that comes in under {:.0f}% of data sets; the "
                  "errors leave that out.",
                  fewest, 100 * missed)};
}

}  // namespace tvnet
