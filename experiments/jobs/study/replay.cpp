#include "experiments/jobs/study/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/interrupt.hpp"
#include "experiments/engine/files/memory.hpp"
#include "experiments/engine/files/process.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/config/selection.hpp"
#include "experiments/jobs/study/pilots.hpp"
#include "experiments/jobs/study/repetition.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"

namespace tvnet {
namespace {

/// Takes "NUMBER:" off the front.
int take_replay_number(std::string_view& rest, const std::string& which) {
  int number = 0;
  rest.remove_prefix(std::from_chars(rest.data(), rest.data() + rest.size(), number).ptr - rest.data());
  if (!rest.starts_with(':')) {
    throw InputError(
        fmt::format("<<replay>> is \"{}\", but must be SCENARIO:REPETITION:METHOD, as in 2:17:full", which));
  }
  rest.remove_prefix(1);
  return number;
}

void print_replayed(Design design, const RepetitionResult& result) {
  std::erase_if(design.metrics,
                [&](const std::string& name) { return std::ranges::count(result.names, name) == 0; });
  for (const std::string& name : result.names) {
    if (find_metric(name) == nullptr) report_metric(name, design);
  }
  for (const std::string& name : measures(design))
    fmt::print("  {} {}\n", name, format_number(result.value(name)));
  for (const std::string& warning : result.fit_warnings)
    fmt::print("  warning: {}\n", spelled(warning, Spelling::keys));
}

}  // namespace

std::string replay_command(const Design& design, const std::string& file, const Design::Row& row,
                           int repetition) {
  const std::string which =
      fmt::format("{}:{}:{}", row.scenario + 1, repetition, design.methods[row.method].name);
  return fmt::format("tvnet run {} --seed {} --replay {}", shell_quote(file), design.seed,
                     shell_quote(which));
}

bool replay_repetition(const Experiment& study, const std::string& which, const std::filesystem::path& logs) {
  const Experiment experiment = with_grids_unfolded(study);
  const Design& design = experiment.design;
  std::string_view method = which;
  const int number = take_replay_number(method, which);
  const int repetition = take_replay_number(method, which);
  const int scenario = checked_scenario(design, number, repetition);
  const std::vector<int> rows =
      matching_rows(design, {{"scenario", {1.0 * number}}, {"method", {std::string(method)}}});
  if (rows.empty())
    throw InputError(fmt::format("<<replay>>: scenario {} has no method \"{}\"", number, method));

  const Repetition data(experiment, scenario, repetition, logs);
  Workspaces workspaces;
  bool all_scored = true;
  std::map<Key, Fit> fits;
  for (const int row : rows) {
    const int setting = design.rows[row].method;
    fmt::print("{}, repetition {}\n", describe(design, design.rows[row]), repetition);
    try {
      const Key key = fit_key(experiment, design.rows[row]);
      if (!fits.contains(key)) fits = {{key, data.fit(setting, logs, workspaces)}};
      RepetitionResult result = data.score(setting, fits.at(key));
      for (int metric = 0; metric < std::ssize(design.own_metrics); ++metric)
        result.add(data.own_score(metric, setting, fits.at(key), logs));
      print_replayed(design, result);
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& error) {
      fmt::print("  failed: {}\n", spelled(message_of(error), Spelling::keys));
      all_scored = false;
    }
  }
  return all_scored;
}

}  // namespace tvnet
