#include "experiments/fit/saved_draws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <vector>

#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "model/base/text.hpp"
#include "model/sampler/posterior.hpp"

namespace tvnet {
namespace {

constexpr std::string_view draws_stamp = ".settings";
constexpr FileNameRule draws_name_rule{
    .max_bytes = 60, .punctuation = "-.", .may_start_with_punctuation = true};

struct DrawColumns {
  std::vector<std::string> names{".chain", ".iteration", ".draw"};
  std::vector<std::vector<float>> values;

  void add(std::string name, const Draws& draws, int quantity) {
    names.push_back(std::move(name));
    const std::vector<double> series = draws.series(quantity);
    values.emplace_back(series.begin(), series.end());
  }
};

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
  DrawColumns columns;
  for (int i = 1; i <= posterior.intercepts; ++i) {
    columns.add(plan_.group_intercepts ? fmt::format("a[{}]", i) : "a", posterior.scalars, i);
  }
  columns.add("tau", posterior.scalars, 0);
  for (int j = 0; j < posterior.predictors; ++j) {
    for (int t = 0; t < posterior.time_points; ++t) {
      columns.add(fmt::format("b[{},{}]", t + 1, plan_.genes[predictors[j]]), posterior.coefficients,
                  posterior.coefficient(t, j));
    }
  }
  for (int j = 0; posterior.has_rho && j < posterior.predictors; ++j) {
    columns.add(fmt::format("rho[{}]", plan_.genes[predictors[j]]), posterior.rho, j);
  }

  constexpr int digits_of_a_float = 9;
  const int length = posterior.scalars.draws() / posterior.chains;
  CsvWriter table(file_of(target), columns.names);
  for (int draw = 0; draw < posterior.scalars.draws(); ++draw) {
    table.integer(draw / length + 1).integer(draw % length + 1).integer(draw + 1);
    for (const std::vector<float>& column : columns.values) table.number(column[draw], digits_of_a_float);
    table.end_row();
  }
  table.commit();
}

}  // namespace tvnet
