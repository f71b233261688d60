#include "experiments/jobs/folders/saved_draws.hpp"

#include <fmt/format.h>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/tables/table.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/runner/terminal.hpp"
#include "experiments/jobs/fit/records/compute.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::string_view draws_stamp = "draws/.settings";
constexpr FileNameRule draws_name_rule{
    .max_bytes = 60, .punctuation = "-.", .may_start_with_punctuation = true};

}  // namespace

void set_aside_other_draws(const std::filesystem::path& fit_folder, const FitPlan& plan) {
  const auto set_aside = [&](const std::string& hash) {
    return fit_folder / ("draws-" + clean_file_name(hash, draws_name_rule));
  };
  const std::string ours = plan.posterior_key.hex();
  if (std::filesystem::exists(fit_folder / draws_stamp)) {
    const std::string theirs = read_file(fit_folder / draws_stamp);
    if (theirs == ours) return;
    std::filesystem::rename(fit_folder / "draws", set_aside(theirs));
    tell_user("The draws of other settings have moved to " + set_aside(theirs).string());
  }
  if (std::filesystem::exists(set_aside(ours)))
    std::filesystem::rename(set_aside(ours), fit_folder / "draws");
}

void save_draws(const std::filesystem::path& fit_folder, FitProblem& problem, const FitResults& results) {
  const FitPlan& plan = results.plan();
  // The number keeps apart names that differ only in letter case or in unsafe characters.
  const auto file_of = [&](int gene) {
    return fit_folder / "draws" /
           fmt::format("{}_{}.csv", gene + 1, clean_file_name(plan.genes[gene], draws_name_rule));
  };
  std::vector<int> targets = own_targets(plan, results.records().shard());
  std::erase_if(targets,
                [&](int gene) { return std::filesystem::exists(file_of(gene)) || !results.target(gene); });
  write_file(fit_folder / draws_stamp, plan.posterior_key.hex());
  draw_again(problem, results, targets,
             [&](std::size_t i, const Table& draws) { write_table(file_of(targets[i]), draws); });
}

}  // namespace tvnet
