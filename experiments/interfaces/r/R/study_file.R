# Writes a list with the keys of an experiment file as that file, with its functions in a folder beside it.

# R has no scalars, so these keys are always arrays. For another of length one, write list("name").
array_keys <- c("command", "covariates", "order", "ignore", "readings")

toml_text <- function(text) {
  codes <- utf8ToInt(enc2utf8(text))
  special <- codes < 32 | codes %in% c(34, 92, 127)
  paste0('"', paste(ifelse(special, sprintf("\\u%04x", codes), intToUtf8(codes, TRUE)), collapse = ""), '"')
}

toml_value <- function(value, key, name_function, is_array = FALSE) {
  if (is.function(value) && key == "function") return(toml_text(name_function(value)))
  if (is.factor(value)) value <- as.character(value)
  if (!(is.list(value) || is.numeric(value) || is.logical(value) || is.character(value)) || !is.null(dim(value))) {
    refuse("`", key, "` in `study` must be numbers, text, TRUE, FALSE or a list, not a ", class(value)[1])
  }
  if (!is.null(names(value)) && (is.list(value) || key %in% c("target_mcse", "parameters"))) {
    return(paste("{", paste(toml_entries(as.list(value), name_function, key), collapse = ", "), "}"))
  }
  if (is.list(value) || length(value) != 1 || is_array) {
    return(paste0("[", paste(vapply(value, toml_value, "", key, name_function), collapse = ", "), "]"))
  }
  if (is.na(value)) refuse("`", key, "` in `study` must not be NA")
  if (is.character(value)) return(toml_text(value))
  tolower(if (is.logical(value)) value else sprintf("%.17g", value))
}

toml_entries <- function(table, name_function, within = "") {
  if (!all(nzchar(names(table)))) refuse("in `study`, a list must name all its items or none")
  table <- table[lengths(table) > 0]
  own <- within %in% c("parameters", "where", "versus")
  vapply(seq_along(table), function(i) {
    key <- names(table)[i]
    paste(toml_text(key), "=", toml_value(table[[i]], key, name_function, !own && key %in% array_keys))
  }, "")
}

hash_of <- function(value) {
  file <- tempfile()
  on.exit(unlink(file))
  # The first bytes name the version of R.
  writeBin(serialize(value, NULL, version = 2)[-(1:14)], file)
  unname(tools::md5sum(file))
}

is_own_function <- function(value) {
  is.function(value) && !is.primitive(value) &&
    !(isNamespace(environment(value)) && !identical(environmentName(environment(value)), ""))
}

# Those of the names that stand for the user's variables, seen from a function, with the environment of each.
own_variables <- function(fun, names) {
  places <- list()
  scope <- environment(fun)
  while (!isNamespace(scope) && !identical(scope, parent.env(globalenv())) && !identical(scope, emptyenv())) {
    found <- setdiff(Filter(function(name) exists(name, scope, inherits = FALSE), names), c(names(places), "..."))
    places[found] <- list(scope)
    scope <- parent.env(scope)
  }
  places[order(as.character(names(places)), method = "radix")]
}

# Plain data that change with what a function computes, but not with its comments or its session.
identity_of <- function(value, within = list()) {
  if (any(vapply(within, identical, NA, value))) return("itself")
  if (is.environment(value)) {
    if (nzchar(environmentName(value))) return(environmentName(value))
    return(lapply(mget(sort(ls(value, all.names = TRUE), method = "radix"), value), identity_of, c(within, value)))
  }
  if (is.list(value)) return(list(class(value), lapply(unclass(value), identity_of, within)))
  if (is.function(value)) {
    code <- deparse(value, control = c("keepInteger", "keepNA", "digits17"))
    places <- if (is_own_function(value)) own_variables(value, suppressWarnings(codetools::findGlobals(value)))
    return(list(code, Map(function(name, place) identity_of(get(name, place), c(within, value)), names(places), places)))
  }
  if (is.language(value)) deparse(value) else value
}

# Any name in the code may be a global variable, as in a formula, so more is sent than is hashed.
globals_of <- function(value, found = list(seen = list(), values = list())) {
  if (is.list(value) && !is.object(value)) for (item in value) found <- globals_of(item, found)
  if (!is_own_function(value) || any(vapply(found$seen, identical, NA, value))) return(found)
  found$seen <- c(found$seen, value)
  places <- own_variables(value, unique(unlist(lapply(c(formals(value), body(value)), all.names))))
  for (name in names(places)) {
    item <- tryCatch(get(name, places[[name]]), error = function(unset) NULL)
    if (identical(places[[name]], globalenv())) found$values[name] <- list(item)
    found <- globals_of(item, found)
  }
  found
}

# What the program hashes is this file, so it holds the hash of the function and not its bytes, which may vary.
function_stub <- '# %s
%s <- local({
  saved <- readRDS(sub("R$", "rds", tvnet_file))
  .libPaths(c(saved$libraries, .libPaths()))
  for (package in rev(saved$packages)) try(suppressWarnings(library(package, character.only = TRUE)), TRUE)
  rest <- unserialize(saved$rest)
  list2env(rest$globals, globalenv())
  rest$fun
})'

relative_path <- function(path, from) {
  parts <- lapply(c(path, from), function(one) strsplit(one, "/", fixed = TRUE)[[1]])
  shared <- seq_len(min(lengths(parts)))
  count <- sum(cumprod(parts[[1]][shared] == parts[[2]][shared]))
  paste(c(".", rep("..", length(parts[[2]]) - count), parts[[1]][-seq_len(count)]), collapse = "/")
}

# The text of the file at `path`, whose folder is absolute, and the function that each stub stands for.
study_text <- function(study, path) {
  if (!is.list(study) || is.null(names(study))) refuse("`study` must be a path or a list with names")
  functions <- list()
  start <- normalizePath(if (is.null(study[["paths_from"]])) "." else study[["paths_from"]], mustWork = TRUE)
  name_function <- function(fun) {
    known <- Filter(function(name) identical(get(name, globalenv()), fun), ls(globalenv()))
    name <- c(grep("^[A-Za-z][A-Za-z0-9_.]{0,59}$", known[known == make.names(known)], value = TRUE), "fun")[1]
    stub <- sprintf("%s-functions/%s/%s.R", tools::file_path_sans_ext(path), hash_of(identity_of(fun)), name)
    functions[[stub]] <<- fun
    paste0(relative_path(stub, start), ":", name)
  }
  study[["paths_from"]] <- relative_path(start, dirname(path))
  list(lines = toml_entries(study, name_function), functions = functions)
}

# A run that is under way may be reading the file, so it is replaced at once.
replace_file <- function(path, write) {
  dir.create(dirname(path), FALSE, TRUE)
  draft <- paste0(path, ".", Sys.getpid())
  write(draft)
  file.rename(draft, path)
}

write_study <- function(study, path) {
  dir.create(dirname(path), FALSE, TRUE)
  path <- file.path(normalizePath(dirname(path)), basename(path))
  text <- study_text(study, path)
  for (stub in names(text$functions)) {
    fun <- text$functions[[stub]]
    saved <- list(libraries = .libPaths(), packages = .packages(),
                  rest = serialize(list(fun = fun, globals = globals_of(fun)$values), NULL))
    code <- sprintf(function_stub, basename(dirname(stub)), tools::file_path_sans_ext(basename(stub)))
    replace_file(sub("R$", "rds", stub), function(file) saveRDS(saved, file, compress = FALSE))
    replace_file(stub, function(file) writeLines(code, file))
  }
  replace_file(path, function(file) writeLines(text$lines, file, useBytes = TRUE))
  invisible(text$functions)
}
