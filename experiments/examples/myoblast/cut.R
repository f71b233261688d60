# Cuts the example from the HSMMSingleCell package (Debian: r-bioc-hsmmsinglecell).
#
#   Rscript cut.R FOLDER          the example: 200 genes, to four significant digits
#   Rscript cut.R FOLDER whole    all 47,192 genes, unrounded
arguments <- commandArgs(trailingOnly = TRUE)
folder <- arguments[1]
whole <- identical(arguments[2], "whole")
dir.create(folder, showWarnings = FALSE, recursive = TRUE)

data(HSMM_expr_matrix, HSMM_gene_annotation, HSMM_sample_sheet, package = "HSMMSingleCell")
fpkm <- HSMM_expr_matrix
annotation <- HSMM_gene_annotation[rownames(fpkm), ]
cells <- HSMM_sample_sheet[colnames(fpkm), ]
symbols <- as.character(annotation$gene_short_name)
rownames(fpkm) <- symbols

if (!whole) {
  myogenic <- c("MYOD1", "MYF5", "MYOG", "MEF2A", "MEF2C", "MEF2D", "ID1", "ID3", "MYH2", "MYH3", "MYH8", "DES",
                "DMD", "ENO3", "CKM", "ACTA1", "TNNT1", "TNNT2", "TNNC1", "TPM1", "TPM2", "NCAM1", "CDKN1A",
                "CDK1", "CCNB1", "CCNB2", "CCNA2", "PDGFRA", "SPHK1", "ANPEP")
  unique_symbol <- !(symbols %in% symbols[duplicated(symbols)])
  expressed <- unique_symbol & annotation$biotype == "protein_coding" & rowMeans(fpkm > 1) >= 0.25
  variance <- apply(log1p(fpkm[expressed, ]), 1, var)
  chosen <- head(union(myogenic, names(sort(variance, decreasing = TRUE))), 200)
  fpkm <- signif(fpkm[sort(chosen, method = "radix"), ], 4)
}

write.csv(data.frame(gene = rownames(fpkm), fpkm, check.names = FALSE, row.names = NULL),
          file.path(folder, "expression.csv"), quote = whole, row.names = FALSE)
write.csv(data.frame(cell = colnames(fpkm), hours = cells$Hours, medium = cells$Media,
                     pseudotime = signif(cells$Pseudotime, 6), state = cells$State),
          file.path(folder, "cells.csv"), quote = FALSE, row.names = FALSE)
