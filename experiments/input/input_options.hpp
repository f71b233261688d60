#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tvnet {

/// Where a data set is and how to read it. Each field is the flag of the same name; see docs/input.md.
struct InputOptions {
  /// A CSV, TSV, .h5ad or 10x .h5 file, or a 10x or BEELINE folder.
  std::string data{};
  /// A table with a row per cell. When empty, the time column is looked for in `data`.
  std::string cells{};
  /// The column that holds each cell's time. Empty puts all cells in one group. With `bins`, it may list a
  /// column of pseudotime for each lineage, with commas.
  std::string time{};
  /// The time labels from first to last. Cells with another label are left out.
  std::vector<std::string> order{};
  /// Cuts a numeric time into this many groups of near-equal size.
  std::optional<int> bins{};
  /// Steps between time labels, such as "stem>neuron,stem>glia", or a file of them.
  std::string tree{};
  /// The column that holds each cell's lineage or treatment.
  std::string branch{};

  /// "rows" or "columns". Empty works it out from the names.
  std::string genes_in{};
  /// A layer of an .h5ad file, or "raw". Empty reads X.
  std::string layer{};
  /// The column of an .h5ad file's `var` that names the genes, or "id" for the identifiers of 10x data.
  std::string gene_names{};
  /// The code page of text that is not Unicode. Empty is Windows-1252, with a warning.
  std::string encoding{};
  /// Columns or rows of the matrix that are not genes.
  std::vector<std::string> ignore{};
  /// What missing values lead to: "refuse", "zero", "drop-genes" or "drop-cells".
  std::string missing = "refuse";

  /// Scales each cell to the median library size, before `log1p`.
  bool normalize = false;
  bool log1p = false;
  /// No flag: a transform will follow, so nothing need be said of the values' scale.
  bool will_transform = false;

  /// Columns of the cell table, of `obs` or of the data.
  std::vector<std::string> covariates{};
  /// Adds each cell's exact time to the covariates. It needs `bins`.
  bool detrend = false;
  bool no_detrend = false;

  /// The genes to use, or the name of a file that lists them.
  std::vector<std::string> genes{};
  /// A column of `var` that marks the genes to use.
  std::string genes_column{};
  std::optional<int> variable_genes{};

  /// A table with a row per sample. `data` is then the folder that holds the samples.
  std::string samples{};
  /// A list that names the genes of a text matrix, in its order.
  std::string gene_names_file{};
  /// What the first column of a text matrix holds: "names" or "values". Empty works it out.
  std::string first_column{};
  /// The first row of a text matrix holds values, and its columns are called 1, 2, ...
  bool no_header = false;
  /// The rows of `cells` are the cells of the data in their order, whatever their names.
  bool by_position = false;
};

}  // namespace tvnet
