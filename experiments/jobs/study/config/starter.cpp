#include "experiments/jobs/study/config/starter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/jobs/generate/generate.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

/// Paths with their contents.
using StarterFiles = std::vector<std::pair<std::filesystem::path, std::string>>;

constexpr std::string_view starter_script =
    R"python("""A chain of nodes whose every other link switches on half-way through."""
import json
import random
from pathlib import Path

random.seed(int(Path("seed.txt").read_text()))
parameters = json.loads(Path("parameters.json").read_text())
names = [f"g{i}" for i in range(1, parameters["genes"] + 1)]
with open("data.csv", "w") as data, open("truth.csv", "w") as truth:
    print("time", *names, sep=",", file=data)
    print("gene1,gene2,time", file=truth)
    for time in range(1, 5):
        linked = [i for i in range(1, len(names)) if i % 2 == 0 or time > 2]
        for i in linked:
            print(names[i - 1], names[i], time, sep=",", file=truth)
        for _ in range(parameters["cells_per_time"]):
            cell = [random.gauss(0, 1) for _ in names]
            for i in linked:
                cell[i] += 0.6 * cell[i - 1]
            print(time, *cell, sep=",", file=data)
)python";

std::string starter_around(std::string_view generator, const std::string& data) {
  return fmt::format(
      R"toml(# A simulation study. `tvnet run FILE --dry-run` lists its grid, and `tvnet run FILE` runs it.
# An array in [data] or [[method]] is an axis of the grid.
seed = 1
repetitions = 20              # data sets per scenario
stable_seeds = true           # an edited script is judged on the same data and random numbers

[data]
generator = "{}"
{}
[evaluate]
targets = "all"               # or a number of nodes
metrics = ["timing"]          # beside auc and ap; or "all"

[[method]]
name = "full"
lambda = [20, 50]             # sparsity within time; "auto" chooses it from the data
k = 20                        # sparsity across time; "auto" too

[[method]]
name = "correlation"
kind = "correlation"

# Claims. `tvnet run` shows whether each held, and `tvnet check results/NAME` fails if one did not.
[[expect]]
claim = "The model does better than chance"
where = {{ method = "full" }}
min = 0.5
)toml",
      generator, data);
}

/// Every key with its default and its meaning, as comments.
std::string commented_keys(const Generator& generator) {
  std::string text;
  for (const Parameter& parameter : generator.parameters) {
    std::string value = to_text(parameter.fallback);
    if (std::holds_alternative<std::string>(parameter.fallback)) value = '"' + value + '"';
    if (value.empty()) value = parameter.type == ParameterType::reals ? "[...]" : "...";
    text += fmt::format("# {:<27} # {}\n", parameter.key + " = " + value, parameter.help);
  }
  return text;
}

StarterFiles command_starter(const std::filesystem::path& file, const std::string& stem) {
  const std::string keys = fmt::format(
      "# It reads seed.txt and parameters.json, and writes data.csv and truth.csv, in any language.\n"
      "command = [\"python3\", \"{}-generator.py\"]\n"
      "parameters = {{ genes = 12, cells_per_time = [20, 80] }}\n",
      stem);
  return {{file, starter_around(command_generator_name, keys)},
          {file.parent_path() / (stem + "-generator.py"), std::string(starter_script)}};
}

StarterFiles files_starter(const std::filesystem::path& file, const std::string& stem) {
  const std::string keys = fmt::format(
      "folder = \"{}-data\"   # simulated examples; name your own, or an array of folders\n"
      "data = \"data*.csv\"            # any format that fit reads; each match of * is one repetition\n"
      "truth = \"truth*.csv\"          # gene1,gene2 and, unless the network is static, time\n"
      "time = \"time\"                 # also cells, order, bins, normalize, log1p, ..., as fit's flags\n",
      stem);
  StarterFiles files{{file, starter_around(files_generator_name, keys)}};
  const Generator& generator = find_generator("rewiring");
  const TemporaryFolder draft;
  for (int replicate = 1; replicate <= 3; ++replicate) {
    const Simulation example =
        simulate(generator, Settings(generator.parameters), Key().with("example", replicate));
    for (const auto& [name, table] : simulation_tables(example)) write_table(draft.path() / name, table);
    for (const char* name : {"data", "truth"}) {
      files.emplace_back(file.parent_path() / fmt::format("{}-data/{}{}.csv", stem, name, replicate),
                         read_file(draft.path() / name));
    }
  }
  return files;
}

StarterFiles starter_files(const std::filesystem::path& file, const std::string& generator) {
  const std::vector<std::string> names = generator_names();
  if (std::ranges::count(names, generator) == 0) {
    throw InputError(fmt::format("<<generator>> is \"{}\", but must be one of {}{}", generator,
                                 fmt::join(names, ", "), did_you_mean(generator, names)));
  }
  const std::string stem = clean_file_name(file.stem().string(), {.max_bytes = 100, .punctuation = "-"});
  if (generator == command_generator_name) return command_starter(file, stem);
  if (generator == files_generator_name) return files_starter(file, stem);
  if (generator == names.front()) return {{file, std::string(starter_experiment())}};
  return {{file, starter_around(generator, commented_keys(find_generator(generator)))}};
}

}  // namespace

std::string_view starter_experiment() {
  return R"toml(# A simulation study. `tvnet run FILE --dry-run` lists its grid, and `tvnet run FILE` runs it.
# Results go to results/NAME, where NAME is this file's unless the key `name` sets another.
# A second run computes only what is new, so add repetitions, methods and grid values freely.
title = "Two-way sparsity against plain correlation"
seed = 1
repetitions = 20              # data sets per scenario
stable_seeds = true           # an edited script is judged on the same data and random numbers

[data]
generator = "four-type"       # the paper's constant network; "rewiring" changes over time
                              # `tvnet init --generator NAME` shows another's keys, such as "command" or "files"
time_points = 8
samples_per_time = 25
noise_sd = [0.1, 0.3]         # an array is an axis of the grid: here, two scenarios
dropout_omega = inf           # 2 drops about two values in three

[sampler]
burn_in = 200
draws = 1000

[evaluate]
targets = 4                   # a number of nodes, or "all"
metrics = ["early_precision"] # beside auc and ap; or "all"

[[method]]
name = "full"
prior = "published"           # or laplace, copula, lasso, horseshoe, laplace-neg
lambda = [20, 50]             # sparsity within time; "auto" chooses it from the data
k = 20                        # sparsity across time; "auto" too

[[method]]
name = "correlation"
kind = "correlation"          # or lasso, kernel-lasso, command

# Your own method: a function in Python or R, or command = [...] for a program in any language.
# [[method]]
# name = "mine"
# function = "mine.R:mine"
# parameters = { alpha = [0.1, 1] }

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

std::vector<std::filesystem::path> write_starter_experiment(const std::filesystem::path& file,
                                                            const std::string& generator, bool overwrite) {
  if (std::filesystem::is_directory(file)) {
    throw InputError(fmt::format("{} is a folder; name a file, such as {}", file.string(),
                                 (file / "study.toml").string()));
  }
  const StarterFiles files = starter_files(file, generator);
  std::vector<std::filesystem::path> paths;
  for (const auto& [path, contents] : files) {
    if (!overwrite && std::filesystem::exists(path))
      throw InputError(fmt::format("{} exists; name another file, or pass <<overwrite>>", path.string()));
    paths.push_back(path);
  }
  if (file.has_parent_path()) make_output_folder(file.parent_path());
  for (const auto& [path, contents] : files) write_file(path, contents);
  return paths;
}

}  // namespace tvnet
