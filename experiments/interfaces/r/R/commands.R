# The commands of the command line, as functions. Their help pages are in man/.

infer <- function(data, time = NULL, ..., covariates = NULL, layer = NULL, cells = NULL, fdr = 0.1,
                  controls = NULL, seed = 1, threads = NULL, progress = interactive()) {
  options <- list(..., time = time, covariates = covariates, layer = layer, cells = cells, fdr = fdr,
                  controls = controls, seed = seed, threads = threads)
  new_network(call_with_data("infer", data, options, progress), "tvnet_inference")
}

fit <- function(data, time = NULL, ..., covariates = NULL, layer = NULL, cells = NULL, targets = NULL,
                save_draws = FALSE, seed = 1, threads = NULL, progress = interactive()) {
  options <- list(..., time = time, covariates = covariates, layer = layer, cells = cells, targets = targets,
                  save_draws = save_draws, seed = seed, threads = threads)
  new_network(call_with_data("fit", data, options, progress), "tvnet_fit")
}

generate <- function(generator = "four-type", ..., seed = 1, repetition = 1) {
  tables <- call_core("generate", list(..., generator = generator, seed = seed, repetition = repetition))
  by_name <- function(frame) structure(frame[-1], row.names = frame$cell)
  list(data = by_name(tables$data), cells = by_name(tables$cells), truth = tables$truth, modules = tables$modules,
       nodes = tables$nodes, dropout = tables$dropout)
}

score <- function(edges, reference, ..., column = NULL) {
  if (inherits(edges, "tvnet_network")) edges <- edges$edges
  parts <- list(edges = as_table(edges, "edges"))
  if (is.list(reference) && is.data.frame(reference[["truth"]])) {
    parts$names <- list(genes = as.character(setdiff(names(reference$data), "time")),
                        times = as.double(unique(reference$data$time)))
    reference <- reference$truth
  }
  parts$reference <- as_table(reference, "reference")
  unlist(call_core("score", list(..., column = column), list(parts = parts))$scores)
}
