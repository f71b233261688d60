#include "experiments/jobs/study/tables.hpp"

#include <algorithm>

#include "experiments/jobs/study/chain_health.hpp"
#include "experiments/jobs/study/row_table.hpp"

namespace tvnet {
namespace {

/// For curves, which are stored in single precision, and for intervals and diagnostics.
constexpr int rounded_digits = 6;

void add_interval(CsvWriter& line, const MeanEstimate& estimate) {
  const Interval interval = mean_interval(estimate);
  line.number(interval.lower, rounded_digits).number(interval.upper, rounded_digits);
}

void write_means(const std::filesystem::path& file, const Design& design, const StudySummary& summary) {
  std::vector<std::string> columns{"repetitions", "failed"};
  for (const std::string& name : measures(design)) columns.insert(columns.end(), {name, name + "_mcse"});
  for (const std::string& name : design.metrics)
    columns.insert(columns.end(), {name + "_lower", name + "_upper", name + "_count"});
  const bool any_tuned = has_tuned_method(design);
  if (any_tuned) columns.emplace_back("chosen_setting");
  const bool states_rate = design.fdr || design.rate_key == "fdr";
  if (states_rate) columns.emplace_back("stated_fdr");
  RowTable table(file, design, columns);
  for (int row = 0; row < std::ssize(summary.rows); ++row) {
    const RowSummary& result = summary.rows[row];
    CsvWriter& line = table.line(row).integer(result.scored).integer(result.failed);
    for (const MeanEstimate& estimate : result.measures) line.number(estimate.mean).number(estimate.mcse);
    for (std::size_t metric = 0; metric < design.metrics.size(); ++metric) {
      add_interval(line, result.measures[metric]);
      line.integer(result.measures[metric].count);
    }
    if (any_tuned) {
      const bool has_winner =
          design.methods[design.rows[row].method].winners.contains(design.rows[row].scenario);
      line.text(has_winner ? fitted_setting(design, design.rows[row]).setting : "NA");
    }
    if (states_rate) line.number(stated_rate(design, design.rows[row].method));
    line.end_row();
  }
  table.commit();
}

void write_comparisons(const std::filesystem::path& file, const Design& design, const StudySummary& summary) {
  RowTable table(file, design,
                 {"versus", "versus_setting", "metric", "repetitions", "difference", "difference_mcse",
                  "difference_lower", "difference_upper", "ties"});
  for (const auto& [row, other, metric, difference] : summary.comparisons) {
    const Design::Method& rival = design.methods[design.rows[other].method];
    CsvWriter& line = table.line(row).text(rival.name).text(cell_text(setting_value(rival)));
    line.text(design.metrics[metric])
        .integer(difference.count)
        .number(difference.mean)
        .number(difference.mcse);
    add_interval(line, difference);
    line.integer(difference.ties).end_row();
  }
  table.commit();
}

void write_curves(RowTable table, const StudySummary& summary, std::vector<CurvePoint> RowSummary::*curve) {
  for (int row = 0; row < std::ssize(summary.rows); ++row) {
    for (const CurvePoint& point : summary.rows[row].*curve) {
      CsvWriter& line = table.line(row);
      for (const double value : {point.x, point.mean, point.mcse, point.lower, point.upper}) {
        line.number(value, rounded_digits);
      }
      line.end_row();
    }
  }
  table.commit();
}

void write_chain_health(const std::filesystem::path& file, const Design& design,
                        const StudySummary& summary) {
  RowTable table(file, design,
                 {"traces", "ess_median", "ess_min", "rhat_max", "geweke_rejected", "heidel_rejected"});
  for (int row = 0; row < std::ssize(summary.rows); ++row) {
    const std::vector<Convergence>& traces = summary.rows[row].traces;
    if (traces.empty()) continue;
    const ChainHealth health = chain_health(traces);
    CsvWriter& line = table.line(row).integer(std::ssize(traces));
    for (const double value : {health.ess_median, health.ess_min, health.rhat_max, health.geweke_rejected,
                               health.heidel_rejected}) {
      line.number(value, rounded_digits);
    }
    line.end_row();
  }
  table.commit();
}

void write_verdicts(const std::filesystem::path& file, const std::vector<ClaimVerdict>& verdicts) {
  CsvWriter table(file, {"claim", "rule", "observed", "held", "known_to_fail", "within_error"});
  for (const ClaimVerdict& verdict : verdicts) {
    table.text(verdict.expectation.claim).text(verdict.rule).text(verdict.observed);
    table.text(cell_text(verdict.held ? Value(*verdict.held) : Value()));
    table.text(cell_text(verdict.expectation.known_to_fail))
        .text(cell_text(!verdict.doubts.empty()))
        .end_row();
  }
  table.commit();
}

}  // namespace

void write_summary_tables(const std::filesystem::path& folder, const Design& design,
                          const StudySummary& summary, const std::vector<ClaimVerdict>& verdicts) {
  write_comparisons(folder / "comparisons.csv", design, summary);
  write_curves({folder / "roc.csv", design, {"fpr", "tpr", "tpr_mcse", "tpr_lower", "tpr_upper"}}, summary,
               &RowSummary::roc);
  write_curves({folder / "precision_recall.csv",
                design,
                {"recall", "precision", "precision_mcse", "precision_lower", "precision_upper"}},
               summary, &RowSummary::precision_recall);
  if (std::ranges::any_of(summary.rows, [](const RowSummary& row) { return !row.reliability.empty(); })) {
    write_curves({folder / "reliability.csv",
                  design,
                  {"probability", "true_share", "true_share_mcse", "true_share_lower", "true_share_upper"}},
                 summary, &RowSummary::reliability);
  } else {
    std::filesystem::remove(folder / "reliability.csv");
  }
  write_chain_health(folder / "convergence.csv", design, summary);
  write_verdicts(folder / "expectations.csv", verdicts);
  write_means(folder / "summary.csv", design, summary);
}

void remove_study_tables(const std::filesystem::path& folder) {
  for (const char* name : {"summary.csv", "comparisons.csv", "roc.csv", "precision_recall.csv",
                           "reliability.csv", "convergence.csv", "sampler_noise.csv", "tuning.csv",
                           "expectations.csv", "repetitions.csv", "failures.csv"}) {
    std::filesystem::remove(folder / name);
  }
}

}  // namespace tvnet
