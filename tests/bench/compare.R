# Times tvnet beside the authors' SBDN, JAGS and the dense baseline, in one run, one core against one core.
# docs/evidence/speed.md has the method. A peer that is not installed is left out.
#
#   OPENBLAS_NUM_THREADS=1 Rscript tests/bench/compare.R [BUILD_FOLDER] [study|genome]...
#
# Run it from the checkout, on an idle machine. It needs the R package posterior, and numpy.

arguments <- commandArgs(trailingOnly = TRUE)
build <- if (length(arguments) > 0) arguments[1] else "build"
sizes <- if (length(arguments) > 1) arguments[-1] else c("study", "genome")
scratch <- function(...) file.path(tempdir(), ...)
installed <- function(package) {
  found <- requireNamespace(package, quietly = TRUE)
  if (!found) message(package, " is not installed, and is left out")
  found
}
seconds <- function(expression) system.time(expression)[["elapsed"]]
set.seed(1)

tvnet <- function(...) {
  log <- scratch("log")
  status <- system2(file.path(build, "tvnet"), shQuote(c(...)), stdout = log, stderr = log)
  if (status != 0) stop(paste(readLines(log), collapse = "\n"))
}

# A sampler's result: the seconds that a sweep takes, and the draws of the coefficients and of rho.
sample_sbdn <- function(problem) {
  ends <- cumsum(table(problem$time))
  p <- ncol(problem$x)
  time <- seconds(draws <- SBDN::dynNetModelSamp(
    problem$y, problem$x, problem$lambda, problem$k, 1, 0, rep(problem$lambda^2 / length(ends), p), rep(0.5, p),
    matrix(0, length(ends), p), cbind(c(1, head(ends, -1) + 1), ends), problem$burn_in, problem$draws, 1))
  list(sweep = time / (problem$burn_in + problem$draws), b = t(matrix(draws$Bsamp, ncol = problem$draws)),
       rho = draws$rhoSamp)
}

sample_jags <- function(problem) {
  code <- "model {
    for (i in 1:n) { y[i] ~ dnorm(a + inprod(x[i, ], b[time[i], ]), tau) }
    a ~ dnorm(0, 1)
    tau ~ dgamma(1, 1)
    for (j in 1:P) {
      distance[j] ~ dexp(k) T(0, 1)
      rho[j] <- 1 - distance[j]
      s[j] ~ dgamma((T + 1) / 2, lambda^2 / 2)
      b[1, j] ~ dnorm(0, 1 / s[j])
      for (t in 2:T) { b[t, j] ~ dnorm(rho[j] * b[t - 1, j], 1 / (s[j] * (1 - rho[j]^2))) }
    }
  }"
  data <- c(problem[c("y", "x", "time", "lambda", "k")], n = nrow(problem$x), P = ncol(problem$x),
            T = max(problem$time))
  model <- rjags::jags.model(textConnection(code), data, n.adapt = problem$burn_in, quiet = TRUE,
                             inits = list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = 1))
  time <- seconds(draws <- rjags::coda.samples(model, c("b", "rho"), problem$draws, progress.bar = "none")[[1]])
  draws <- as.matrix(draws)
  list(sweep = time / problem$draws, b = draws[, startsWith(colnames(draws), "b")],
       rho = draws[, startsWith(colnames(draws), "rho")])
}

# Fits one target with tvnet, and gives the same regression in a form for the peers.
shared_problem <- function(file, table, target, settings) {
  out <- tempfile()
  tvnet("fit", file, "--time", "time", "--targets", target, "--screen", settings$predictors, "--save-draws",
        "--lambda", settings$lambda, "--k", settings$k, "--burn-in", settings$burn_in, "--draws", settings$draws,
        "--out", out)
  draws <- as.matrix(read.csv(Sys.glob(file.path(out, "draws", "*.csv")), check.names = FALSE))
  is_rho <- startsWith(colnames(draws), "rho[")
  predictors <- gsub("^rho\\[|\\]$", "", colnames(draws)[is_rho])
  c(settings, list(y = drop(scale(table[[target]])), x = scale(as.matrix(table[predictors])), time = table$time,
                   ours = list(b = draws[, startsWith(colnames(draws), "b[")], rho = draws[, is_rho])))
}

summarise <- function(sampler, results, sweep = mean(sapply(results, `[[`, "sweep"))) {
  ess <- function(part) {
    median(unlist(lapply(results, function(result) {
      apply(result[[part]], 2, posterior::ess_bulk) / nrow(result[[part]])
    })))
  }
  data.frame(sampler, sweep_us = 1e6 * sweep, ess_b = ess("b"), ess_rho = ess("rho"))
}

dense_sweep <- function(size) {
  bench <- file.path(build, "tests", "tvnet_bench")
  if (!file.exists(bench)) return(NULL)
  flags <- c(paste0("--benchmark_filter=dense_sweep/", size), "--benchmark_format=csv")
  result <- read.csv(text = system2(bench, flags, stdout = TRUE, stderr = FALSE))
  data.frame(sampler = "dense", sweep_us = result$real_time, ess_b = NA, ess_rho = NA)
}

# `command` is a whole tvnet command of so many sweeps.
compare <- function(size, command, sweeps, problems) {
  time <- sapply(1:2, function(threads) seconds(tvnet(command, "--threads", threads, "--out", tempfile())))
  rows <- rbind(summarise("tvnet", lapply(problems, `[[`, "ours"), time[1] / sweeps),
                if (installed("SBDN")) summarise("SBDN", suppressWarnings(lapply(problems, sample_sbdn))),
                if (installed("rjags")) summarise("JAGS", lapply(problems[1], sample_jags)),
                dense_sweep(size))
  rows$sweep_ratio <- rows$sweep_us / rows$sweep_us[1]
  rows$ess_b_ratio <- rows$sweep_ratio * rows$ess_b[1] / rows$ess_b
  rows$ess_rho_ratio <- rows$sweep_ratio * rows$ess_rho[1] / rows$ess_rho
  cat(sprintf("\n%s size. ESS is per sweep; a ratio is tvnet's lead, per second.\n", size))
  print(format(rows, digits = 3), row.names = FALSE)
  cat(sprintf("%.1f s on one thread and %.1f s on two: %.2f times as fast\n", time[1], time[2], time[1] / time[2]))
}

if ("study" %in% sizes) {
  repetitions <- 400
  writeLines(c('name = "speed"', paste("repetitions =", repetitions), "[data]", 'generator = "four-type"',
               "noise_sd = 0.2", "[sampler]", "burn_in = 200", "draws = 1000", "[evaluate]", 'targets = "per-type"',
               "[[method]]", 'name = "full"', "lambda = [5, 10, 20, 50, 100]", "k = 20"), scratch("speed.toml"))
  tvnet("simulate", scratch("speed.toml"), "--out", scratch("study"))
  file <- scratch("study", "data.csv")
  table <- read.csv(file, check.names = FALSE)
  problems <- Map(function(target, lambda) {
    shared_problem(file, table, target, list(predictors = 39, lambda = lambda, k = 20, burn_in = 200, draws = 1000))
  }, names(table)[c(3, 13, 23, 33, 4)], c(20, 5, 10, 50, 100))
  compare("study", c("run", scratch("speed.toml")), repetitions * 5 * 4 * 1200, problems)
}

if ("genome" %in% sizes) {
  file <- scratch("genome.csv")
  stopifnot(system2("python3", c("tests/bench/synthetic_genome.py", file, "--genes 2000 --cells 1560")) == 0)
  targets <- paste0("G", 1:120)
  # The peers would take hours over the 11,000 sweeps of one target, so all three keep fewer for the ESS.
  problem <- shared_problem(file, read.csv(file), "G1",
                            list(predictors = 212, lambda = 20, k = 1, burn_in = 30, draws = 300))
  compare("genome", c("fit", file, "--time", "time", "--screen", 212, "--targets", paste(targets, collapse = ",")),
          length(targets) * 11000, list(problem))
}
