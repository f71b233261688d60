#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/network/calls.hpp"
#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/selection.hpp"

namespace tvnet {
namespace {

void set_rate(Design::Method& method, const std::string& key, double rate) {
  method.fdr = rate;
  method.fields.push_back({key, rate});
  method.setting += fmt::format("{}{}={}", method.setting.empty() ? "" : ", ", key, to_text(rate));
}

}  // namespace

void read_rates(const Section& evaluate, Experiment& experiment) {
  Design& design = experiment.design;
  const std::vector<Value> rates = evaluate.axis({.key = "fdr", .fallback = default_fdr, .min = 0, .max = 1});
  if (rates.size() == 1) {
    if (rates.front() != Value(default_fdr)) design.fdr = std::get<double>(rates.front());
    return;
  }
  if (design.methods.size() * rates.size() > max_method_settings ||
      design.rows.size() * rates.size() > max_rows) {
    evaluate.refuse("fdr",
                    fmt::format("fdr gives each method setting {} rows, but a study may have {} settings "
                                "and {} rows at most",
                                rates.size(), max_method_settings, max_rows));
  }
  const std::vector<std::string> taken = filter_keys(design);
  design.rate_key = "fdr";
  while (std::ranges::count(taken, design.rate_key) > 0) design.rate_key.insert(0, "stated_");

  const std::vector<Design::Method> methods = std::exchange(design.methods, {});
  const std::vector<MethodRecipe> recipes = std::exchange(experiment.methods, {});
  for (std::size_t i = 0; i < methods.size(); ++i) {
    for (const Value& rate : rates) {
      Design::Method& method = design.methods.emplace_back(methods[i]);
      set_rate(method, design.rate_key, std::get<double>(rate));
      for (Design::Method& candidate : method.candidates) set_rate(candidate, design.rate_key, *method.fdr);
      experiment.methods.push_back(recipes[i]);
    }
  }
  const int count = static_cast<int>(rates.size());
  for (const Design::Row& row : std::exchange(design.rows, {})) {
    for (int i = 0; i < count; ++i) design.rows.push_back({row.scenario, row.method * count + i});
  }
}

}  // namespace tvnet
