# Kernel-weighted neighbourhood selection by mgm's tvmgm (Haslbeck and Waldorp, 2020), through peer.R. Needs the R
# package mgm, which Debian lacks. A pair's score is the mean of its two regressions.
needs("mgm")
moments <- as.numeric(times)
moments <- (moments - min(moments)) / diff(range(moments))
fit <- mgm::tvmgm(x, rep("g", ncol(x)), rep(1, ncol(x)), timepoints = moments[group], estpoints = moments,
                  bandwidth = option("bandwidth", 0.4), lambdaSeq = option("lambda", 0.08), lambdaSel = "EBIC",
                  ruleReg = "OR", threshold = "none", pbar = FALSE, signInfo = FALSE)
write_scores(function(t) fit$pairwise$wadj[, , t])
