\name{fit}
\alias{fit}
\title{The two-way sparsity model}
\description{
Regresses each target on other genes, with a coefficient for each time, as \command{tvnet fit} does and with the
same numbers. The default is the model of Bartlett, Kosmidis and Silva. Its edges pass a threshold, which controls
no error; \code{\link{infer}} calls edges at a false discovery rate.
}
\usage{
fit(data, time = NULL, ..., covariates = NULL, layer = NULL, cells = NULL,
    targets = NULL, save_draws = FALSE, seed = 1, threads = NULL,
    progress = interactive())
}
\arguments{
\item{data, time, covariates, layer, cells, seed, threads, progress}{As for \code{\link{infer}}.}
\item{...}{The other flags of \command{tvnet fit}, with underscores: those of \code{\link{infer}}, and such as
  \code{prior}, \code{lambda}, \code{k}, \code{kind}, \code{stability} and \code{shuffle}. Also those of
  \command{tvnet network}, such as \code{threshold} and \code{symmetrize}, which choose the edges.}
\item{targets}{The names of the genes to regress. The default is all.}
\item{save_draws}{Whether to keep each target's draws.}
}
\value{
A \code{\link{tvnet_network}} with these too.
\item{coefficients}{A row for each target, predictor and time: the posterior's summaries and diagnostics.}
\item{parameters}{The intercept \code{a}, the precision \code{tau} and each \code{rho}.}
\item{stability}{With \code{stability}, how far a refit on half of the cells agrees, for each target.}
\item{draws}{With \code{save_draws}, a data frame for each target, which \code{posterior::as_draws_df} opens.}
}
\section{From SBDN}{
One call of \code{SBDN::dynNetModelSamp} is one target here, or one call of \code{\link{regress}}.
\tabular{ll}{
\strong{SBDN} \tab \strong{tvnet} \cr
\code{y}, \code{X} \tab \code{data}, with \code{targets} for y, and \code{screen = "none"} \cr
\code{timeIdxs} \tab \code{time}; cells may come in any order \cr
\code{l}, \code{k} \tab \code{lambda}, \code{k} \cr
\code{nBurn}, \code{nSamp} \tab \code{burn_in}, \code{draws} \cr
\code{nThin} \tab none: every draw is kept \cr
\code{tau}, \code{a}, \code{nu}, \code{rho}, \code{B} \tab none: these are starting values. Here \code{rho} fixes it \cr
\code{Bsamp}, \code{aSamp}, \code{tauSamp}, \code{rhoSamp} \tab \code{$draws}, with \code{save_draws = TRUE}
}
Genes are standardised unless \code{standardize = FALSE}.
}
\examples{
simulated <- generate(nodes_per_type = 2)
result <- fit(simulated$data, time = "time", targets = "peak_1", lambda = 50,
              save_draws = TRUE, threads = 1)
head(result$coefficients)
if (requireNamespace("posterior", quietly = TRUE)) {
  posterior::summarise_draws(posterior::as_draws_df(result$draws$peak_1[1:6]))
}
}
