#include "experiments/fit/network/called_files.hpp"

#include <string>
#include <utility>
#include <vector>

#include "experiments/engine/files/csv.hpp"

namespace tvnet {
namespace {

constexpr int call_digits = 6;

}  // namespace

void write_called_edges(const std::filesystem::path& path, const FitOutline& fit,
                        std::span<const EdgeCall> edges) {
  CsvWriter table(path, {"gene1", "gene2", "time", "weight", "probability", "fdr", "q05", "q95"});
  for (const EdgeCall& edge : edges) {
    table.text(fit.genes[edge.gene1]).text(fit.genes[edge.gene2]).text(fit.time_labels[edge.time]);
    for (const float value : {edge.weight, edge.probability, edge.fdr, edge.lower, edge.upper})
      table.number(value, call_digits);
    table.end_row();
  }
  table.commit();
}

void write_changes(const std::filesystem::path& path, const FitOutline& fit,
                   std::span<const ChangeCall> changes) {
  std::vector<std::string> columns{"gene1",  "gene2", "probability", "fdr",
                                   "change", "from",  "to",          "step_probability"};
  if (!fit.branches.empty()) columns.emplace_back("branch");
  CsvWriter table(path, columns);
  for (const ChangeCall& change : changes) {
    table.text(fit.genes[change.gene1]).text(fit.genes[change.gene2]);
    table.number(change.probability, call_digits)
        .number(change.fdr, call_digits)
        .text(change_name(change.kind));
    table.text(fit.time_labels.at(fit.groups.parent(change.time))).text(fit.time_labels[change.time]);
    table.number(change.step_probability, call_digits);
    if (!fit.branches.empty()) table.text(fit.branches[change.time]);
    table.end_row();
  }
  table.commit();
}

void write_genes(const std::filesystem::path& path, const FitOutline& fit, std::span<const GeneSummary> rows,
                 const GeneSet& listed) {
  CsvWriter table(path, {"gene", "time", "module", "degree", "degree_sd", "rewiring", "rewiring_sd",
                         "called_edges", "called_changes"});
  for (const GeneSummary& row : rows) {
    if (!listed[row.gene]) continue;
    table.text(fit.genes[row.gene]).text(fit.time_labels[row.time]).integer(row.module);
    for (const float value : {row.degree, row.degree_sd, row.rewiring, row.rewiring_sd})
      table.number(value, call_digits);
    table.integer(row.called_edges).integer(row.called_changes).end_row();
  }
  table.commit();
}

void write_modules(const std::filesystem::path& path, const FitOutline& fit, const Modules& modules) {
  CsvWriter table(path, {"module", "time", "genes", "correlation"});
  const std::vector<int> sizes = modules.sizes();
  for (int m = 0; m < modules.count(); ++m) {
    for (int t = 0; t < fit.groups.count(); ++t) {
      table.integer(m + 1).text(fit.time_labels[t]).integer(sizes[m]);
      table.number(modules.correlations[m][t], call_digits).end_row();
    }
  }
  table.commit();
}

void write_ranked_pairs(const std::filesystem::path& path, const FitOutline& fit,
                        std::span<const RankedPair> pairs) {
  CsvWriter table(path, {"Gene1", "Gene2", "EdgeWeight"}, '\t');
  for (const RankedPair& pair : pairs) {
    for (const auto& [from, to] : {std::pair{pair.gene1, pair.gene2}, {pair.gene2, pair.gene1}})
      table.text(fit.genes[from]).text(fit.genes[to]).number(pair.score, call_digits).end_row();
  }
  table.commit();
}

}  // namespace tvnet
