# The paper's model as a regression of one response, with coefficients that vary over time.

enough_for_an_intercept <- 10
no_edges <- 1e30

# A row for each column of draws.
summarised <- function(draws, level) {
  if (!isTRUE(level > 0 && level < 1)) refuse("`level` is ", some(level), ", but must be above 0 and below 1")
  ends <- apply(draws, 2, stats::quantile, c(1 - level, 1, 1 + level) / 2, na.rm = TRUE)
  data.frame(median = ends[2, ], mean = colMeans(draws), sd = apply(draws, 2, stats::sd), lower = ends[1, ],
             upper = ends[3, ], row.names = NULL)
}

as_predictors <- function(X, names = paste0("x", seq_len(NCOL(X)))) {
  X <- as.matrix(X)
  if (!is.numeric(X) && !is.logical(X)) refuse("`X` must hold only numbers")
  if (is.null(colnames(X)) && ncol(X) == length(names)) colnames(X) <- names
  X
}

regress <- function(X, y, time, ..., level = 0.9, standardize = TRUE, group_intercepts = NULL) {
  X <- as_predictors(X)
  predictors <- colnames(X)
  if (length(y) != nrow(X) || length(time) != nrow(X) || !is.numeric(y)) {
    refuse("`y` and `time` must each have a value for each of the ", nrow(X), " rows of `X`")
  }
  if (anyDuplicated(predictors) || !all(nzchar(predictors))) refuse("each column of `X` needs a name of its own")
  changed <- intersect(...names(), c("transform", "covariates", "normalize", "log1p", "missing", "bins", "screen"))
  if (length(changed) > 0) refuse("`", changed[1], "` is for fit(): here the coefficients are of `X` and `y` as they are")
  response <- utils::tail(make.unique(c(predictors, "y")), 1)
  values <- matrix(c(X, y), nrow(X), dimnames = list(NULL, c(predictors, response)))
  unfit <- !apply(values, 2, function(column) all(is.finite(column)) && max(column) > min(column))
  if (any(unfit)) refuse("`X` and `y` must be finite and must vary, but these do not: ", some(names(which(unfit))))
  centres <- colMeans(values)
  spreads <- apply(values, 2, if (standardize) stats::sd else function(column) 1)
  if (is.null(group_intercepts)) group_intercepts <- min(table(as.character(time))) >= enough_for_an_intercept
  fitted <- fit(t(scale(values, centres, spreads)), list(time = unname(time)), ..., targets = response,
                save_draws = TRUE, screen = "none", standardize = FALSE, group_intercepts = group_intercepts,
                threshold = no_edges)

  raw <- fitted$draws[[response]]
  times <- fitted$times$time
  rows <- expand.grid(t = seq_along(times), predictor = predictors, stringsAsFactors = FALSE)
  slopes <- sweep(as.matrix(raw[sprintf("b[%d,%s]", rows$t, rows$predictor)]), 2,
                  spreads[[response]] / spreads[rows$predictor], "*")
  intercepts <- vapply(seq_along(times), function(t) {
    centres[[response]] + spreads[[response]] * raw[[if (group_intercepts) sprintf("a[%d]", t) else "a"]] -
      drop(slopes[, rows$t == t, drop = FALSE] %*% centres[predictors])
  }, raw$tau)
  colnames(intercepts) <- sprintf("a[%d]", seq_along(times))
  diagnosed <- match(paste(rows$predictor, times[rows$t]), paste(fitted$coefficients$predictor, fitted$coefficients$time))
  structure(list(
    coefficients = data.frame(predictor = rows$predictor, time = times[rows$t], summarised(slopes, level),
                              fitted$coefficients[diagnosed, c("rhat", "ess")], row.names = NULL),
    intercepts = data.frame(time = times, summarised(intercepts, level)),
    draws = cbind(raw[startsWith(names(raw), ".")], intercepts, slopes, sigma = spreads[[response]] / sqrt(raw$tau),
                  raw[startsWith(names(raw), "rho[")])
  ), class = "tvnet_regression")
}

print.tvnet_regression <- function(x, ...) {
  cat("tvnet regression, with these medians:\n")
  print(matrix(x$coefficients$median, nrow(x$intercepts), dimnames = list(
    time = as.character(x$intercepts$time), predictor = unique(x$coefficients$predictor))), digits = 3)
  invisible(x)
}

predict.tvnet_regression <- function(object, X, time, level = NULL, ...) {
  predictors <- unique(object$coefficients$predictor)
  if (is.null(colnames(X))) X <- as_predictors(X, predictors)
  absent <- setdiff(predictors, colnames(X))
  if (length(absent) > 0) refuse("`X` lacks the predictors ", some(absent))
  X <- as_predictors(X[, predictors, drop = FALSE])
  known <- as.character(object$intercepts$time)
  groups <- match(as.character(time), known)
  if (anyNA(groups) || !length(groups) %in% c(1, nrow(X))) {
    refuse("`time` must have one of the fitted times for each row of `X`: ", some(known))
  }
  means <- matrix(0, nrow(X), if (is.null(level)) 1 else nrow(object$draws))
  for (t in unique(groups)) {
    own <- t(object$draws[c(sprintf("a[%d]", t), sprintf("b[%d,%s]", t, predictors))])
    rows <- rep_len(groups == t, nrow(X))
    means[rows, ] <- cbind(1, X[rows, , drop = FALSE]) %*% if (is.null(level)) rowMeans(own) else own
  }
  if (is.null(level)) means[, 1] else summarised(t(means), level)
}
