#include "experiments/fit/saved_draws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <vector>

#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/fit/steps/named_draws.hpp"
#include "model/base/text.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {
namespace {

constexpr std::string_view draws_stamp = ".settings";
constexpr FileNameRule draws_name_rule{
    .max_bytes = 60, .punctuation = "-.", .may_start_with_punctuation = true};

}  // namespace

SavedDraws::SavedDraws(const std::filesystem::path& fit_folder, const FitPlan& plan)
    : plan_(plan), folder_(fit_folder / "draws") {
  const auto set_aside = [&](const std::string& hash) {
    return fit_folder / ("draws-" + clean_file_name(hash, draws_name_rule));
  };
  const std::string ours = plan.posterior_key.hex();
  if (std::filesystem::exists(folder_ / draws_stamp)) {
    const std::string theirs = read_file(folder_ / draws_stamp);
    if (theirs == ours) return;
    std::filesystem::rename(folder_, set_aside(theirs));
    fmt::print(stderr, "The draws of other settings have moved to {}\n", set_aside(theirs).string());
  }
  if (std::filesystem::exists(set_aside(ours))) std::filesystem::rename(set_aside(ours), folder_);
}

void SavedDraws::make_folder() const { write_file(folder_ / draws_stamp, plan_.posterior_key.hex()); }

std::filesystem::path SavedDraws::file_of(int target) const {
  // The number keeps apart names that differ only in letter case or in unsafe characters.
  return folder_ /
         fmt::format("{}_{}.csv", target + 1, clean_file_name(plan_.genes[target], draws_name_rule));
}

void SavedDraws::save(int target, std::span<const int> predictors, const Posterior& posterior) const {
  const NamedDraws draws = name_draws(posterior, predictors, plan_.genes, plan_.group_intercepts);
  std::vector<std::string> names;
  names.reserve(draws.counters.size() + draws.quantities.size());
  for (const auto& [name, counts] : draws.counters) names.push_back(name);
  for (const auto& [name, values] : draws.quantities) names.push_back(name);

  constexpr int digits_of_a_float = 9;
  CsvWriter table(file_of(target), names);
  for (int draw = 0; draw < posterior.scalars.draws(); ++draw) {
    for (const auto& [name, counts] : draws.counters) table.integer(counts[draw]);
    for (const auto& [name, values] : draws.quantities) table.number(values[draw], digits_of_a_float);
    table.end_row();
  }
  table.commit();
}

}  // namespace tvnet
