#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/network/inference.hpp"
#include "analysis/network/pair_courses.hpp"
#include "analysis/report/network/network_page.hpp"
#include "analysis/report/network/shown_inference.hpp"
#include "experiments/interfaces/memory/columns.hpp"
#include "experiments/interfaces/memory/commands.hpp"
#include "experiments/interfaces/memory/problem.hpp"

namespace tvnet::memory {
namespace {

Table edge_table(const Problem& problem, const std::vector<EdgeCall>& edges) {
  return {{"gene1", problem.gene_column(column_of<int>(edges, &EdgeCall::gene1))},
          {"gene2", problem.gene_column(column_of<int>(edges, &EdgeCall::gene2))},
          {"time", problem.time_column(column_of<int>(edges, &EdgeCall::time))},
          {"weight", column_of<double>(edges, &EdgeCall::weight)},
          {"probability", column_of<double>(edges, &EdgeCall::probability)},
          {"fdr", column_of<double>(edges, &EdgeCall::fdr)},
          {"q05", column_of<double>(edges, &EdgeCall::lower)},
          {"q95", column_of<double>(edges, &EdgeCall::upper)}};
}

Table change_table(const Problem& problem, const std::vector<ChangeCall>& changes) {
  const auto kind = [](const ChangeCall& change) { return change_name(change.kind); };
  const std::vector<int> times = column_of<int>(changes, &ChangeCall::time);
  const auto parent = [&](int t) { return problem.data.groups.parent(t); };
  Table table{{"gene1", problem.gene_column(column_of<int>(changes, &ChangeCall::gene1))},
              {"gene2", problem.gene_column(column_of<int>(changes, &ChangeCall::gene2))},
              {"probability", column_of<double>(changes, &ChangeCall::probability)},
              {"fdr", column_of<double>(changes, &ChangeCall::fdr)},
              {"change", text_column(column_of<std::string>(changes, kind))},
              {"from", problem.time_column(column_of<int>(times, parent))},
              {"to", problem.time_column(times)},
              {"step_probability", column_of<double>(changes, &ChangeCall::step_probability)}};
  if (!problem.data.branches.empty()) table.emplace_back("branch", Labels{times, problem.data.branches});
  return table;
}

Table gene_table(const Problem& problem, const std::vector<GeneSummary>& genes) {
  return {{"gene", problem.gene_column(column_of<int>(genes, &GeneSummary::gene))},
          {"time", problem.time_column(column_of<int>(genes, &GeneSummary::time))},
          {"module", column_of<int>(genes, &GeneSummary::module)},
          {"degree", column_of<double>(genes, &GeneSummary::degree)},
          {"degree_sd", column_of<double>(genes, &GeneSummary::degree_sd)},
          {"rewiring", column_of<double>(genes, &GeneSummary::rewiring)},
          {"rewiring_sd", column_of<double>(genes, &GeneSummary::rewiring_sd)},
          {"called_edges", column_of<int>(genes, &GeneSummary::called_edges)},
          {"called_changes", column_of<int>(genes, &GeneSummary::called_changes)}};
}

Table module_table(const Problem& problem, const Modules& modules) {
  struct Row {
    int number, time, genes;
    float correlation;
  };
  const std::vector<int> sizes = modules.sizes();
  std::vector<Row> rows;
  for (int m = 0; m < modules.count(); ++m) {
    for (int t = 0; t < problem.data.groups.count(); ++t)
      rows.push_back({m + 1, t, sizes[m], modules.correlations[m][t]});
  }
  return {{"module", column_of<int>(rows, &Row::number)},
          {"time", problem.time_column(column_of<int>(rows, &Row::time))},
          {"genes", column_of<int>(rows, &Row::genes)},
          {"correlation", column_of<double>(rows, &Row::correlation)}};
}

/// A row for each control that ran.
Table control_table(const std::optional<Controls>& controls) {
  struct Row {
    Control control;
    double pairs, changes, confirmed;
  };
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  const auto real = [](std::int64_t count) { return static_cast<double>(count); };
  std::vector<Row> rows;
  if (controls)
    rows.push_back(
        {Control::shuffled, real(controls->shuffled_pairs), real(controls->shuffled_changes), none});
  for (int half = 0; controls && controls->halves && half < 2; ++half) {
    rows.push_back({half == 0 ? Control::first_half : Control::second_half,
                    real(controls->halves->pairs[half]), none, real(controls->halves->confirmed[half])});
  }
  const auto name = [](const Row& row) { return control_name(row.control); };
  return {{"control", text_column(column_of<std::string>(rows, name))},
          {"pairs", column_of<int>(rows, &Row::pairs)},
          {"changes", column_of<double>(rows, &Row::changes)},
          {"confirmed", column_of<double>(rows, &Row::confirmed)}};
}

}  // namespace

Answer infer(Request& request, NamedValues& options, Context::Options run) {
  const double fdr = options.number("fdr").value_or(default_fdr);
  check_fdr(fdr, "`fdr`");
  const std::optional<bool> controls = options.flag("controls");
  Problem problem(request, options, infer_defaults(), std::move(run));
  const InferenceEstimates estimates =
      estimate_for_inference(problem.spec, problem.input, controls, problem.context);
  const Inference inference = estimates.at(fdr);

  std::ranges::move(inference.warnings(), std::back_inserter(problem.warnings));
  Answer answer = problem.answer(estimates.estimate.chosen);
  answer.tables.emplace_back("edges", edge_table(problem, inference.edges));
  answer.tables.emplace_back("changes", change_table(problem, inference.changes));
  answer.tables.emplace_back("genes", gene_table(problem, inference.genes));
  answer.tables.emplace_back("modules", module_table(problem, inference.modules.value_or(Modules())));
  answer.tables.emplace_back("controls", control_table(inference.controls));
  answer.texts["findings"] = inference.findings();
  const Dataset& data = problem.data;
  const std::vector<bool> all(data.genes.size(), true);
  const ShownInference shown{&estimates.estimate,
                             &inference,
                             data.genes,
                             data.time_labels,
                             data.groups,
                             all,
                             pair_courses(estimates.estimate, fdr, all)};
  answer.texts["page"] = {
      network_page(shown, {.title = "Gene network",
                           .description = fmt::format("{}", fmt::join(inference.findings(), "\n")),
                           .threshold = 0,
                           .warnings = inference.warnings()})
          .html};
  return answer;
}

}  // namespace tvnet::memory
