# What infer and fit return.

new_network <- function(answer, class) {
  answer$chosen <- structure(answer$chosen$value, names = answer$chosen$name)
  structure(answer[!names(answer) %in% c("page", "report")], page = answer$page, report = answer$report,
            class = c(class, "tvnet_network"))
}

check_network <- function(x) {
  if (!inherits(x, "tvnet_network")) refuse("`x` must be a result of infer() or fit(), not a ", class(x)[1])
}

edges_at <- function(x, time) {
  known <- as.character(x$times$time)
  if (length(time) != 1 || !as.character(time) %in% known) {
    refuse("`time` is ", some(time), ", but must be one of ", some(known))
  }
  x$edges[as.character(x$edges$time) == as.character(time), ]
}

print.tvnet_network <- function(x, ...) {
  cat(sprintf("tvnet: %d genes, %d cells, %d times\n", length(x$gene_names), sum(x$times$cells), nrow(x$times)))
  writeLines(strwrap(x$findings, exdent = 2))
  cat("Tables:", paste0("$", names(Filter(is.data.frame, unclass(x)))), "\n")
  invisible(x)
}

summary.tvnet_network <- function(object, ...) {
  times <- object$times
  times$edges <- tabulate(match(object$edges$time, times$time), nrow(times))
  if (!is.null(object$changes)) times$changes <- tabulate(match(object$changes$to, times$time), nrow(times))
  structure(list(sentences = c(object$findings, object$notes, object$warnings), times = times,
                 edges = utils::head(object$edges)), class = "summary.tvnet_network")
}

print.summary.tvnet_network <- function(x, ...) {
  writeLines(c(strwrap(x$sentences, exdent = 2), ""))
  print(x$times, row.names = FALSE)
  if (nrow(x$edges) > 0) {
    cat("\nThe first edges:\n")
    print(x$edges, row.names = FALSE, digits = 3)
  }
  invisible(x)
}

to_igraph <- function(x, time) {
  check_network(x)
  edges <- edges_at(x, time)
  edges$time <- NULL
  # igraph's layouts, paths and communities take the attribute weight, and refuse a negative one.
  edges$sign <- sign(edges$weight)
  edges$weight <- abs(edges$weight)
  genes <- unique(c(rbind(x$edges$gene1, x$edges$gene2)))
  igraph::graph_from_data_frame(edges, directed = FALSE, vertices = data.frame(name = genes))
}

add_scores <- function(x, object, key = "tvnet") {
  check_network(x)
  if (is.null(x$cell_scores)) refuse("`x` has no modules; infer() finds them")
  is_seurat <- inherits(object, "Seurat")
  if (!is_seurat && !inherits(object, "SummarizedExperiment")) {
    refuse("`object` must be a SingleCellExperiment or a Seurat object, not a ", class(object)[1])
  }
  cells <- if (is.null(colnames(object))) sprintf("cell%d", seq_len(ncol(object))) else colnames(object)
  rows <- match(cells, x$cell_scores$cell)
  for (name in setdiff(names(x$cell_scores), c("cell", "time"))) {
    object[[paste(key, name, sep = "_")]] <- x$cell_scores[[name]][rows]
  }
  object
}

write_page <- function(x, name, path) {
  check_network(x)
  writeLines(attr(x, name), path, sep = "", useBytes = TRUE)
  invisible(path)
}

write_html <- function(x, path) write_page(x, "page", path)

write_report <- function(x, path) write_page(x, "report", path)
