\name{infer}
\alias{infer}
\title{Edges and changes at a false discovery rate}
\description{
Infers a network at each time, with nothing to tune, as \command{tvnet infer} does and with the same numbers.
An edge says that two genes vary together among the cells of one time. It has no direction, and is not regulation.
}
\usage{
infer(data, time = NULL, ..., covariates = NULL, layer = NULL, cells = NULL,
      fdr = 0.1, controls = NULL, seed = 1, threads = NULL,
      progress = interactive())
}
\arguments{
\item{data}{A \code{SingleCellExperiment}, a Seurat object, a dense or sparse matrix with a row per gene, or a data
  frame with a row per cell. Raw counts are best.}
\item{time}{A column of the cells' table, or a value for each cell. Labels such as \code{"day 3"} are put in order,
  and an ordered factor keeps its own. Several columns are the pseudotimes of lineages. \code{NULL} puts all cells
  in one group.}
\item{...}{The other flags of \command{tvnet infer}, with underscores.
  \describe{
    \item{time}{\code{order}, \code{bins}, \code{detrend}, \code{uneven_time}, \code{branch}, and \code{tree}, such
      as \code{"stem>neuron,stem>glia"}}
    \item{genes}{\code{genes_in}, \code{gene_names}, \code{genes}, \code{genes_column}, \code{variable_genes},
      \code{ignore}, \code{targets}, \code{regulators}}
    \item{values}{\code{transform}, \code{missing}, \code{normalize}, \code{log1p}, and for Seurat \code{assay}}
    \item{method}{\code{edges} (\code{"direct"} or \code{"marginal"}), \code{screen}, \code{burn_in}, \code{draws},
      \code{chains}, and \code{lambda_table}, a data frame of \code{regulator}, \code{target} and \code{lambda}}
  }}
\item{covariates}{What to take out of every gene, such as the batch: names of columns, or a data frame.}
\item{layer}{An assay of a \code{SingleCellExperiment}, or a layer of Seurat's. The default is the counts, if there
  are any.}
\item{cells}{A data frame with a row per cell, joined by its row names, or by position if either side has none.}
\item{fdr}{The share of the called edges, and of the called changes, that may be false.}
\item{controls}{Whether to run again on shuffled data, on two halves of the cells, and without hidden factors. The default is yes.}
\item{seed}{The same data, options and seed give the same result. \code{set.seed} has no effect.}
\item{threads}{The default is all that the process may use. It changes no number.}
\item{progress}{Whether to show a bar.}
}
\value{
A \code{\link{tvnet_network}} with these data frames too.
\item{changes}{A row for each pair that is called as changing, with its likeliest change.}
\item{genes}{A row for each gene and time: its module, its degree, and how much it rewires.}
\item{modules}{A row for each set of co-expressed genes and time, with their mean correlation.}
\item{factors, factor_scores}{The genes of each hidden factor, and each cell's scores.}
\item{controls}{The pairs that shuffled data and each half of the cells give, and those that survive hidden factors.}
}
\seealso{\code{\link{fit}} for the model of the paper. The prior of \code{infer} is tvnet's own.}
\examples{
simulated <- generate("rewiring", nodes = 10, persistent_edges = 4, switching_edges = 4,
                      samples_per_time = 100)
result <- infer(simulated$data, time = "time", threads = 1)
result
head(result$edges)
}
