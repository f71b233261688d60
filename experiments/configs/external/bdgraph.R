# Edge probabilities by BDgraph's birth-death sampler (Mohammadi and Wit, 2019), through peer.R. It has no model of time:
# it pools all samples, or with per_time=1 fits each group alone. Debian package: r-cran-bdgraph.
needs("BDgraph")
probabilities <- function(rows) {
  fit <- BDgraph::bdgraph(x[rows, ], iter = option("iter", 5000), cores = 1, verbose = FALSE)
  upper <- as.matrix(fit$p_links)
  upper + t(upper)
}
pooled <- if (option("per_time", 0) == 0) probabilities(group > 0)
write_scores(function(t) if (is.null(pooled)) probabilities(group == t) else pooled, c("score", "probability"))
