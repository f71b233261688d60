# The local group graphical lasso (Yang and Peng, 2020), through peer.R. Needs the R package loggle, which Debian lacks.
# loggle takes one sample at each of evenly spaced times, so a group is a stretch of them and is estimated at its middle.
needs("loggle", ". On current R, install it with the variable PKG_CPPFLAGS=-DDONT_USE_FC_LEN_T")
middles <- round(tapply(seq_along(group), group, mean))
fit <- loggle::loggle(t(x), middles, h = option("h", 0.8), d = option("d", 0.05), lambda = option("lambda", 0.1),
                      refit = FALSE, print.detail = FALSE)
write_scores(function(t) abs(as.matrix(fit$Omega[[t]])))
