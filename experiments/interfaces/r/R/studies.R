# Studies. Only the program runs them, so these functions start it. Their help pages are in man/.

flags <- function(options) {
  if (!all(nzchar(names(options)))) refuse("the arguments in `...` must have names")
  options <- Filter(function(value) !is.null(value) && !isFALSE(value), options)
  as.character(Map(function(name, value) {
    flag <- paste0("--", chartr("_", "-", name))
    if (isTRUE(value)) return(flag)
    text <- vapply(value, format, "", digits = 15, scientific = FALSE, decimal.mark = ".")
    keys <- if (name == "tolerance" && !is.null(names(value))) sub("(.)$", "\\1=", names(value))
    paste0(flag, "=", paste0(keys, text, collapse = ","))
  }, names(options), options))
}

# The program's first question is the script of its workers.
serve_replay <- function(questions, answers, functions) {
  length <- readBin(questions, "integer", size = 4, endian = "little")
  if (length(length) == 0) return()
  serve <- eval(parse(text = rawToChar(readBin(questions, "raw", length)), keep.source = FALSE), baseenv())
  writeBin(0L, answers)
  flush(answers)
  state <- globalenv()$.Random.seed
  on.exit(if (!is.null(state)) assign(".Random.seed", state, globalenv()))
  serve(questions, answers, functions)
}

# Whether the program succeeded, and its output. With `own`, this process calls the R functions.
start <- function(command, place, options, own = NULL) {
  scratch <- tempfile()
  dir.create(scratch)
  at <- function(name) file.path(scratch, name)
  if (!is.null(own)) close(fifo(at("questions"), "w+"))
  settings <- c(TVNET_RSCRIPT = file.path(R.home("bin"), "Rscript"), TVNET_CALLER = if (is.null(own)) "R" else "R 3",
                R_TESTS = "")
  line <- c(paste0(names(settings), "=", shQuote(settings)),
            shQuote(c(program(), command, flags(options), "--", path.expand(place))),
            paste0(c("3>", ">", "2>"), shQuote(at(c("questions", "output", "errors")))))
  file.create(at(c("output", "errors")))
  # The end of its input interrupts the program, which then stores what is finished. Closing waits for that.
  answers <- pipe(paste("trap : INT;", paste(line, collapse = " "), "; echo $? >", shQuote(at("status"))), "wb")
  on.exit({
    close(answers)
    unlink(scratch, TRUE)
  })
  if (!is.null(own)) {
    questions <- file(at("questions"), "rb", raw = TRUE)
    on.exit(close(questions), add = TRUE, after = FALSE)
    serve_replay(questions, answers, own)
  }
  errors <- file(at("errors"), "r", blocking = FALSE)
  on.exit(close(errors), add = TRUE, after = FALSE)
  error <- NULL
  repeat {
    ended <- isTRUE(file.size(at("status")) > 0)
    for (said in readLines(errors, warn = FALSE)) {
      if (is.null(error) && !startsWith(said, "tvnet: ")) message(said) else error <- c(error, said)
    }
    if (ended) break
    Sys.sleep(0.02)
  }
  status <- readLines(at("status"))
  if (!is.null(error) || !status %in% 0:1) {
    text <- if (is.null(error)) paste("the program ended with status", status) else paste(error, collapse = "\n")
    text <- sub("^.*\\.study/\\w+/study.toml, line \\d+", "`study`", sub("^tvnet: ", "", text), perl = TRUE)
    stop(errorCondition(text, class = if (status == 2) "tvnet_bad_input"))
  }
  list(passed = status == 0, lines = readLines(at("output"), encoding = "UTF-8"))
}

# A list is saved in the folder under a name of its own, since a run that is refused must change nothing.
with_study_file <- function(study, folder, use) {
  if (is.character(study)) return(use(study, list()))
  is_new <- !dir.exists(folder)
  dir.create(folder, FALSE, TRUE)
  hidden <- file.path(normalizePath(folder, mustWork = TRUE), ".study")
  made <- character()
  on.exit({
    unlink(made, TRUE)
    for (empty in c(hidden, if (is_new) folder)) {
      if (length(dir(empty, all.files = TRUE, no.. = TRUE)) == 0) unlink(empty, TRUE)
    }
  })
  own <- file.path(hidden, substr(hash_of(study_text(study, file.path(hidden, "NAME", "study.toml"))$lines), 1, 12))
  was_there <- dir.exists(own)
  functions <- write_study(study, file.path(own, "study.toml"))
  result <- withCallingHandlers(use(file.path(own, "study.toml"), functions),
                                tvnet_bad_input = function(error) made <<- own[!was_there])
  made <- setdiff(dir(hidden, full.names = TRUE), own)
  result
}

run <- function(study, out = NULL, ..., threads = NULL) {
  options <- list(...)
  if (is.null(out) && is.list(study)) {
    out <- file.path("results", gsub("^\\.|[^[:alnum:]._-]", "_", c(study[["name"]], "study")[1]))
  }
  stores <- !isTRUE(options[["dry_run"]]) && is.null(options[["replay"]])
  scratch <- tempfile()
  on.exit(unlink(scratch, TRUE))
  outcome <- with_study_file(study, if (stores) out else scratch, function(file, functions) {
    start("run", file, c(options, list(out = if (!is.null(out)) path.expand(out), threads = threads)),
          if (!is.null(options[["replay"]])) functions)
  })
  writeLines(outcome$lines)
  if (!outcome$passed) warning("Some fits failed, or the check did; see the output above.", call. = FALSE)
  folder <- dirname(sub("^Report:  ", "", grep("^Report:  ", outcome$lines, value = TRUE)))
  invisible(if (stores && length(dir(folder, "\\.csv$")) > 0) read_results(folder[1]) else list())
}

check <- function(folder, ...) {
  outcome <- start("check", folder, list(...))
  writeLines(outcome$lines)
  invisible(outcome$passed)
}

read_estimates <- function(folder, scenario = 1, repetition = 1) {
  scratch <- tempfile()
  on.exit(unlink(scratch, TRUE))
  start("simulate", folder, list(scenario = scenario, repetition = repetition, out = scratch))
  read_results(scratch)
}
