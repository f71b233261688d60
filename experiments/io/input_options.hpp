#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/base/option.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

/// Where a data set is and how to read it; see docs/reference/input.md.
struct InputOptions {
  std::string data{};
  /// When empty, the time column is looked for in `data`.
  std::string cells{};
  /// Empty puts all cells in one group. With `bins`, it may list a column of pseudotime for each lineage,
  /// with commas.
  std::string time{};
  /// Cells with another label are left out.
  std::vector<std::string> order{};
  std::optional<int> bins{};
  std::string tree{};
  std::string branch{};
  std::string within{};
  /// COLUMN=A,B, cut at the commas or not.
  std::vector<std::string> keep{};
  /// Empty works it out from the names.
  std::string genes_in{};
  std::string layer{};
  std::string gene_names{};
  /// Empty is Windows-1252, with a warning.
  std::string encoding{};
  std::vector<std::string> ignore{};
  std::string missing = "refuse";
  bool normalize = false;
  bool log1p = false;
  /// No option: a transform will follow, so nothing need be said of the values' scale.
  bool will_transform = false;
  std::vector<std::string> covariates{};
  /// The one of the covariates that holds each cell's total count.
  std::string total{};
  /// The one of the covariates that tells replicates apart.
  std::string replicate{};
  /// No option: a covariate that the data lack is only warned of.
  bool covariates_may_lack = false;
  /// Adds each cell's exact time to the covariates. It needs `bins`.
  std::optional<bool> detrend{};
  std::vector<std::string> genes{};
  std::string genes_column{};
  std::optional<int> variable_genes{};
  std::string samples{};
  std::string gene_names_file{};
  std::string first_column{};
  bool no_header = false;
  bool by_position = false;
  std::vector<std::string> missing_code{};
};

inline OptionList options_of(InputOptions& to) {
  const OptionRule file{.of_files = true};
  return {
      {"DATA",
       &to.data,
       "Expression data: CSV or TSV (plain or .gz), .h5ad, 10x .h5, a 10x or BEELINE folder",
       {.required = true, .of_files = true}},
      {"cells", &to.cells, "Table with a row per cell, joined to the data by cell name", file},
      {"samples", &to.samples,
       "Table with a row per sample, which joins the 10x, .h5 or .h5ad samples in the folder DATA", file},
      {"time",
       &to.time,
       "Column with each cell's time, in <<cells>>, <<samples>> or the data; header; or A,B for lineages",
       {.required = true}},
      {"order", &to.order, "Time labels from first to last, such as stem,progenitor,neuron"},
      {"bins",
       &to.bins,
       "Cut a continuous time, such as pseudotime, into N groups of equal size",
       {.min = 1, .max = max_time_groups}},
      {"tree", &to.tree, "Steps between time labels, such as 'stem>neuron,stem>glia', or a file of them"},
      {"branch", &to.branch, "Column with each cell's lineage or treatment, which part after a shared start"},
      {"within", &to.within,
       "Column whose labels, such as cell types, each go through the times by themselves"},
      {"keep", &to.keep, "The only cells to use, as COLUMN=A,B"},
      {"replicate", &to.replicate,
       "Column of donors, animals or samples: calls are then about their population"},
      {"normalize", &to.normalize, "Scale each cell to the median library size"},
      {"log1p", &to.log1p, "Replace each value x by log(1 + x), after <<normalize>>"},
      {"covariates", &to.covariates, "Columns of numbers or categories to take out, such as batch,donor"},
      {"total", &to.total,
       "Column with each cell's total count, for genes that were cut from a larger matrix"},
      {"detrend", &to.detrend,
       "Take out the trend within each bin (default with a transform, covariates or the switching prior)"},
      {"genes", &to.genes, "The only genes to use: a file that lists them, or A,B,C"},
      {"genes_column", &to.genes_column,
       "Column of var that marks the genes to use, such as highly_variable"},
      {"variable_genes",
       &to.variable_genes,
       "Use only the N genes that vary most for their mean",
       {.min = 2}},
      {"genes_in",
       &to.genes_in,
       "Where the genes are, if the names do not show it",
       {.words = {"rows", "columns"}, .of_files = true}},
      {"layer", &to.layer, "Layer of an .h5ad file to read instead of X, or raw", file},
      {"gene_names", &to.gene_names,
       "Column of var, or of a text matrix, that names the genes; id for 10x data", file},
      {"gene_names_file", &to.gene_names_file, "List that names the genes of a text matrix, in order", file},
      {"by_position", &to.by_position, "Join <<cells>> to the data row by row, and not by name", file},
      {"no_header", &to.no_header, "A text matrix starts with values; its columns are called 1, 2, ...",
       file},
      {"first_column",
       &to.first_column,
       "What the first column of a text matrix holds, if it does not show",
       {.words = {"names", "values"}, .of_files = true}},
      {"ignore", &to.ignore, "Columns or rows of the data that are not genes"},
      {"missing",
       &to.missing,
       "What missing values lead to",
       {.words = {"refuse", "zero", "drop-genes", "drop-cells"}}},
      {"missing_code", &to.missing_code,
       "Numbers that stand for a missing value, time or covariate, such as -999"},
      {"encoding", &to.encoding, "Code page of text that is not Unicode (default windows-1252)", file}};
}

}  // namespace tvnet
