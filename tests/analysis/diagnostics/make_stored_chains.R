# Writes stored_chains.txt: chains, and what coda 0.19 and posterior 1.4 say about them.
# A line holds: name, number of chains, ess, rhat, geweke_p, heidel_p, then the draws, chain after chain.
# Run it in this folder: Rscript make_stored_chains.R
set.seed(1)
ar1 <- function(n, phi) as.numeric(stats::filter(rnorm(n), phi, method = "recursive"))
cases <- list(
  independent = matrix(rnorm(400)),
  correlated = matrix(ar1(1000, 0.8)),
  antithetic = matrix(ar1(300, -0.8)),
  odd_length = replicate(3, ar1(157, 0.5)),
  oscillating = matrix(arima.sim(list(ar = c(0.5, -0.4, 0.3, 0.2)), 503)),
  heavy_tails = replicate(2, rcauchy(150)),
  ties = replicate(2, round(ar1(200, 0.6))),
  transient = matrix(rnorm(400) + 3 * exp(-(1:400) / 40)),
  drift = matrix(rnorm(300) + 2 * (1:300 < 140)),
  unequal_spread = cbind(rnorm(150), 4 * rnorm(150)),
  stuck_apart = cbind(ar1(700, 0.9), 8 + ar1(700, 0.9)),
  short = replicate(2, rnorm(11)),
  closer_than_floats = matrix(1e6 + ar1(120, 0.3) / 10)
)
lines <- vapply(names(cases), function(name) {
  text <- sprintf("%.4f", cases[[name]])
  x <- matrix(as.numeric(text), ncol = ncol(cases[[name]]))
  sidak <- function(test) 1 - (1 - min(apply(x, 2, function(chain) test(coda::mcmc(chain)))))^ncol(x)
  answers <- c(
    suppressWarnings(posterior::ess_bulk(x)), posterior::rhat(x),
    sidak(function(chain) 2 * pnorm(-abs(coda::geweke.diag(chain)$z))),
    sidak(function(chain) coda::heidel.diag(chain)[, "pvalue"])
  )
  paste(c(name, ncol(x), sprintf("%.12g", answers), text), collapse = " ")
}, "")
writeLines(lines, "stored_chains.txt")
