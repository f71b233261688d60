# Writes proc_reference.txt: made-up scores, and what pROC makes of them. Run it in this folder.
# A case is six lines: n; scores; labels; AUC, average precision and three partial AUCs;
# the ROC curve; the precision-recall curve.
set.seed(1)
grid <- 0:100 / 100
lines <- character()
for (case in list(c(n = 30, digits = 0), c(n = 250, digits = 1), c(n = 250, digits = 4))) {
  label <- rep(c(1, 0, 0, 0, 0), length.out = case["n"])
  score <- round(rnorm(case["n"], label), case["digits"])
  curve <- pROC::roc(label, score, levels = 0:1, direction = "<")
  at <- pROC::coords(curve, "all", ret = c("fpr", "recall", "precision"))
  at <- at[rev(seq_len(nrow(at))), ]
  at$fpr <- round(at$fpr, 12)
  ap <- sum(diff(at$recall) * at$precision[-1])
  roc <- approx(at$fpr, at$recall, grid, ties = "ordered")$y
  pr <- sapply(grid, function(recall) at$precision[which(at$recall > 0 & at$recall >= recall - 1e-12)[1]])
  partial <- sapply(c(0.013, 0.1, 0.5), function(fpr) {
    pROC::auc(curve, partial.auc = c(1, 1 - fpr), partial.auc.correct = TRUE, allow.invalid.partial.auc.correct = TRUE)
  })
  rows <- list(case["n"], score, label, c(pROC::auc(curve), ap, partial), round(roc, 7), round(pr, 7))
  lines <- c(lines, sapply(rows, paste, collapse = " "))
}
writeLines(lines, "proc_reference.txt")
