#include "experiments/study/config/starter.hpp"

#include <fmt/format.h>

#include "experiments/engine/files/files.hpp"
#include "model/base/error.hpp"

namespace tvnet {

std::string_view starter_experiment() {
  return R"toml(# A simulation study. `tvnet run FILE --dry-run` lists its grid, and `tvnet run FILE` runs it.
# Results go to results/NAME, where NAME is this file's unless the key `name` sets another.
# A second run computes only what is new, so add repetitions, methods and grid values freely.
title = "Two-way sparsity against plain correlation"
seed = 1
repetitions = 20              # data sets per scenario

[data]
generator = "four-type"       # the paper's constant network; "rewiring" changes over time
time_points = 8
samples_per_time = 25
nodes_per_type = 10
noise_sd = [0.1, 0.3]         # an array is an axis of the grid: here, two scenarios
dropout_omega = inf           # 2 drops about two values in three

[sampler]
burn_in = 200
draws = 1000

[evaluate]
targets = "per-type"          # or "all", or a number of nodes
metrics = ["early_precision"] # beside auc and ap; or "all"

[[method]]
name = "full"
prior = "published"           # or laplace, copula, lasso, horseshoe, laplace-neg
lambda = [20, 50]             # sparsity within time; "auto" chooses it from the data
k = 20                        # sparsity across time; "auto" too

[[method]]
name = "correlation"
kind = "correlation"          # or lasso, kernel-lasso, command

# Your own method, in any language:
# [[method]]
# name = "mine"
# kind = "command"
# command = ["Rscript", "mine.R"]

# Claims. `tvnet run` shows whether each held, and `tvnet check results/NAME` fails if one did not.
[[expect]]
claim = "AUC reaches 0.9 once lambda is large"
where = { method = "full", lambda = 50 }
metric = "auc"
min = 0.9

[[expect]]
claim = "On the same data, the larger lambda is ahead"
where = { method = "full", lambda = 50 }
versus = { lambda = 20 }
min = 0
)toml";
}

void write_starter_experiment(const std::filesystem::path& file, bool overwrite) {
  if (std::filesystem::is_directory(file)) {
    throw InputError(fmt::format("{} is a folder; name a file, such as {}", file.string(),
                                 (file / "study.toml").string()));
  }
  if (!overwrite && std::filesystem::exists(file)) {
    throw InputError(fmt::format("{} exists; name another file, or pass --overwrite", file.string()));
  }
  if (file.has_parent_path()) make_output_folder(file.parent_path());
  write_file(file, starter_experiment());
}

}  // namespace tvnet
