# Writes glasso_reference.txt: made-up data, and the partial correlations that glasso and corpcor find in them. Run it
# in this folder. The order is that in which graphical_test.cpp reads. The first group has fewer samples than genes.
set.seed(1)
sizes <- c(5, 25, 15)
group <- rep(1:3, sizes)
raw <- matrix(rnorm(45 * 6), 45) + rnorm(45) * group / 2
raw[, 1] <- 5 + 3 * raw[, 1] - 2 * raw[, 3] * (group > 1) + group
raw <- round(raw, 3)
x <- scale(raw)

covariance <- function(t) cov.wt(x[group == t, ], method = "ML")$cov
partial <- function(s, rho) -cov2cor(glasso::glasso(s, rho, thr = 1e-12)$wi)
shrunk <- function(rows) unclass(corpcor::pcor.shrink(x[rows, ], lambda = 0.2, verbose = FALSE))
# Time runs fastest, then the predictor, then the target.
paths <- function(at) t(sapply(1:3, function(t) at(t)[diag(6) == 0]))

pooled <- Reduce(`+`, lapply(1:3, function(t) covariance(t) * sizes[t] / 45))
rows <- list(
  raw,
  paths(function(t) partial(covariance(t), 0.2 * mean(sizes) / sizes[t])),
  paths(function(t) partial(covariance(t), 0.02 * mean(sizes) / sizes[t])),
  paths(function(t) partial(pooled, 0.1)),
  paths(function(t) shrunk(group > 0)),
  paths(function(t) shrunk(group == t))
)
writeLines(sapply(rows, function(row) paste(round(row, 8), collapse = " ")), "glasso_reference.txt")
