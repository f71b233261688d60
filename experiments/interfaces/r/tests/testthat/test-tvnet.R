# Counts in shuffled cells. A and B are tied at all times, and C and D on the last day only.
set.seed(1)
cells <- data.frame(day = sample(rep(c("day 2", "day 10", "day 30"), 160)), batch = sample(c("x", "y"), 480, TRUE),
                    row.names = paste0("c", 1:480))
noise <- matrix(rnorm(30 * 480), 30, dimnames = list(c(LETTERS[1:5], "\u03b2", paste0("g", 1:24)), rownames(cells)))
noise["B", ] <- 0.8 * noise["A", ] + 0.6 * noise["B", ]
noise["D", ] <- ifelse(cells$day == "day 30", -0.9 * noise["C", ] + 0.4 * noise["D", ], noise["D", ])
counts <- array(rpois(length(noise), exp(1.5 + 0.6 * noise)), dim(noise), dimnames(noise))

quick <- function(...) infer(..., controls = FALSE, burn_in = 10, draws = 40, threads = 1)
result <- quick(counts, "day", cells = cells, covariates = "batch")
expect_same <- function(...) expect_identical(quick(...)$edges, result$edges)

test_that("the planted edges are found", {
  expect_true(all(c("A B", "C D") %in% paste(result$edges$gene1, result$edges$gene2)))
  expect_identical(vapply(result$changes[1, c("gene1", "change", "to")], as.character, "", USE.NAMES = FALSE),
                   c("C", "on", "day 30"))
  expect_identical(levels(result$edges$time), c("day 2", "day 10", "day 30"))
  expect_identical(result$gene_names, rownames(counts))
})

test_that("matrices and data frames give the same edges", {
  sparse <- Matrix::Matrix(counts, sparse = TRUE)
  for (data in list(counts + 0, sparse, methods::as(sparse, "TsparseMatrix"))) {
    expect_same(data, cells$day, covariates = cells["batch"])
  }
  expect_same(Matrix::t(sparse), "day", cells = cells[480:1, ], covariates = "batch", genes_in = "columns")
  expect_same(as.data.frame(counts), "day", cells = cells, covariates = "batch", genes_in = "rows")
  expect_warning(expect_same(cbind(cells, t(counts), kind = "cell"), "day", covariates = "batch"), '"kind"')
  expect_same(cbind(cells, t(counts), kind = "cell", size = 1:480), "day", covariates = "batch", ignore = c("kind", "size"))
})

test_that("a SingleCellExperiment gives its counts, or the assay that is named", {
  skip_if_not_installed("SingleCellExperiment")
  sce <- SingleCellExperiment::SingleCellExperiment(list(other = noise, counts = counts), colData = cells,
                                                    rowData = data.frame(marked = 1:30 <= 5))
  expect_same(sce, "day", covariates = "batch")
  expect_same(sce, "day", covariates = SummarizedExperiment::colData(sce)[480:1, "batch", drop = FALSE])
  expect_same(sce, sce$day, covariates = sce$batch)
  expect_identical(quick(sce, "day", layer = "other")$edges, quick(noise, cells$day)$edges)
  expect_identical(quick(sce, "day", genes_column = "marked")$gene_names, LETTERS[1:5])
  expect_error(infer(sce, "day", layer = "spliced"), '`layer` is "spliced"')
})

test_that("a Seurat object gives its counts and its variable genes", {
  skip_if_not_installed("SeuratObject")
  seurat <- SeuratObject::CreateSeuratObject(Matrix::Matrix(counts, sparse = TRUE), meta.data = cells)
  expect_same(seurat, "day", covariates = "batch")
  SeuratObject::VariableFeatures(seurat) <- LETTERS[1:5]
  expect_identical(quick(seurat, "day", genes_column = "highly_variable")$gene_names, LETTERS[1:5])
  expect_error(infer(seurat, "day", assay = "ADT"), '`assay` is "ADT"')
  expect_error(infer(seurat, "day", layer = "spliced"), '`layer` is "spliced"')
})

test_that("the split layers of Seurat 5 are joined", {
  skip_if_not_installed("SeuratObject", "5.0.0")
  seurat <- SeuratObject::CreateSeuratObject(Matrix::Matrix(counts, sparse = TRUE), meta.data = cells)
  seurat[["RNA"]] <- split(seurat[["RNA"]], seurat$batch)
  expect_same(seurat, "day", covariates = "batch")
  expect_identical(sum(quick(seurat, "day", layer = "counts.x")$times$cells), sum(cells$batch == "x"))
})

test_that("the package carries the program, unless a variable names another", {
  before <- Sys.getenv("TVNET_PROGRAM")
  on.exit(Sys.setenv(TVNET_PROGRAM = before))
  Sys.setenv(TVNET_PROGRAM = "")
  expect_match(system2(tvnet:::program(), "--version", stdout = TRUE), format(packageVersion("tvnet")), all = FALSE)
  Sys.setenv(TVNET_PROGRAM = tempdir())
  expect_error(tvnet:::program(), "unset TVNET_PROGRAM")
})

test_that("an ordered factor keeps its order", {
  time <- ordered(ifelse(cells$day == "day 2", "stem", "glia"), c("stem", "glia"))
  expect_identical(as.character(quick(counts, time)$times$time), c("stem", "glia"))
})

test_that("a result prints, sums up, draws and saves its page", {
  expect_output(print(result), "30 genes, 480 cells, 3 times")
  expect_identical(summary(result)$times$edges, as.vector(table(result$edges$time)))
  expect_output(print(summary(result)), "The first edges")
  file <- tempfile()
  grDevices::pdf(file, compress = FALSE, useKerning = FALSE)
  plot(result, pairs = 2)
  grDevices::dev.off()
  expect_true(any(grepl("(day 30)", readLines(file, warn = FALSE), fixed = TRUE, useBytes = TRUE)))
  expect_match(readLines(write_html(result, file), warn = FALSE), "day 30", all = FALSE)
})

test_that("a graph has the edges of its time", {
  skip_if_not_installed("igraph")
  expect_identical(to_igraph(result, "day 30")["C", "D", attr = "sign"], -1)
  expect_identical(to_igraph(result, "day 2")["C", "D"], 0)
  expect_error(to_igraph(result, 3), '`time` is "3"')
})

test_that("planted modules are found, with R's own igraph loaded", {
  skip_if_not_installed("igraph")
  simulated <- generate("rewiring", nodes = 30, modules = 2, persistent_edges = 0, switching_edges = 0)
  genes <- subset(quick(simulated$data, "time")$genes, time == 1)
  expect_equal(igraph::compare(genes$module + 1, simulated$modules$module + 1, "adjusted.rand"), 1)
})

test_that("noise gives an empty result that still works", {
  empty <- infer(noise[-(1:4), ], cells$day, threads = 1)
  expect_identical(c(nrow(empty$edges), nrow(empty$changes)), c(0L, 0L))
  expect_output(print(summary(empty)), "network is\\s+empty")
  grDevices::pdf(NULL)
  expect_silent(plot(empty))
  grDevices::dev.off()
})

test_that("posterior opens the draws, and finds the table's values in them", {
  skip_if_not_installed("posterior")
  fitted <- fit(noise, cells$day, targets = "A", screen = 2, chains = 2, draws = 1000, save_draws = TRUE, threads = 1)
  draws <- posterior::as_draws_df(fitted$draws$A)
  own <- posterior::extract_variable_matrix(draws, "b[2,B]")
  row <- subset(fitted$coefficients, predictor == "B" & time == "day 10")
  expect_identical(dim(own), c(1000L, 2L))
  expect_equal(c(median(own), posterior::rhat(own)), c(row$median, row$rhat), tolerance = 1e-5)
})

test_that("the truth scores 1 against itself, and a half of it finds a half", {
  simulated <- generate("rewiring", time_points = 2, switching_edges = 0, group_sizes = c(5, 7))
  expect_identical(dim(simulated$data), c(12L, 41L))
  expect_identical(score(simulated$truth, simulated)[["auroc"]], 1)
  expect_equal(score(simulated$truth[c(TRUE, FALSE), ], simulated)[["auroc"]], 0.75)
})

test_that("bad input is an error that names the argument", {
  refused <- function(message, ...) expect_error(infer(...), message, fixed = TRUE)
  refused('`time` names "dya"', counts, "dya", cells = cells)
  refused("`genes_in`", t(counts), seq_len(480))
  refused("with `order`", counts, "batch", cells = cells)
  refused("`cells` lacks cells", counts, "day", cells = cells[1:5, ])
  refused("`fdr` is 2", counts, fdr = 2)
  refused("`controls` must not be NA", counts, controls = NA)
  refused("`bins` must be a vector", counts, bins = list(1))
  refused('did you mean "burn_in"', counts, burnin = 5)
  refused("must have names", counts, NULL, 5)
  refused("`data` must be", "data.h5ad")
  refused("`data` must hold numbers", matrix("a", 2, 2))
  refused('`missing="zero"`', replace(counts, 1, NA))
  expect_error(score(cells, cells), "`edges` needs the columns gene1 and gene2")
  expect_error(read_results(tempfile()), "`folder` is")
})
