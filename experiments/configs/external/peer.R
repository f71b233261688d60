# What loggle.R, tvmgm.R and bdgraph.R share. It runs the script that is its first argument, and gives it the others.
needs <- function(package, advice = "") {
  if (!requireNamespace(package, quietly = TRUE)) {
    stop("this method needs the R package ", package, ", which is not installed or does not load", advice, call. = FALSE)
  }
}

# The value of an argument such as lambda=0.2.
option <- function(name, default) {
  given <- grep(paste0("^", name, "="), commandArgs(TRUE), value = TRUE)
  if (length(given) == 0) default else as.numeric(sub(".*=", "", given[1]))
}

# `at(t)` is the matrix of scores of the nodes in x at the t-th time.
write_scores <- function(at, columns = "score") {
  pairs <- expand.grid(target = colnames(x), predictor = colnames(x))
  rows <- lapply(seq_along(times), function(t) {
    pairs[columns] <- as.vector(at(t))
    cbind(pairs, time = times[t])
  })
  write.csv(do.call(rbind, rows), "scores.csv", row.names = FALSE)
}

data <- read.csv("data.csv", check.names = FALSE, colClasses = c(time = "character"))
times <- unique(data$time)
group <- match(data$time, times)
x <- scale(data[-(1:2)])
x <- x[, !is.nan(x[1, ]), drop = FALSE]  # constant nodes tie for last place
set.seed(scan("seed.txt", quiet = TRUE))
source(commandArgs(TRUE)[1])
