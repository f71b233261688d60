# Calls a user's R functions for tvnet, one after another. worker_message.hpp describes the messages.
# The value is the function `serve`, and nothing is left among the user's variables.
local({
  kinds <- c(number = 0L, count = 1L, label = 2L, ordered = 3L)
  integers <- function(from, count) readBin(from, "integer", count, size = 4, endian = "little")

  unpack <- function(questions) {
    head <- integers(questions, 2)
    sizes <- matrix(integers(questions, 3 * head[1]), 3)
    texts <- readBin(readBin(questions, "raw", head[2]), "character", sum(sizes[2, ] + 2))
    Encoding(texts) <- "UTF-8"
    at <- cumsum(c(1, sizes[2, ] + 2))[seq_len(head[1])]
    columns <- lapply(seq_len(head[1]), function(i) {
      values <- readBin(questions, "double", sizes[3, i], endian = "little")
      if (sizes[1, i] == kinds[["label"]]) texts[at[i] + 2 + values] else values
    })
    split(structure(columns, names = texts[at + 1]), factor(texts[at], unique(texts[at])))
  }

  column <- function(part, name, values) {
    if (is.numeric(values) || is.logical(values)) {
      return(list(kind = kinds[["number"]], texts = c(part, name), values = as.double(values)))
    }
    kind <- kinds[[if (is.ordered(values)) "ordered" else "label"]]
    labels <- if (is.factor(values)) levels(droplevels(values)) else unique(as.character(values[!is.na(values)]))
    list(kind = kind, texts = c(part, name, labels), values = match(as.character(values), labels, 0) - 1)
  }

  pack <- function(columns) {
    each <- function(field) lapply(columns, `[[`, field)
    text <- writeBin(enc2utf8(as.character(unlist(each("texts")))), raw(), useBytes = TRUE)
    sizes <- rbind(as.integer(each("kind")), lengths(each("texts")) - 2L, lengths(each("values")))
    numbers <- as.double(unlist(each("values")))
    bytes <- 8 + 4 * length(sizes) + length(text) + 8 * length(numbers)
    list(as.integer(c(min(bytes, 2^31 - 1), length(columns), length(text), sizes)), text, numbers)
  }

  named_items <- function(value) {
    has_items <- if (is.list(value)) !is.data.frame(value) else !is.null(names(value)) && length(value) > 1
    if (!has_items) return(structure(list(value), names = ""))
    given <- if (is.null(names(value))) character(length(value)) else names(value)
    structure(as.list(value), names = ifelse(nzchar(given), given, seq_along(value)))
  }

  item_columns <- function(item, name) {
    if (is.data.frame(item) && length(item) > 0) return(Map(column, paste("frame", name), names(item), item))
    if (inherits(item, "Matrix") || is.data.frame(item)) item <- as.matrix(item)
    if (is.null(item) || !is.atomic(item)) return(list())
    shape <- if (is.null(dim(item))) length(item)[length(item) != 1] else dim(item)
    names <- if (length(shape) > 1) utils::tail(dimnames(item), 2)
    parts <- list(shape = shape, values = if (length(shape) > 1) c(aperm(item)) else item,
                  rows = names[[1]], columns = names[[2]])
    parts <- Filter(Negate(is.null), parts)
    Map(column, paste("array", name), names(parts), parts)
  }

  arguments <- function(fun, parts) {
    named <- list()
    for (part in grep("^(parameter|offer) ", names(parts), value = TRUE)) {
      values <- parts[[part]]
      if (startsWith(part, "offer")) values <- values[names(values) %in% names(formals(fun))]
      named[names(values)] <- if (endsWith(part, "flag")) lapply(values, as.logical) else values
    }
    named
  }

  # The call names its data frames, so that an error or a debugger does not print them.
  call <- function(fun, parts) {
    frames <- lapply(parts[startsWith(names(parts), "frame ")], list2DF)
    names(frames) <- sub("frame ", "", names(frames))
    name <- make.names(parts$call[["function"]][2])
    if (name %in% names(frames)) name <- "fun"
    scope <- list2env(c(frames, structure(list(fun), names = name)), parent = globalenv())
    expression <- as.call(c(lapply(c(name, names(frames)), as.name), arguments(fun, parts)))
    set.seed(parts$call$seed, "default", "default", "default")
    cpu <- proc.time()
    start <- Sys.time()
    value <- eval(expression, scope)
    seconds <- c(as.double(Sys.time()) - as.double(start), sum((proc.time() - cpu)[-3], na.rm = TRUE))
    items <- named_items(value)
    c(list(column("outcome", "seconds", seconds)), unlist(Map(item_columns, items, names(items)), FALSE, FALSE))
  }

  loaded <- new.env()
  load <- function(file, name) {
    if (is.null(loaded[[file]])) {
      scope <- list2env(list(tvnet_file = file), parent = globalenv())
      source(file, scope, keep.source = TRUE)
      loaded[[file]] <- scope
    }
    fun <- get0(name, loaded[[file]], "function", inherits = FALSE)
    if (is.null(fun)) stop(basename(file), " has no function ", name, call. = FALSE)
    fun
  }

  # The calls from the user's function down to the error, each with its place in its file.
  trace <- function(calls) {
    lines <- vapply(calls, function(call) {
      place <- attr(call, "srcref")
      paste0(deparse(call, 100, nlines = 1),
             if (!is.null(place)) sprintf(" at %s#%d", utils::getSrcFilename(place), place[1]))
    }, "")
    first <- match("eval(expression, scope)", lines, -1) + 2
    paste(utils::head(lines, -1)[seq_along(lines[-1]) >= first], collapse = "\n")
  }

  guarded <- function(work) {
    said <- character()
    calls <- list()
    note <- function(condition) {
      said <<- utils::head(union(said, conditionMessage(condition)), 10)
      tryInvokeRestart("muffleWarning")
    }
    tryCatch({
      columns <- withCallingHandlers(work(), warning = note, error = function(error) calls <<- sys.calls())
      pack(c(columns, list(column("outcome", "warnings", said))))
    }, error = function(error) {
      pack(list(column("outcome", "error", paste("an error:", conditionMessage(error)[1])),
                column("outcome", "trace", paste0(trace(calls), "\n", as.character(error)[1]))))
    })
  }

  # With `own`, this is the user's process: it has those functions by their files, and errors reach the user.
  serve <- function(questions, answers, own = NULL) {
    while (length(integers(questions, 1)) == 1) {
      parts <- unpack(questions)
      work <- function() {
        place <- parts$call[["function"]]
        fun <- if (is.null(own[[place[1]]])) load(place[1], place[2]) else own[[place[1]]]
        if (is.null(parts$call$seed)) list() else call(fun, parts)
      }
      message <- if (is.null(own)) guarded(work) else pack(work())
      flush(stdout())
      for (piece in message) writeBin(piece, answers, endian = "little")
      flush(answers)
    }
  }

  if (identical(commandArgs(TRUE), "tvnet-worker")) {
    serve(file("/dev/fd/3", "rb", raw = TRUE), file("/dev/fd/4", "wb", raw = TRUE))
  }
  invisible(serve)
})
