\name{run}
\alias{run}
\alias{check}
\alias{read_estimates}
\alias{write_study}
\title{Simulation studies}
\description{
\code{run} runs a study as \command{tvnet run} does, and writes the same folder. A second call computes only what
is new. A method, the data and a metric may each be a function of this session. It is called in worker processes,
which get the global variables that it uses and attach the session's packages.
}
\usage{
run(study, out = NULL, ..., threads = NULL)
check(folder, ...)
read_estimates(folder, scenario = 1, repetition = 1)
write_study(study, path)
}
\arguments{
\item{study}{The path of an experiment file, or a list with its keys. A list with names is a table, and a vector
  or a list without names is an array.}
\item{out, folder}{The result folder. The default is \file{results/NAME}.}
\item{...}{The other flags of the command, with underscores. For \code{run} these include \code{repetitions},
  \code{seed}, \code{shard = "2/8"} and \code{dry_run}. With \code{replay = "SCENARIO:REPETITION:METHOD"}, that one
  fit is made in this session, where \code{debug} and \code{browser} work. For \code{check} they are
  \code{baseline}, \code{strict}, \code{tolerance}, \code{junit} and \code{markdown}.}
\item{threads}{How many fits run at once. The default is as many as the process has cores.}
\item{scenario, repetition}{Which data set, each counted from 1.}
\item{path}{Where to save the study as an experiment file, for the program or the cluster workflow. Its functions
  go into a folder beside it.}
}
\value{
\code{run} prints the summary, and invisibly returns the tables as \code{\link{read_results}} gives them.
\code{check} prints its findings, and invisibly returns whether the results pass.
\code{read_estimates} needs a study that ran with \code{keep_estimates}. It returns the \code{data}, their
\code{truth}, and every method's \code{estimates}.
}
\examples{
pooled <- function(data) abs(cor(data[-(1:2)]))
strong <- function(estimate, truth) sum(estimate$score > 0.3)
study <- list(repetitions = 5, data = list(generator = "rewiring"),
              method = list(name = "pooled", "function" = pooled),
              metric = list(name = "strong", "function" = strong))
run(study, tempfile(), threads = 1)$summary[c("method", "auc", "strong")]
}
