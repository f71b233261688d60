# The network at several times, with each gene in one place, as the pages draw it.

idle_colour <- "#dde2e6"

edge_colour <- function(weight) ifelse(weight < 0, "#d55e00", "#0072b2")

edge_width <- function(weight) 0.75 + 4 * pmin(abs(weight), 1)

# A row for each gene of these pairs, with its place, its colour and the name of that colour.
placed_genes <- function(pairs, modules) {
  placed <- call_core("place", list(), list(parts = list(edges = as_table(pairs, "edges"))))
  genes <- placed$places
  last <- length(placed$colours) - 1
  genes$module <- pmin(c(modules$module, 0)[match(genes$gene, modules$gene, length(modules$gene) + 1)], last)
  genes$colour <- placed$colours[genes$module + 1]
  genes$key <- c("no module", paste("module", seq_len(last - 1)), "other modules")[genes$module + 1]
  genes
}

draw_network <- function(edges, genes, title) {
  graphics::plot.new()
  graphics::title(title)
  if (nrow(genes) == 0) return(graphics::text(0.5, 0.5, "No edges"))
  from <- genes[match(edges$gene1, genes$gene), ]
  to <- genes[match(edges$gene2, genes$gene), ]
  if (nrow(edges) > 0) {
    graphics::segments(from$x, from$y, to$x, to$y, col = edge_colour(edges$weight), lwd = edge_width(edges$weight))
  }
  joined <- genes$gene %in% c(edges$gene1, edges$gene2)
  graphics::points(genes$x, genes$y, pch = 19, col = ifelse(joined, genes$colour, idle_colour))
  graphics::text(genes$x, genes$y, genes$gene, col = ifelse(joined, "#1a1a1a", "#98a2ab"), cex = 0.6, pos = 3,
                 offset = 0.35, xpd = NA)
}

# Below all panels.
draw_legend <- function(genes, title) {
  weights <- c(0.2, 0.8, -0.2, -0.8)
  keys <- unique(genes[order(genes$module), c("key", "colour")])
  dots <- nrow(keys) + 1
  graphics::legend(graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(0, "ndc"), xjust = 0.5, yjust = 0, xpd = NA,
                   legend = c(paste("weight", weights), keys$key, "no edge then"), title = title, bty = "n", cex = 0.75,
                   col = c(edge_colour(weights), keys$colour, idle_colour), ncol = ceiling((4 + dots) / 3),
                   lwd = c(edge_width(weights), rep(NA, dots)), pch = c(rep(NA, 4), rep(19, dots)))
}

plot.tvnet_network <- function(x, time = x$times$time, pairs = 40, ...) {
  if (!is.numeric(pairs) || !isTRUE(pairs >= 1)) refuse("`pairs` must be a number, 1 or more")
  by_time <- lapply(as.character(time), edges_at, x = x)
  listed <- unique(x$edges[as.character(x$edges$time) %in% as.character(time), c("gene1", "gene2")])
  shown <- utils::head(listed, pairs)
  genes <- placed_genes(shown, x[["genes"]])
  before <- graphics::par(mfrow = rev(grDevices::n2mfrow(length(time))), mar = c(0, 0, 1.5, 0), oma = c(4, 0, 0, 0))
  on.exit(graphics::par(before))
  for (i in seq_along(time)) draw_network(merge(by_time[[i]], shown), genes, as.character(time[i]))
  draw_legend(genes, sprintf("The first %d of %d pairs", nrow(shown), nrow(listed)))
  invisible(x)
}
