\name{tvnet_network}
\alias{tvnet_network}
\alias{print.tvnet_network}
\alias{summary.tvnet_network}
\alias{print.summary.tvnet_network}
\alias{plot.tvnet_network}
\alias{add_scores}
\alias{to_igraph}
\alias{write_html}
\alias{write_report}
\title{A network at each time}
\description{
The result of \code{\link{infer}} and \code{\link{fit}}: a list with these, and the tables that their pages name.
\describe{
\item{\code{edges}}{A row for each pair and time. Times are numbers if all their labels are, and otherwise an ordered
  factor.}
\item{\code{times}}{A row for each group: its time, its cells, and the time that it follows.}
\item{\code{gene_names}}{The genes that were used.}
\item{\code{chosen}}{What the method learnt from the data for all genes.}
\item{\code{findings}, \code{notes}, \code{warnings}}{The result in words; what was decided on the way; and what was
  also raised as a warning.}
}
}
\usage{
\method{print}{tvnet_network}(x, ...)
\method{summary}{tvnet_network}(object, ...)
\method{plot}{tvnet_network}(x, time = x$times$time, pairs = 40, ...)
add_scores(x, object, key = "tvnet")
to_igraph(x, time)
write_html(x, path)
write_report(x, path)
}
\arguments{
\item{x}{The result.}
\item{object}{For \code{summary}, the result. For \code{add_scores}, the SingleCellExperiment or Seurat object that it
  came from.}
\item{key}{What the names of the new columns start with.}
\item{time}{One of its times, or for \code{plot} several.}
\item{pairs}{How many pairs to draw, from the top of \code{edges}.}
\item{path}{The file for the interactive page, or for the full report. Both work offline.}
\item{...}{Not used.}
}
\value{
\code{add_scores} returns the object with each cell's scores for the modules, as the columns \code{tvnet_module_1} and so
on. A cell that was not used has \code{NA}.

\code{to_igraph} returns the graph at that time, on the genes that have an edge at any time. Its \code{weight} is
absolute, as igraph's algorithms need, and \code{sign} is beside it.
}
\examples{
simulated <- generate("rewiring", nodes = 10, persistent_edges = 4, switching_edges = 4,
                      time_points = 4, samples_per_time = 100)
result <- infer(simulated$data, time = "time", controls = FALSE, threads = 1)
summary(result)
plot(result)
write_html(result, tempfile(fileext = ".html"))
if (requireNamespace("igraph", quietly = TRUE)) to_igraph(result, time = 1)
}
