# R's values to the core's named vectors, and its named columns to data frames.

refuse <- function(...) stop(..., call. = FALSE)

some <- function(names) {
  if (length(names) == 0) return("none")
  paste0(paste0('"', utils::head(names, 12), '"', collapse = ", "),
         if (length(names) > 12) paste(" and", length(names) - 12, "more"))
}

# Numbers, or else text with "" for what is missing.
as_column <- function(values, name) {
  if (is.list(values) || NCOL(values) != 1) refuse("`", name, "` must be a vector, not a ", class(values)[1])
  if (is.numeric(values) || is.logical(values)) return(as.double(values))
  text <- as.character(values)
  enc2utf8(replace(text, is.na(text), ""))
}

as_table <- function(frame, name) {
  if (!is.data.frame(frame)) refuse("`", name, "` must be a data frame, not a ", class(frame)[1])
  Map(as_column, frame, names(frame))
}

as_option <- function(value, name) {
  if (anyNA(value)) refuse("`", name, "` must not be NA")
  if (is.logical(value) && length(value) == 1) value else as_column(value, name)
}

from_column <- function(values) {
  if (!is.list(values)) return(replace(values, is.nan(values), NA))
  levels <- values[[2]]
  text <- levels[replace(values[[1]] + 1L, values[[1]] < 0, NA)]
  if (values[[3]]) ordered(text, levels) else text
}

# Returns the tables, the draws and the texts in one list. Options that are NULL keep their default.
call_core <- function(command, options, request = list(), progress = FALSE) {
  if (!all(nzchar(names(options)))) refuse("the arguments in `...` must have names")
  if (anyDuplicated(names(options))) refuse("`", names(options)[anyDuplicated(names(options))], "` is given twice")
  options <- Filter(Negate(is.null), options)
  parts <- c(request$parts, list(options = Map(as_option, options, names(options))))
  answer <- .Call(tvnet_call, command, parts, as.list(request$arrays), isTRUE(request$by_gene), isTRUE(progress))
  frames <- function(tables) lapply(tables, function(columns) list2DF(lapply(columns, from_column)))
  texts <- answer[[3]]
  texts$warnings <- c(request$warnings, texts$warnings)
  for (sentence in texts$warnings) warning(sentence, call. = FALSE)
  c(frames(answer[[1]]), if (length(answer[[2]]) > 0) list(draws = frames(answer[[2]])), texts)
}
