\name{generate}
\alias{generate}
\title{A time course with a known network}
\description{Simulates the data that \command{tvnet simulate} writes for one repetition of a study.}
\usage{
generate(generator = "four-type", ..., seed = 1, repetition = 1)
}
\arguments{
\item{generator}{\code{"four-type"}, the paper's, or \code{"rewiring"}, whose edges switch on and off.}
\item{...}{The keys of \code{[data]} in an experiment file, such as \code{nodes} and \code{time_points}.}
\item{seed, repetition}{The study's seed, and which of its data sets.}
}
\value{
A list of data frames.
\item{data}{A row for each cell: its \code{time}, and a column per gene.}
\item{cells}{Each cell's time, its group and that group's parent, and its batch if there are batches.}
\item{truth}{The true edges: \code{gene1}, \code{gene2}, \code{time} and \code{weight}.}
\item{modules}{Each gene's planted module. It has no rows if none were planted.}
\item{nodes}{With \code{shuffle_nodes}, each gene's name before the shuffle. Otherwise it has no rows.}
\item{dropout}{With \code{dropout_share}, one row: the omega that was found, and the rate reached.}
}
\examples{
head(generate("rewiring")$truth)
}
