# The user's object as the core takes it. Nothing sparse is made dense.
#
# Each from_*() returns the matrix, whether its genes are columns, and the tables of its cells and genes.

from_experiment <- function(data, layer) {
  assays <- SummarizedExperiment::assayNames(data)
  if (!is.null(layer) && !layer %in% assays) refuse('`layer` is "', layer, '", but the assays are ', some(assays))
  if (is.null(layer)) layer <- if ("counts" %in% assays) "counts" else 1L
  list(matrix = SummarizedExperiment::assay(data, layer), by_gene = FALSE,
       obs = as.list(SummarizedExperiment::colData(data)), var = as.list(SummarizedExperiment::rowData(data)))
}

# Seurat 5 may keep a layer in parts, such as counts.day1 and counts.day2. Seurat 4 lacks these functions.
seurat5_layer <- function(assay, layer) {
  seurat <- function(name) getExportedValue("SeuratObject", name)
  layers <- seurat("Layers")(assay)
  if (!layer %in% layers) {
    if (!any(startsWith(layers, paste0(layer, ".")))) return(matrix(0, 0, 0))
    assay <- seurat("JoinLayers")(assay, layers = layer, new = layer)
  }
  seurat("LayerData")(assay, layer = layer)
}

from_seurat <- function(data, layer, assay) {
  assays <- SeuratObject::Assays(data)
  if (is.null(assay)) assay <- SeuratObject::DefaultAssay(data)
  if (!assay %in% assays) refuse('`assay` is "', assay, '", but the assays are ', some(assays))
  own <- data[[assay]]
  read <- function(layer) {
    if (inherits(own, "Assay5")) return(seurat5_layer(own, layer))
    tryCatch(SeuratObject::GetAssayData(own, layer),
             error = function(error) refuse('`layer` is "', layer, '": ', conditionMessage(error)))
  }
  matrix <- read(if (is.null(layer)) "counts" else layer)
  if (is.null(layer) && nrow(matrix) == 0) matrix <- read("data")
  if (nrow(matrix) == 0) refuse('`layer` is "', c(layer, "counts")[1], '", which is missing or empty')
  genes <- own[[]]
  genes$highly_variable <- rownames(genes) %in% SeuratObject::VariableFeatures(own)
  list(matrix = matrix, by_gene = FALSE, obs = as.list(data[[]][colnames(matrix), , drop = FALSE]),
       var = as.list(genes[rownames(matrix), , drop = FALSE]))
}

from_frame <- function(data, wanted, by_gene) {
  data <- as.data.frame(data)
  numeric <- vapply(data, function(values) is.numeric(values) || is.logical(values), TRUE)
  named <- names(data) %in% wanted
  matrix <- as.matrix(data[numeric & !named])
  colnames(matrix) <- names(data)[numeric & !named]
  others <- names(data)[!numeric & !named]
  list(matrix = matrix, by_gene = by_gene, obs = if (by_gene) as.list(data),
       warnings = if (length(others) > 0) paste0("Left out the columns that hold no numbers: ", some(others), "."))
}

expression_of <- function(data, options) {
  for (name in c("layer", "assay", "genes_in")) {
    value <- options[[name]]
    if (!is.null(value) && !(is.character(value) && length(value) == 1)) refuse("`", name, "` must be one text")
  }
  if (inherits(data, "Seurat")) return(from_seurat(data, options[["layer"]], options[["assay"]]))
  if (!is.null(options[["assay"]])) refuse("`assay` needs a Seurat object; other assays are chosen by `layer`")
  if (inherits(data, "SummarizedExperiment")) return(from_experiment(data, options[["layer"]]))
  if (!is.null(options[["layer"]])) refuse("`layer` needs a SingleCellExperiment or a Seurat object")
  genes_in <- c(options[["genes_in"]], if (is.data.frame(data)) "columns" else "rows")[1]
  if (!genes_in %in% c("rows", "columns")) refuse('`genes_in` is "', genes_in, '", but must be rows or columns')
  wanted <- c(unlist(Filter(is.character, options[c(column_arguments, "ignore")])), kept_columns(options[["keep"]]))
  if (is.data.frame(data)) return(from_frame(data, wanted, genes_in == "columns"))
  if (length(dim(data)) != 2) {
    refuse("`data` must be a SingleCellExperiment, a Seurat object, a matrix or a data frame, not a ",
           class(data)[1])
  }
  list(matrix = data, by_gene = genes_in == "columns")
}

arrays_of <- function(matrix) {
  if (!is.matrix(matrix)) {
    if (!inherits(matrix, "dgCMatrix")) {
      for (class in c("CsparseMatrix", "generalMatrix", "dMatrix")) matrix <- methods::as(matrix, class)
    }
    return(list(matrix@x, matrix@p, matrix@i))
  }
  if (!is.numeric(matrix) && !is.logical(matrix)) refuse("`data` must hold numbers, not ", typeof(matrix))
  if (is.logical(matrix) || (is.integer(matrix) && anyNA(matrix))) storage.mode(matrix) <- "double"
  list(matrix)
}

named_column <- function(columns, name, argument, place) {
  found <- sum(names(columns) == name)
  if (found > 1) refuse("`", argument, '` names the column "', name, '", but ', place, " has it ", found, " times")
  if (found == 0) {
    refuse("`", argument, '` names "', name, '", which is no column of ', place, "; it has ", some(names(columns)))
  }
  columns[[name]]
}

# A vector or data frame is joined by name where both sides have names, and otherwise by position.
by_cell <- function(values, cells, count, argument) {
  own <- if (!is.data.frame(values)) names(values) else if (is.character(attr(values, "row.names"))) rownames(values)
  if (is.null(own) || is.null(cells) || identical(own, cells)) {
    if (NROW(values) == count) return(values)
    refuse("`", argument, "` has ", NROW(values), " values, but `data` has ", count,
           " cells. Genes are the rows of a matrix and the columns of a data frame, unless `genes_in` says otherwise")
  }
  if (anyDuplicated(own)) refuse("`", argument, "` has a cell's name twice, so it cannot be joined to `data`")
  if (!all(cells %in% own)) refuse("`", argument, "` lacks cells of `data`: ", some(setdiff(cells, own)))
  if (is.data.frame(values)) values[match(cells, own), , drop = FALSE] else values[match(cells, own)]
}

column_arguments <- c("time", "branch", "within", "covariates", "total", "replicate")

# Those in texts such as "type=B,T".
kept_columns <- function(keep) {
  pieces <- unlist(strsplit(as.character(keep), ",", fixed = TRUE))
  trimws(sub("=.*", "", grep("=", pieces, fixed = TRUE, value = TRUE)))
}

# The columns that an argument names or holds.
cell_columns <- function(value, argument, obs, cells, count) {
  if (inherits(value, "DataFrame")) value <- as.data.frame(value, optional = TRUE)
  if (is.character(value) && (length(value) != count || (argument == "covariates" && all(value %in% names(obs))))) {
    return(sapply(value, named_column, columns = obs, argument = argument, place = "the cells' table",
                  simplify = FALSE))
  }
  if (is.data.frame(value)) return(as.list(by_cell(value, cells, count, argument)))
  if (!is.list(value)) value <- structure(list(value), names = argument)
  if (is.null(names(value))) refuse("`", argument, "` is a list, so its items need names")
  lapply(value, by_cell, cells, count, argument)
}

# The first columns that may tell samples apart, for the checks of meaning.
label_columns <- function(obs, count) {
  holds_labels <- function(values) {
    (is.factor(values) || is.character(values) || is.integer(values)) && length(values) == count &&
      length(unique(values)) %in% 2:min(count / 2, 1000)
  }
  found <- Filter(holds_labels, obs)
  found[seq_len(min(length(found), 20))]
}

gene_names_of <- function(given, own, count, var) {
  if (is.null(given)) return(if (is.null(own)) sprintf("gene%d", seq_len(count)) else own)
  if (length(given) == 1) return(named_column(var, given, "gene_names", "the genes' table"))
  if (length(given) != count) refuse("`gene_names` has ", length(given), " names, but `data` has ", count, " genes")
  given
}

# Runs infer or fit.
call_with_data <- function(command, data, options, progress) {
  keep <- options[["keep"]]
  if (!is.null(names(keep))) {
    options[["keep"]] <- paste0(rep(names(keep), lengths(keep)), "=", unlist(lapply(keep, as.character)))
  }
  source <- expression_of(data, options)
  ignored <- options[["ignore"]]
  if (is.data.frame(data)) options[["ignore"]] <- setdiff(options[["ignore"]], names(data))
  matrix <- source$matrix
  sides <- if (source$by_gene) c(cells = 1, genes = 2) else c(cells = 2, genes = 1)
  cells <- dimnames(matrix)[[sides["cells"]]]
  count <- dim(matrix)[sides["cells"]]
  obs <- source$obs
  if (!is.null(options[["cells"]])) {
    extra <- as.list(by_cell(as.data.frame(options[["cells"]], optional = TRUE), cells, count, "cells"))
    obs <- c(extra, obs[setdiff(names(obs), names(extra))])
  }
  genes <- gene_names_of(options[["gene_names"]], dimnames(matrix)[[sides["genes"]]], dim(matrix)[sides["genes"]],
                         source$var)
  labels <- list(genes = genes, cells = if (is.null(cells)) sprintf("cell%d", seq_len(count)) else cells)
  columns <- label_columns(as.list(obs)[setdiff(names(obs), c(ignored, genes, ""))], count)
  for (name in kept_columns(options[["keep"]])) columns[[name]] <- named_column(obs, name, "keep", "the cells' table")
  for (argument in column_arguments) {
    if (length(options[[argument]]) == 0) next
    own <- cell_columns(options[[argument]], argument, obs, cells, count)
    if (argument == "time" && is.ordered(own[[1]])) labels$times <- levels(own[[1]])
    options[[argument]] <- names(own)
    columns[names(own)] <- own
  }
  labels$categories <- as.character(names(Filter(is.factor, columns)))
  for (name in intersect(c("Type", "feature_types"), names(source$var))) labels$types <- source$var[[name]]
  if (!is.null(options[["genes_column"]])) {
    labels$marks <- named_column(source$var, options[["genes_column"]], "genes_column", "the genes' table")
  }
  parts <- lapply(list(names = labels, cells = columns), function(part) Map(as_column, part, names(part)))
  if (!is.null(options[["lambda_table"]])) parts$lambda_table <- as_table(options[["lambda_table"]], "lambda_table")
  options[c("layer", "assay", "genes_in", "cells", "gene_names", "lambda_table")] <- NULL
  request <- list(parts = parts, arrays = arrays_of(matrix), by_gene = source$by_gene, warnings = source$warnings)
  call_core(command, options, request, progress)
}
