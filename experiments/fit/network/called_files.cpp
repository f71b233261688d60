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
