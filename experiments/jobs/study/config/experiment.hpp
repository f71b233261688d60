#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/io/lambda_table.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/external/command_method.hpp"
#include "model/base/key.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {

struct CountModel;
struct Generator;
struct KnownData;

inline constexpr std::size_t max_experiment_bytes = std::size_t{1} << 20;
inline constexpr std::size_t max_scenarios = 1000;
inline constexpr std::size_t max_method_settings = 200;
inline constexpr std::size_t max_rows = 5000;
inline constexpr int max_repetitions = 1000000;

/// The generators whose data come from the user.
inline constexpr std::string_view command_generator_name = "command";
inline constexpr std::string_view files_generator_name = "files";

/// The built-in ones, then those two.
std::vector<std::string> generator_names();

/// A hash of the first repetition's truth, found when it is first needed.
struct FirstTruth {
  std::mutex mutex;
  std::optional<Key> hash;
};

/// Data from a user's command or files.
struct OwnData {
  /// `repetition` counts from 1, and `log_folder` is for a command that fails.
  std::function<KnownData(int repetition, const Key& key, const Key& network,
                          const std::filesystem::path& log_folder)>
      get{};
  /// The key `targets`, which is applied to each data set.
  Value targets{};
  /// Where that key is a list.
  std::vector<std::string> target_names{};
  /// How many there are; 0 for a command, which makes any number.
  int replicates = 0;
  /// What a `*` in `data` matches, seen from the experiment file.
  std::vector<std::string> files{};
  /// Of the first replicate.
  std::vector<std::string> nodes{};
  TimeGroups groups{};
  /// With `fixed_network`: what every repetition's truth is held against.
  std::shared_ptr<FirstTruth> first_truth{};
};

/// How to draw a scenario's data.
struct ScenarioRecipe {
  /// Null for the user's own data.
  const Generator* generator = nullptr;
  Settings settings{};
  /// Covers the generator and its settings, but not the seed.
  Key key{};
  /// For the user's own data, those of the first replicate, if there is one.
  std::vector<int> targets{};
  /// If not null, the generator's values are turned into counts like these.
  std::shared_ptr<const CountModel> like{};
  OwnData own{};

  [[nodiscard]] bool is_command() const { return generator == nullptr && own.replicates == 0; }
};

/// How to fit a method setting: by a kind, or else by a command.
struct MethodRecipe {
  /// A command has no kind, and only `symmetrize` among its settings.
  MethodSpec spec{};
  OutsideCommand command{};
  LambdaTable lambda_table{};
  /// The names of the only nodes that may be predictors; none for all.
  std::vector<std::string> regulators{};
  /// The names of the simulation's covariates that it is given.
  std::vector<std::string> covariates{};
  /// The one of them that tells replicates apart, if any.
  std::string replicate{};
  /// On a tree, it fits each lineage as a time course of its own.
  bool lineages_alone = false;
  /// The source of its random streams: the kind, its own settings and the lambda table.
  Key key{};
  /// Covers all that its estimate depends on.
  Key id{};

  /// With `select`, those of the grid's points. All else is then the first one's.
  std::vector<MethodRecipe> candidates{};

  [[nodiscard]] bool is_command() const { return spec.kind == nullptr; }
  /// The regulators and the lambda table by node number, without data, targets or streams. Throws InputError
  /// if they name a node that is not there.
  [[nodiscard]] PipelineInput input_for(std::span<const std::string> nodes) const;
};

/// A checked experiment file. The recipes are in the order of the design's scenarios and methods.
struct Experiment {
  std::filesystem::path file;
  Design design;
  std::vector<ScenarioRecipe> scenarios;
  std::vector<MethodRecipe> methods;
  /// All that any method names. In the user's own data they are no nodes, for any method.
  std::vector<std::string> covariates;
  /// What the user must be told about the files that the experiment names.
  std::set<std::string> warnings;
  /// The design's own metrics, by name.
  std::map<std::string, OutsideCommand> metrics;
  bool keep_estimates = false;

  /// Where the file's paths start.
  std::filesystem::path folder;
  /// Whether commands have `has_stable_seed`, as functions do.
  bool stable_seeds = false;
  std::shared_ptr<WorkerPool> workers;
  /// The code of the outside generators that would have each key for their streams.
  std::map<Key, std::vector<Key>> generators_of_stream;
};

/// The recipe of `fitted_setting`.
const MethodRecipe& fitted_recipe(const Experiment& experiment, const Design::Row& row);

struct ExperimentOptions {
  /// The flags --seed and --repetitions, which override the file.
  std::optional<std::int64_t> seed{};
  std::optional<int> repetitions{};
  /// False accepts a file that only describes data.
  bool needs_work = true;
};

/// Throws InputError, naming file, line and key, for anything that would keep the study from running.
Experiment read_experiment(const std::filesystem::path& file, const ExperimentOptions& options = {});

/// The same for text that stands for the file's contents.
Experiment parse_experiment(std::string_view text, const std::filesystem::path& file,
                            const ExperimentOptions& options = {});

}  // namespace tvnet
