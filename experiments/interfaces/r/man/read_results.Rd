\name{read_results}
\alias{read_results}
\title{The tables of a result folder}
\description{Reads the tables that the command line wrote for a study, a fit or an inference.}
\usage{
read_results(folder)
}
\arguments{
\item{folder}{What was given to \command{tvnet} as \code{--out}.}
}
\value{
A list of data frames, each named as its file: \code{summary}, \code{coefficients}, \code{edges}. Those of the
subfolders \file{network} and \file{draws} are named such as \code{"network/edges"}.
}
\examples{
folder <- tempfile()
dir.create(folder)
write.csv(generate()$truth, file.path(folder, "truth.csv"), row.names = FALSE)
head(read_results(folder)$truth)
}
