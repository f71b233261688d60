#include "experiments/io/dataset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <unordered_set>
#include <utility>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "analysis/checks/checks.hpp"
#include "experiments/io/cell_covariates.hpp"
#include "experiments/io/kept_cells.hpp"
#include "experiments/io/lineages.hpp"
#include "experiments/io/names.hpp"
#include "experiments/io/text/words.hpp"
#include "experiments/io/values.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

Key content_key(const Dataset& data) {
  static_assert(sizeof(MatrixEntry) == 8, "entries are hashed as bytes, so they must have no padding");
  Key key;
  for (int group = 0; group < data.groups.count(); ++group) {
    key = key.with("label", data.time_labels[group])
              .with("time", data.groups.times[group])
              .with("cells", data.groups.sizes[group]);
  }
  for (const int parent : data.groups.parents) key = key.with("parent", parent);
  for (int gene = 0; gene < data.matrix.genes(); ++gene) {
    const auto entries = data.matrix.entries(gene);
    key = key.with("gene", data.genes[gene])
              .with("values",
                    std::string_view(reinterpret_cast<const char*>(entries.data()), entries.size_bytes()));
  }
  return key;
}

/// What the checks of meaning are shown. `raw` is sorted by time, but its columns and `times` are not.
CheckedData data_to_check(const RawData& raw, const CellTimes& times, const Grouping& grouping,
                          std::span<const Covariate> covariates, const InputOptions& options) {
  CheckedData checked{.entries = [&raw](int gene) { return std::span(raw.values[gene]); },
                      .genes = raw.genes,
                      .groups = grouping.groups,
                      .rows = grouping.sorted_cells(),
                      .covariates = covariates,
                      .cells = raw.cells,
                      .time_name = options.time};
  for (const auto& [name, labels] : raw.cell_columns) {
    if (fold_case(name) == fold_case(options.time)) continue;
    checked.columns.push_back(
        {name, labels,
         name == options.branch || name == options.within || std::ranges::count(options.covariates, name) > 0,
         std::ranges::count(raw.categories, name) > 0});
  }
  std::unordered_set<std::string_view> seen;
  for (std::size_t cell = 0; cell < times.size() && options.order.empty() && raw.time_order.empty(); ++cell) {
    if (!times[cell] || grouping.group_of_cell[cell] < 0) continue;
    if (const std::string_view time = trim_blanks(*times[cell]); seen.insert(time).second)
      checked.times.emplace_back(time);
  }
  return checked;
}

/// A transposed matrix leaves its old rows in the middle of the heap, where the allocator would keep them.
void release_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace

void check_input_options(const InputOptions& options) {
  InputOptions copy = options;
  for (const Option& option : options_of(copy)) {
    if (option.value() != Value()) option.set(option.value());
  }
  if (options.by_position && options.cells.empty())
    throw InputError("<<by_position>> needs <<cells>>, a table or list of times");
  if (!options.gene_names.empty() && !options.gene_names_file.empty())
    throw InputError("<<gene_names>> and <<gene_names_file>> cannot be used together");
  if (options.bins && !options.order.empty())
    throw InputError("<<bins>> and <<order>> cannot be used together");
  if (options.detrend == true && !options.bins) throw InputError("<<detrend>> needs <<bins>>");
  if (options.time.empty() && (options.bins || !options.order.empty() || !options.cells.empty())) {
    throw InputError(
        "<<cells>>, <<order>> and <<bins>> need <<time>>, the column that holds each cell's time");
  }
}

Dataset prepare_dataset(RawData raw, const CellTable* cells, const LineagePlan& lineages,
                        const InputOptions& options, const Context& context) {
  if (raw.genes.empty() || raw.cells.empty()) {
    throw InputError(fmt::format("{} has {} and {}", options.data, count_of(raw.genes.size(), "gene"),
                                 count_of(raw.cells.size(), "cell")));
  }
  check_names(raw);

  CellTimes times = cells       ? cells->join(raw)
                    : raw.times ? CellTimes(raw.times->begin(), raw.times->end())
                                : CellTimes(raw.cells.size(), "1");
  for (const std::string& name : lineages.columns()) gather_column(raw, cells, options, name);
  gather_covariates(raw, cells, options);
  if (cells != nullptr) cells->add_columns_to_check(raw);
  keep_cells(raw, options, times);
  keep_gene_expression(raw, options);
  mark_missing_codes(raw, times, options);
  if (options.missing == "drop-cells") {
    drop_cells_without_covariates(raw, options, times);
    drop_incomplete_cells(raw, times);
  }
  Grouping grouping = lineages.group(times, raw);
  Dataset data;
  data.covariates = covariates_by_group(raw, times, grouping, options);
  data.marked_genes = marked_genes(raw, options);
  context.check();
  sort_cells(raw, grouping);

  context.check();
  data.dropped_genes = resolve_missing(raw, options);
  const std::vector<std::string> doubts =
      check_meaning(data_to_check(raw, times, grouping, data.covariates, options), context);
  transform_values(raw, options);
  context.check();
  data.constant_genes = remove_constant_genes(raw);
  if (raw.genes.size() < 2) {
    throw InputError(fmt::format("{} has {} that varies over the {} in use; a network needs two",
                                 options.data, raw.genes.empty() ? "no gene" : "only one gene",
                                 count_of(raw.cells.size(), "cell")));
  }
  data.matrix = ExpressionMatrix(std::move(raw.values), grouping.groups.samples());
  data.genes = std::move(raw.genes);
  data.cells = std::move(raw.cells);
  data.groups = std::move(grouping.groups);
  data.time_labels = std::move(grouping.labels);
  data.times_are_ranks = grouping.times_are_ranks;
  data.branches = std::move(grouping.branches);
  data.other_names = std::move(raw.other_names);
  data.warnings = std::move(raw.warnings);
  data.warnings.insert(data.warnings.end(), doubts.begin(), doubts.end());
  context.check();
  data.key = content_key(data);
  release_freed_memory();
  return data;
}

std::string describe(const Dataset& data) {
  std::string text =
      fmt::format("{} and {} in {}:\n", count_of(data.genes.size(), "gene"),
                  count_of(data.cells.size(), "cell"), count_of(data.time_labels.size(), "time group"));
  std::size_t width = 0;
  for (const std::string& label : data.time_labels) width = std::max(width, label.size());
  for (int group = 0; group < data.groups.count(); ++group) {
    const int parent = data.groups.parents.empty() ? -1 : data.groups.parents[group];
    text += fmt::format("  {:>{}}: {}{}\n", data.time_labels[group], width,
                        count_of(data.groups.sizes[group], "cell"),
                        parent < 0 ? "" : ", after " + data.time_labels[parent]);
  }
  if (!data.unused_genes.empty())
    text += fmt::format("Not in use: {}.\n", count_of(data.unused_genes.size(), "other gene"));
  for (const Covariate& covariate : data.covariates) {
    if (covariate.is_replicate)
      text += fmt::format("Replicates: {} by {}.\n", covariate.labels.size(), cite(covariate.name));
    text += fmt::format("Taken out within each time group: {} {}.\n",
                        covariate.categorical ? "the levels of"
                        : covariate.is_total  ? "the depth given by"
                                              : "the slope on",
                        cite(covariate.name));
  }
  for (const std::string& warning : data.warnings) text += fmt::format("warning: {}\n", warning);
  text.pop_back();
  return text;
}

}  // namespace tvnet
