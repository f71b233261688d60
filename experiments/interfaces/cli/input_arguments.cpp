#include "experiments/interfaces/cli/input_arguments.hpp"

namespace tvnet {

std::vector<Argument> input_arguments(InputOptions& options) {
  return {
      {"DATA", &options.data,
       "Expression data: CSV or TSV (plain or .gz), .h5ad, 10x .h5, a 10x or BEELINE folder", true},
      {"--cells", &options.cells, "Table with a row per cell, joined to the data by cell name"},
      {"--samples", &options.samples,
       "Table with a row per sample, which joins the 10x, .h5 or .h5ad samples in the folder DATA"},
      {"--time", &options.time,
       "Column with each cell's time, in --cells, --samples or the data; header; or A,B for lineages", true},
      {"--order", &options.order, "Time labels from first to last, such as stem,progenitor,neuron"},
      {"--bins", &options.bins, "Cut a continuous time, such as pseudotime, into N groups of equal size"},
      {"--tree", &options.tree,
       "Steps between time labels, such as 'stem>neuron,stem>glia', or a file of them"},
      {"--branch", &options.branch,
       "Column with each cell's lineage or treatment, which part after a shared start"},
      {"--normalize", &options.normalize, "Scale each cell to the median library size"},
      {"--log1p", &options.log1p, "Replace each value x by log(1 + x), after --normalize"},
      {"--covariates", &options.covariates,
       "Columns of numbers or categories to take out, such as batch,donor"},
      {"--detrend", &options.detrend,
       "Take out the trend within each bin (default with a transform, covariates or the switching prior)"},
      {"--no-detrend", &options.no_detrend, "Leave that trend in"},
      {"--genes", &options.genes, "The only genes to use: a file that lists them, or A,B,C"},
      {"--genes-column", &options.genes_column,
       "Column of var that marks the genes to use, such as highly_variable"},
      {"--variable-genes", &options.variable_genes, "Use only the N genes that vary most for their mean"},
      {"--genes-in", &options.genes_in, "rows or columns, where the names do not show it"},
      {"--layer", &options.layer, "Layer of an .h5ad file to read instead of X, or raw"},
      {"--gene-names", &options.gene_names,
       "Column of var, or of a text matrix, that names the genes; id for 10x data"},
      {"--gene-names-file", &options.gene_names_file, "List that names the genes of a text matrix, in order"},
      {"--by-position", &options.by_position, "Join --cells to the data row by row, and not by name"},
      {"--no-header", &options.no_header,
       "A text matrix starts with values; its columns are called 1, 2, ..."},
      {"--first-column", &options.first_column, "names or values, where a text matrix does not show it"},
      {"--ignore", &options.ignore, "Columns or rows of the data that are not genes"},
      {"--missing", &options.missing, "What missing values lead to: refuse, zero, drop-genes or drop-cells"},
      {"--encoding", &options.encoding, "Code page of text that is not Unicode (default windows-1252)"},
  };
}

}  // namespace tvnet
