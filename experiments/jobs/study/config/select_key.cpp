#include <fmt/format.h>
#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/config/section.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"

namespace tvnet {
namespace {

int read_pilots(const Section& top) {
  const Parameter pilots{
      .key = "pilots", .type = ParameterType::integer, .fallback = 20.0, .min = 1, .max = 10000};
  return static_cast<int>(std::get<double>(top.table("evaluate").value(pilots)));
}

/// The keys of the grid say "selected", and those with numbers become measures.
FieldList shared_fields(const std::vector<Design::Method>& candidates, Design& design) {
  FieldList fields = candidates.front().fields;
  for (Field& field : fields) {
    bool varies = false;
    bool has_number = false;
    for (const Design::Method& candidate : candidates) {
      const Field* own = find_field(candidate.fields, field.key);
      varies = varies || own == nullptr || own->value != field.value;
      has_number = has_number || (own != nullptr && std::holds_alternative<double>(own->value));
    }
    if (!varies) continue;
    field = {field.key, std::string(selected_word)};
    if (has_number && std::ranges::count(design.chosen, field.key) == 0) design.chosen.push_back(field.key);
  }
  return fields;
}

}  // namespace

void read_select(const Section& top, const Section& block, int first, Experiment& experiment) {
  if (block.find("select") == nullptr) return;
  Design& design = experiment.design;
  const std::string metric = block.choice("select", metric_choices(design, block.find("select")));
  if (std::ssize(design.methods) - first < 2)
    block.refuse("select", "select needs a grid to choose from, such as lambda = [10, 50, 200]");
  if (find_field(design.methods[first].fields, "select") != nullptr ||
      find_field(design.methods[first].fields, "pilots") != nullptr)
    block.refuse("select", R"(with select, no parameter may be named "select" or "pilots")");

  Design::Method tuned = design.methods[first];
  tuned.setting.clear();
  tuned.candidates.assign(design.methods.begin() + first, design.methods.end());
  const int pilots = read_pilots(top);
  tuned.fields = shared_fields(tuned.candidates, design);
  tuned.fields.insert(tuned.fields.end(), {{"select", metric}, {"pilots", 1.0 * pilots}});
  Key id = Key().with("select", metric).with("pilots", pilots);
  for (const Design::Method& candidate : tuned.candidates) id = id.with("candidate", candidate.id);
  tuned.id = id.hex();
  design.methods.resize(first);
  design.methods.push_back(std::move(tuned));

  MethodRecipe recipe = experiment.methods[first];
  recipe.candidates.assign(experiment.methods.begin() + first, experiment.methods.end());
  experiment.methods.resize(first);
  experiment.methods.push_back(std::move(recipe));
}

void check_pilots(const Section& block, const Experiment& experiment) {
  std::size_t rows = 0;
  for (const Design::Row& row : experiment.design.rows) {
    const std::size_t candidates = experiment.design.methods[row.method].candidates.size();
    rows += candidates;
    if (candidates > 0 && experiment.scenarios[row.scenario].own.replicates > 0) {
      block.refuse("select", fmt::format("select needs pilot data of its own, but scenario {} is read from "
                                         "files; tune on other files, or leave it out with where",
                                         row.scenario + 1));
    }
  }
  if (rows > max_rows)
    block.refuse("select", fmt::format("select tries {} settings over all scenarios, but may try {} at most",
                                       rows, max_rows));
}

}  // namespace tvnet
