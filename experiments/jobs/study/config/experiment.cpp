#include "experiments/jobs/study/config/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/io/text.hpp"
#include "experiments/jobs/generate/profile_file.hpp"
#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/figure_look.hpp"
#include "experiments/jobs/study/config/labels.hpp"
#include "experiments/jobs/study/config/new_measures.hpp"
#include "experiments/jobs/study/config/result_figure.hpp"
#include "experiments/jobs/study/config/table_block.hpp"
#include "experiments/jobs/study/external/worker_pool.hpp"
#include "experiments/jobs/study/illustrations/figure_kind.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::int64_t read_seed(const Section& top, const std::optional<std::int64_t>& flag) {
  const Parameter seed{.key = "seed", .type = ParameterType::integer, .fallback = 1.0, .min = 0};
  const double rounded = std::get<double>(top.value(seed));
  const TomlNode* node = top.find(seed.key);
  const bool exact = node != nullptr && node->type == TomlNode::Type::integer;
  if (!exact && rounded > 0x1p53) top.refuse(seed.key, "a seed this large must be written in whole digits");
  if (flag && *flag < 0) throw InputError(fmt::format("<<seed>> is {}, but must be at least 0", *flag));
  return flag.value_or(exact ? node->integer : static_cast<std::int64_t>(rounded));
}

int read_repetitions(const Section& top, const std::optional<int>& flag) {
  const Parameter repetitions{.key = "repetitions",
                              .type = ParameterType::integer,
                              .fallback = 100.0,
                              .min = 1,
                              .max = max_repetitions};
  const double written = std::get<double>(top.value(repetitions));
  if (flag && !is_allowed(repetitions, static_cast<double>(*flag)))
    throw InputError(
        fmt::format("<<repetitions>> is {}, but must be {}", *flag, allowed_values(repetitions)));
  return flag.value_or(static_cast<int>(written));
}

std::filesystem::path read_start_of_paths(const Section& top, const std::filesystem::path& file) {
  if (top.find("paths_from") == nullptr) return file.parent_path();
  std::error_code absent;
  std::filesystem::path folder =
      std::filesystem::canonical(file.parent_path() / top.text("paths_from"), absent);
  if (!std::filesystem::is_directory(folder, absent))
    top.refuse("paths_from",
               fmt::format("paths_from is {}, which is no folder", cite(top.text("paths_from"))));
  return folder;
}

/// The data's parameters and the methods' share the columns of one table.
void check_distinct_columns(const Section& top, const Design& design) {
  const std::vector<std::string> of_data = scenario_keys(design);
  for (const Design::Method& method : design.methods) {
    for (const Field& field : method.fields) {
      if (std::ranges::count(of_data, field.key) == 0) continue;
      top.refuse(
          "data",
          fmt::format("the data and the method \"{}\" both have a parameter \"{}\", but each needs a column "
                      "of its own; give yours another name",
                      method.name, field.key));
    }
  }
}

Design::Illustration read_illustration(const Section& block, const std::filesystem::path& folder,
                                       Design& design) {
  block.require("kind");
  std::vector<std::string> kinds = names_in(figure_kinds());
  kinds.insert(kinds.end(), result_figure_kinds().begin(), result_figure_kinds().end());
  const std::string name = block.choice("kind", kinds);
  if (std::ranges::count(result_figure_kinds(), name) > 0) return read_result_figure(block, name, design);
  const FigureKind& kind = *std::ranges::find(figure_kinds(), name, &FigureKind::name);
  block.allow(figure_keys(name, {}), kind.parameters);
  Settings settings = block.settings(kind.parameters);
  block.locate_errors([&] { settings = with_profiles_read(settings, folder); });
  if (kind.check != nullptr) block.locate_errors([&] { kind.check(settings); });
  return {name, fields_of(settings)};
}

}  // namespace

Experiment parse_experiment(std::string_view text, const std::filesystem::path& file,
                            const ExperimentOptions& options) {
  const TomlNode root = parse_toml(text, file.string());
  const Section top(root, file.string(), "the top level");
  top.allow({"name", "title", "description", "seed", "repetitions", "target_mcse", "paired", "stable_seeds",
             "paths_from", "data", "sampler", "evaluate", "method", "metric", "expect", "figure", "table"});
  top.table("evaluate").allow({"targets", "metrics", "fdr", "max_fpr", "pilots", "keep_estimates"});

  Experiment experiment;
  experiment.file = file;
  Design& design = experiment.design;
  design.name = top.text("name", file.stem().string());
  if (design.name.empty()) top.refuse("name", "name is empty, but must name the study");
  design.title = top.text("title");
  design.description = top.text("description");
  design.seed = read_seed(top, options.seed);
  design.repetitions = read_repetitions(top, options.repetitions);
  design.paired = top.flag("paired");
  experiment.stable_seeds = top.flag("stable_seeds");
  experiment.keep_estimates = top.table("evaluate").flag("keep_estimates");
  experiment.folder = read_start_of_paths(top, file);
  experiment.workers = std::make_shared<WorkerPool>(experiment.folder);

  experiment.covariates = covariates_of_methods(top);
  read_scenarios(top, experiment);
  read_own_metrics(top, experiment);
  read_methods(top, experiment);
  read_method_labels(top, design);
  read_rates(top.table("evaluate"), experiment);
  drop_unset_fields(design);
  check_distinct_columns(top, design);
  check_own_metric_names(top, design);
  read_expectations(top, experiment);
  for (const Section& block : top.blocks("figure")) {
    design.illustrations.push_back(read_illustration(block, experiment.folder, design));
    design.illustrations.back().look = read_look(block, design.illustrations.back().kind);
  }
  read_table_blocks(top, design);
  key_newer_measures(experiment);
  if (options.needs_work && design.rows.empty() && design.illustrations.empty()) {
    top.refuse("", "there is nothing to run: the file needs a [[method]] or a [[figure]]");
  }
  return experiment;
}

Experiment read_experiment(const std::filesystem::path& file, const ExperimentOptions& options) {
  return parse_experiment(read_text(file, max_experiment_bytes), file, options);
}

}  // namespace tvnet
