# Each target's lasso on all other nodes, over all samples, with the penalty that cv.glmnet picks for it.
# Debian package: r-cran-glmnet.
data <- read.csv("data.csv", check.names = FALSE)
x <- scale(data[-(1:2)])
x[is.nan(x)] <- 0  # a constant node
set.seed(scan("seed.txt", quiet = TRUE))

fit_target <- function(target) {
  others <- setdiff(colnames(x), target)
  b <- numeric(length(others))
  if (any(x[, target] != 0)) {
    fit <- glmnet::cv.glmnet(x[, others], x[, target], nfolds = 5, standardize = FALSE)
    b <- coef(fit, s = "lambda.min")[-1]
  }
  data.frame(target, predictor = others, score = abs(b), estimate = b)
}

write.csv(do.call(rbind, lapply(readLines("targets.txt"), fit_target)), "scores.csv", row.names = FALSE)
