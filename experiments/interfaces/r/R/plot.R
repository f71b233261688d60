# The network at several times, with each gene in one place.

edge_colours <- c(positive = "#0072b2", negative = "#d55e00")

# Depth first, so that on a circle the genes of a component stand together.
genes_in_order <- function(pairs) {
  genes <- character()
  waiting <- c(rbind(pairs$gene1, pairs$gene2))
  while (length(waiting) > 0) {
    gene <- waiting[1]
    genes <- c(genes, gene)
    waiting <- setdiff(c(pairs$gene2[pairs$gene1 == gene], pairs$gene1[pairs$gene2 == gene], waiting), genes)
  }
  genes
}

draw_network <- function(edges, genes, largest, title) {
  graphics::plot.new()
  graphics::plot.window(c(-1.5, 1.5), c(-1.5, 1.5), asp = 1)
  graphics::title(title)
  if (length(genes) == 0) return(graphics::text(0, 0, "No edges"))
  places <- exp(2i * pi * (seq_along(genes) - 1) / length(genes))
  along <- seq(0, 1, length.out = 30)
  for (row in seq_len(nrow(edges))) {
    ends <- places[match(c(edges$gene1[row], edges$gene2[row]), genes)]
    curve <- (1 - along)^2 * ends[1] + along * (1 - along) * 0.6 * sum(ends) + along^2 * ends[2]
    graphics::lines(curve, col = edge_colours[1 + (edges$weight[row] < 0)],
                    lwd = 0.5 + 3 * abs(edges$weight[row]) / largest)
  }
  colours <- ifelse(genes %in% c(edges$gene1, edges$gene2), "#222222", "#aaaaaa")
  graphics::points(places, pch = 20, col = colours)
  for (i in seq_along(genes)) {
    left <- Re(places[i]) < 0
    graphics::text(1.06 * Re(places[i]), 1.06 * Im(places[i]), genes[i], col = colours[i], cex = 0.6,
                   adj = c(left, 0.5), srt = Arg(places[i]) * 180 / pi + 180 * left)
  }
}

plot.tvnet_network <- function(x, time = x$times$time, pairs = 40, ...) {
  if (!is.numeric(pairs) || !isTRUE(pairs >= 1)) refuse("`pairs` must be a number, 1 or more")
  by_time <- lapply(as.character(time), edges_at, x = x)
  asked <- x$edges[as.character(x$edges$time) %in% as.character(time), ]
  listed <- unique(asked[c("gene1", "gene2")])
  shown <- utils::head(listed, pairs)
  before <- graphics::par(mfrow = rev(grDevices::n2mfrow(length(time))), mar = c(0, 0, 1.5, 0), oma = c(2, 0, 0, 0))
  on.exit(graphics::par(before))
  for (i in seq_along(time)) {
    draw_network(merge(by_time[[i]], shown), genes_in_order(shown), max(abs(asked$weight), 1e-12),
                 as.character(time[i]))
  }
  graphics::mtext(sprintf("%d of %d pairs; width shows the absolute weight", nrow(shown), nrow(listed)),
                  side = 1, line = 0.5, outer = TRUE, adj = 0.02, cex = 0.8)
  graphics::mtext(names(edge_colours), side = 1, line = 0.5, outer = TRUE, at = c(0.8, 0.92), col = edge_colours,
                  cex = 0.8)
  invisible(x)
}
