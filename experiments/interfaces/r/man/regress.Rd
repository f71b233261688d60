\name{regress}
\alias{regress}
\alias{predict.tvnet_regression}
\alias{print.tvnet_regression}
\title{A regression whose coefficients vary over time}
\description{
Regresses a response on predictors under the prior of Bartlett, Kosmidis and Silva, as
\code{SBDN::dynNetModelSamp} does. The data are centred, since that prior holds the intercept near 0. All results
are on the data's own scale.
}
\usage{
regress(X, y, time, ..., level = 0.9, standardize = TRUE,
        group_intercepts = NULL)
\method{predict}{tvnet_regression}(object, X, time, level = NULL, ...)
}
\arguments{
\item{X, y, time}{A row, a number and a time for each sample, in the same order. \code{predict} takes only times
  that were fitted.}
\item{...}{Those of \code{\link{fit}} for the model and its sampler, such as \code{prior}, \code{lambda}, \code{k},
  \code{draws} and \code{seed}.}
\item{level}{The probability that each interval holds.}
\item{standardize}{Whether the prior sees every variable with variance 1. If not, it sees their own units.}
\item{group_intercepts}{Whether each time has an intercept of its own. The default is yes, if each has 10 samples.}
\item{object}{A result of \code{regress}.}
}
\value{
\item{coefficients}{A row for each predictor and time: the posterior's median, mean and sd, its interval from
  \code{lower} to \code{upper}, and the diagnostics \code{rhat} and \code{ess}.}
\item{intercepts}{The same for each time's intercept, without diagnostics.}
\item{draws}{A row for each draw: \code{a[t]}, \code{b[t,predictor]}, the noise's \code{sigma}, and
  \code{rho[predictor]}. \code{t} counts the times from 1.}
\code{predict} gives the posterior mean of the response for each row. With \code{level}, it gives a data frame that
also has an interval for that mean.
}
\examples{
X <- matrix(rnorm(400, 10), 200)
time <- rep(1:2, each = 100)
model <- regress(X, 100 - 0.8 * X[, 1] + rnorm(200, sd = 0.2), time, threads = 1)
model
predict(model, X[1:3, ], time = 2, level = 0.9)
}
