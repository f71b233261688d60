# Reads what the command line wrote.

name_columns <- c("gene", "gene1", "gene2", "Gene1", "Gene2", "target", "predictor", "neighbour", "method", "versus")

read_table <- function(file) {
  header <- readLines(file, 1)
  frame <- utils::read.csv(file, sep = if (grepl("\t", header) && !grepl(",", header)) "\t" else ",",
                           colClasses = "character", na.strings = character(), check.names = FALSE,
                           encoding = "UTF-8")
  for (name in names(frame)) {
    # The command line puts an apostrophe before text that a spreadsheet would run as a formula.
    text <- sub("^'(?='*[-+=@\t\r])", "", frame[[name]], perl = TRUE)
    # Only the predictor of a parameter other than rho is missing. Elsewhere NA is a name.
    if (name == "predictor" && "parameter" %in% names(frame)) text[frame$parameter != "rho"] <- NA
    frame[[name]] <- if (name %in% name_columns) text else utils::type.convert(text, as.is = TRUE)
  }
  frame
}

read_results <- function(folder) {
  if (!is.character(folder) || !isTRUE(dir.exists(folder))) refuse("`folder` is ", some(folder), ", which is no folder")
  files <- unlist(lapply(c("", "network/", "draws/"), function(part) {
    sprintf("%s%s", part, list.files(file.path(folder, part), "\\.csv$"))
  }))
  if (length(files) == 0) refuse("`folder` is ", some(folder), ", which holds no tables")
  structure(lapply(file.path(folder, files), read_table), names = sub("\\.csv$", "", files))
}
