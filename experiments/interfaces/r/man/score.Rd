\name{score}
\alias{score}
\title{Edges against a reference}
\description{Scores a ranked list of edges against the true ones, as \command{tvnet score} does.}
\usage{
score(edges, reference, ..., column = NULL)
}
\arguments{
\item{edges, reference}{A result and a simulation, or data frames with the columns \code{gene1}, \code{gene2} and
  perhaps \code{time}. A pair that is not listed ranks last, so infer with \code{fdr = 1} to score the whole ranking.
  A simulation's truth covers all its genes, and a data frame only those that it names.}
\item{...}{\code{genes} (\code{"reference"}, \code{"shared"} or \code{"all"}), \code{regulators},
  \code{reference_column}, \code{strongest}, \code{over_time}, and the logicals \code{directed}, \code{static},
  \code{match_case} and \code{beeline}.}
\item{column}{The column of \code{edges} whose absolute values rank them. The default is \code{weight}, or else
  \code{score}.}
}
\value{
A named vector: \code{auroc}, \code{ap}, \code{early_precision}, \code{early_precision_ratio}, and the counts
\code{candidates}, \code{true_edges} and \code{listed}.
}
\examples{
simulated <- generate("rewiring", nodes = 10, persistent_edges = 4, switching_edges = 4)
score(infer(simulated$data, "time", fdr = 1, controls = FALSE, threads = 1), simulated)
}
