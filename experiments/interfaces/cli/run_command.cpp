#include <memory>

#include "experiments/interfaces/cli/command.hpp"
#include "experiments/study/run_studies.hpp"

namespace tvnet {
namespace {

Invocation make_run() {
  const auto options = std::make_shared<StudyRunOptions>();
  return {
      {{"FILE", &options->files, "Experiment files", true},
       {"--out", &options->out, "Result folder (default results/NAME); with several files, their parent"},
       {"--repetitions", &options->repetitions, "Data sets per scenario, in place of the file's"},
       {"--seed", &options->seed, "In place of the file's seed"},
       {"--threads", &options->threads, "By default, every CPU that this process may use"},
       {"--shard", &options->shard, "I/N: do part I of N, for tvnet merge to join"},
       {"--dry-run", &options->dry_run, "List the grid and estimate the time; write nothing"},
       {"--overwrite", &options->overwrite, "Use a folder even if it holds other results"},
       {"--replay", &options->replay, "SCENARIO:REPETITION:METHOD: print just that result; store nothing"}},
      [options] { return run_studies(*options) ? 0 : 1; }};
}

[[maybe_unused]] const bool run_registered =
    register_command({"run", "Run simulation studies from experiment files", 10, make_run});

}  // namespace
}  // namespace tvnet
