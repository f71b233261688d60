#include "experiments/jobs/study/report_data.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/report/study/study_table.hpp"
#include "analysis/scoring/call_scores.hpp"
#include "experiments/engine/files/manifest.hpp"
#include "experiments/jobs/study/chain_health.hpp"
#include "experiments/jobs/study/config/figure_look.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/config/result_figure.hpp"
#include "experiments/jobs/study/config/selection.hpp"
#include "experiments/jobs/study/descriptions.hpp"
#include "experiments/jobs/study/illustrations/figure_kind.hpp"
#include "experiments/jobs/study/readings.hpp"
#include "experiments/jobs/study/selected_figures.hpp"
#include "experiments/jobs/study/target_error.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

std::vector<StudyReport::Entry> report_entries(const FieldList& fields, const Description& text) {
  std::vector<StudyReport::Entry> entries;
  for (const Field& field : fields)
    entries.push_back({field.key, field.value, std::ranges::count(text.idle_keys, field.key) == 0});
  return entries;
}

StudyReport::Metric report_metric(const std::string& name, const MeanEstimate& estimate,
                                  std::vector<double> values = {}) {
  return {name,          estimate.mean, estimate.mcse, std::move(values), measure_interval(name, estimate),
          estimate.count};
}

StudyReport::Row report_row(const Design& design, const Design::Row& place, const RowSummary& result) {
  StudyReport::Row row{.scenario = place.scenario,
                       .method = place.method,
                       .repetitions = result.scored,
                       .failed = result.failed,
                       .roc = result.roc,
                       .precision_recall = result.precision_recall,
                       .reliability = result.reliability};
  const std::vector<std::string> names = measures(design);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] != dropout_measure)
      row.metrics.push_back(report_metric(names[i], result.measures[i], result.values[i]));
    if (i >= result.beaten_by.size()) continue;
    row.metrics.back().beaten_by = result.beaten_by[i];
    if (const auto metric = study_metric(design, names[i])) row.metrics.back().better = metric->better;
  }
  if (result.tunes_itself) row.tuned = "by itself";
  if (!design.methods[place.method].candidates.empty()) row.tuned = "with the truth";
  row.seconds = {"seconds", result.seconds_per_fit, result.seconds_mcse};
  row.cpu_seconds = {"cpu_seconds", result.cpu_seconds.mean, result.cpu_seconds.mcse};
  row.ess = {"ess", result.ess.mean, result.ess.mcse};
  row.ess_per_cpu_second = {"ess_per_cpu_second", result.ess_per_cpu_second.mean,
                            result.ess_per_cpu_second.mcse};
  if (result.traces.empty()) return row;
  const ChainHealth health = chain_health(result.traces);
  row.convergence = {{"traces", static_cast<double>(result.traces.size())},
                     {"median ESS", health.ess_median},
                     {"least ESS", health.ess_min},
                     {"largest R-hat", health.rhat_max},
                     {"share rejected by Geweke", health.geweke_rejected},
                     {"by Heidelberger-Welch", health.heidel_rejected}};
  row.convergence_warning = health.warning;
  return row;
}

/// The pairs grow as the square of the settings. Past what anyone would read, comparisons.csv alone has them
/// all.
void add_comparisons(const Design& design, const StudySummary& summary, StudyReport& report) {
  constexpr std::size_t most_pairs = 1000;
  report.has_all_comparisons = summary.comparisons.size() <= most_pairs * design.metrics.size();
  const std::vector<int> leaders = leading_methods(report);
  std::vector<bool> is_reference(design.methods.size());
  for (const Design::Illustration& figure : design.illustrations) {
    if (figure.kind != "difference" || !figure.versus.empty()) continue;
    const Design::Method& versus = design.methods.at(
        static_cast<std::size_t>(std::get<double>(find_field(figure.fields, "versus")->value)));
    for (std::size_t i = 0; i < is_reference.size(); ++i)
      is_reference[i] = is_reference[i] || (design.methods[i].name == versus.name &&
                                            design.methods[i].setting == versus.setting);
  }
  const auto is_shown = [&](const Design::Row& row) {
    return is_reference[row.method] || leaders[row.scenario] == row.method;
  };
  for (const auto& [row, other, metric, difference] : summary.comparisons) {
    if (!report.has_all_comparisons && !is_shown(design.rows[row]) && !is_shown(design.rows[other])) continue;
    report.comparisons.push_back({design.rows[row].scenario, design.rows[row].method,
                                  design.rows[other].method, static_cast<int>(difference.count),
                                  report_metric(design.metrics[metric], difference)});
  }
}

/// The report's design still gives the name, by which the CSV files go.
void show_as_labelled(const Design::Method& method, StudyReport::Method& shown) {
  shown.setting = method.setting;
  shown.rate = method.fdr;
  if (method.label.empty()) return;
  shown.name = method.label;
  shown.is_labelled = true;
  shown.parameters.insert(shown.parameters.begin(), {"method", method.name});
}

void add_report_results(const Design& design, const StudySummary& summary, StudyReport& report) {
  for (int i = 0; i < std::ssize(design.scenarios); ++i) {
    report.scenarios.push_back(
        {.parameters = report_entries(design.scenarios[i].fields, described_scenario(design, i).text),
         .label = design.scenarios[i].label});
  }
  for (const Design::Method& method : design.methods)
    report.methods.push_back(
        {method.name, report_entries(method.fields, described_method(method.fields).text)});
  for (std::size_t i = 0; i < design.methods.size(); ++i)
    show_as_labelled(design.methods[i], report.methods[i]);
  for (std::size_t row = 0; row < design.rows.size(); ++row) {
    report.rows.push_back(report_row(design, design.rows[row], summary.rows[row]));
    const double dropout = summary.rows[row].measures[design.metrics.size()].mean;
    if (dropout > 0) report.scenarios[design.rows[row].scenario].dropout_rate = dropout;
  }
  report.convergence_limits = chain_limits();
  add_comparisons(design, summary, report);
  for (const FailedFit& failure : summary.failures) {
    const Design::Row& row = design.rows[failure.row];
    report.failures.push_back(
        {row.scenario, row.method, failure.repetition, failure.message, failure.replay});
  }
}

ResultFigure stored_result_figure(const Design& design, const Design::Illustration& figure) {
  const auto value = [&](std::string_view key) {
    const Field* field = find_field(figure.fields, key);
    if (field == nullptr) throw InputError(fmt::format("a stored figure lacks its {}", key));
    return field->value;
  };
  return {figure.kind,
          to_text(value("name")),
          to_text(value("metric")),
          to_text(value("x")),
          static_cast<int>(std::get<double>(value("versus"))),
          figure.kind == "heatmap" ? to_text(value("y")) : "",
          matching_rows(design, figure.where)};
}

}  // namespace

StudyReport make_study_report(const Design& design, const StudySummary& summary,
                              const std::vector<ClaimVerdict>& verdicts) {
  StudyReport report{.name = design.title.empty() ? design.name : design.title,
                     .description = design.description,
                     .design = {{"name", design.name}, {"seed", std::to_string(design.seed)}},
                     .fits_planned = summary.planned,
                     .fits_ended = summary.scored + summary.failed,
                     .rate_key = design.rate_key};
  if (!design.rows.empty()) {
    report.design.push_back({"repetitions", static_cast<double>(design.repetitions)});
    add_report_results(design, summary, report);
  }
  for (const Design::Table& table : design.tables) {
    report.chosen_tables.push_back(
        chosen_table(report, {table.name, matching_rows(design, table.where),
                              table.metrics.empty() ? measures(design) : table.metrics, table.digits}));
  }
  if (design.paired) report.design.push_back({"paired", true});
  if (std::ranges::count(design.metrics, "partial_auc") > 0)
    report.design.push_back({"max_fpr", design.max_fpr.value_or(default_max_fpr)});
  report.design.push_back({"tvnet", program_version()});
  for (const ClaimVerdict& verdict : verdicts) {
    report.expectations.push_back({verdict.expectation.claim, verdict.rule,
                                   verdict.observed + readings_remark(verdict), verdict.held,
                                   verdict.expectation.known_to_fail, !verdict.doubts.empty()});
  }
  report.notices = target_error_notes(design, summary);
  report.notices.insert(report.notices.end(), summary.warnings.begin(), summary.warnings.end());
  report.notices.insert(report.notices.end(), summary.notes.begin(), summary.notes.end());
  return report;
}

std::vector<Figure> requested_figures(const Design& design, const StudySummary& summary,
                                      const StudyReport& report) {
  std::vector<Figure> figures;
  for (const Design::Illustration& figure : design.illustrations) {
    const std::string& name = figure.kind;
    const FieldList& fields = figure.fields;
    if (std::ranges::count(result_figure_kinds(), name) > 0) {
      figures.push_back(name == "roc-panels"    ? roc_panels_figure(design, report, figure)
                        : figure.versus.empty() ? result_figure(report, stored_result_figure(design, figure))
                                                : lead_figure(design, summary, report, figure.versus,
                                                              stored_result_figure(design, figure)));
      if (const Field* own = find_field(fields, "name")) figures.back().name = to_text(own->value);
      apply_look(figure.look, figures.back());
      continue;
    }
    const auto kind = std::ranges::find(figure_kinds(), name, &FigureKind::name);
    if (kind == figure_kinds().end())
      throw InputError(fmt::format("this tvnet has no figure of kind \"{}\"", name));
    Settings settings(kind->parameters);
    for (const Field& field : fields) {
      if (!field.is_default) settings.set(field.key, field.value);
    }
    const Key key = Key().with("seed", design.seed).with("figure", name);
    for (Figure& made : kind->make(settings, key))
      apply_look(figure.look, figures.emplace_back(std::move(made)));
  }
  return figures;
}

}  // namespace tvnet
