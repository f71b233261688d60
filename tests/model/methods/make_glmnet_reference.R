# Writes glmnet_reference.txt: made-up data, and what cor and glmnet make of them. Run it in this folder.
# The order is that in which baselines_test.cpp reads. The first group has fewer samples than predictors, and the
# last node is constant in the second.
set.seed(1)
sizes <- c(6, 14, 10)
times <- c(0, 1, 4)
group <- rep(1:3, sizes)
raw <- matrix(rnorm(30 * 8), 30) + rnorm(30) * group / 2
raw[, 1] <- 5 + 3 * raw[, 1] - 2 * raw[, 3] * (group > 1)
raw[group == 2, 8] <- 0
raw <- round(raw, 3)
x <- scale(raw)
targets <- c(1, 5)
fold <- rep_len(1:3, 30)

weights <- function(t, bandwidth) {
  if (bandwidth == 0) return(1 * (group == t))
  exp(-((times[group] - times[t]) / mean(diff(times)) / bandwidth)^2 / 2)
}
lasso <- function(target, w, penalty) {
  keep <- w > 0
  glmnet::glmnet(x[keep, -target], x[keep, target], weights = w[keep], lambda = penalty, standardize = FALSE,
                 thresh = 1e-18)
}
# Time runs fastest, then the predictor, then the target.
paths <- function(column) unlist(lapply(targets, function(target) t(sapply(1:3, column, target = target))))

correlations <- lapply(c(Inf, 0), function(bandwidth) paths(function(t, target) {
  r <- abs(suppressWarnings(cor(x[weights(t, bandwidth) > 0, ]))[, target])
  replace(r, is.na(r) | 1:8 == target, 0)
}))
coefficients <- lapply(c(Inf, 0, 0.8), function(bandwidth) lapply(c(0.2, 0.02), function(penalty) {
  paths(function(t, target) append(coef(lasso(target, weights(t, bandwidth), penalty))[-1], 0, target - 1))
}))
penalties <- c(0.4, 0.1)
pooled_errors <- rowMeans(sapply(targets, function(target) {
  glmnet::cv.glmnet(x[, -target], x[, target], foldid = fold, lambda = penalties, standardize = FALSE,
                    thresh = 1e-18)$cvm
}))
local_errors <- lapply(c(0, 0.8), function(bandwidth) sapply(penalties, function(penalty) {
  mean(sapply(targets, function(target) sapply(1:30, function(i) {
    fit <- lasso(target, weights(group[i], bandwidth) * (fold != fold[i]), penalty)
    (predict(fit, x[i, -target, drop = FALSE]) - x[i, target])^2
  })))
}))

rows <- c(list(raw), correlations, unlist(coefficients, FALSE), list(pooled_errors), local_errors)
writeLines(sapply(rows, function(row) paste(round(row, 8), collapse = " ")), "glmnet_reference.txt")
