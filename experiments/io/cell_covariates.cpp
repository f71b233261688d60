#include "experiments/io/cell_covariates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "experiments/io/time_labels.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"
#include "model/data/replicates.hpp"

namespace tvnet {
namespace {

/// "None" may well be a treatment.
bool lacks_covariate(const std::string& field) {
  return field == missing_integer || (parse_number(field) && !is_number(field) && fold_case(field) != "none");
}

std::vector<std::string> take_gene_as_column(RawData& data, std::size_t gene) {
  std::vector<std::string> fields(data.cells.size(), "0");
  for (const MatrixEntry& entry : data.values[gene]) fields[entry.index] = fmt::format("{}", entry.value);
  std::vector<bool> marked(data.genes.size());
  marked[gene] = true;
  remove_genes(data, marked);
  return fields;
}

/// Text is categories, and so is a column that is `declared` to be. So are a few whole numbers, such as
/// batches 1 to 4: levels fit whatever a slope would.
Covariate parse_covariate(const std::string& name, const std::vector<std::string>& fields, bool declared,
                          std::vector<std::string>& warnings) {
  constexpr std::size_t most_numbered_levels = 50;
  constexpr std::size_t least_cells_per_level = 10;
  Covariate by_label{name, {}, true};
  std::map<std::string_view, double> levels;
  for (const std::string& field : fields)
    by_label.values.push_back(levels.try_emplace(field, levels.size()).first->second);
  if (const auto text = std::ranges::find_if_not(fields, is_number); text != fields.end()) {
    const auto numbers =
        std::ranges::count_if(levels, [](const auto& level) { return is_number(level.first); });
    if (!declared && std::cmp_greater(numbers, most_numbered_levels)) {
      throw InputError(fmt::format("covariate {} has {} different numbers, and also the text {}", cite(name),
                                   numbers, cite(*text)));
    }
    return by_label;
  }
  Covariate covariate{name, {}};
  for (const std::string& field : fields) covariate.values.push_back(parse_number(field).value_or(0));
  const std::size_t distinct = std::set(covariate.values.begin(), covariate.values.end()).size();
  covariate.categorical =
      distinct <= std::min(most_numbered_levels, fields.size() / least_cells_per_level) &&
      std::ranges::all_of(covariate.values, [](double value) { return value == std::floor(value); });
  if (declared) return covariate.categorical && distinct == levels.size() ? covariate : by_label;
  if (covariate.categorical && distinct > 2)
    warnings.push_back(
        fmt::format("Took the {} whole numbers of covariate {} as categories.", distinct, cite(name)));
  return covariate;
}

/// They are numbered in the order of their names, which no order of the cells changes.
Covariate parse_replicates(const std::string& name, const std::vector<std::string>& fields) {
  CellsByLabel cells;
  for (int cell = 0; cell < std::ssize(fields); ++cell) cells[canonical_label(fields[cell])].push_back(cell);
  Covariate replicates{.name = name,
                       .values = std::vector<double>(fields.size()),
                       .categorical = true,
                       .is_replicate = true,
                       .labels = labels_of(cells)};
  for (int number = 0; number < std::ssize(cells); ++number) {
    for (const int cell : cells[replicates.labels[number]]) replicates.values[cell] = number;
  }
  if (std::ssize(fields) < least_block_cells * std::ssize(cells)) {
    throw InputError(fmt::format("<<replicate>> {} has {} in {}, but a replicate needs {} cells at a time",
                                 cite(name), count_of(cells.size(), "label"), count_of(fields.size(), "cell"),
                                 least_block_cells));
  }
  return replicates;
}

Covariate parse_totals(const std::string& name, const std::vector<std::string>& fields) {
  Covariate totals{.name = name, .values = {}, .is_total = true};
  for (const std::string& field : fields) {
    if (!is_number(field) || totals.values.emplace_back(parse_number(field).value_or(0)) <= 0) {
      throw InputError(
          fmt::format("<<total>> names {}, which holds {}, but a cell's total count must be a number above 0",
                      cite(name), cite(field)));
    }
  }
  return totals;
}

/// Binning has shown that the labels are times on one scale.
std::vector<double> exact_times(std::vector<std::string> labels) {
  std::vector<double> times;
  for (std::string& label : labels) {
    label = std::string(trim_blanks(label));
    times.push_back(parse_number(label).value_or(0));
    if (is_number(label)) label = fmt::format("{}", times.back() + 0.0);
  }
  return std::ranges::all_of(labels, is_number) ? times : times_of_labels(labels).value_or(times);
}

}  // namespace

void gather_column(RawData& data, const CellTable* cells, const InputOptions& options,
                   const std::string& name) {
  if (cells != nullptr && cells->has_column(name)) {
    data.cell_columns[name] = cells->column(name, data.cells);
    std::erase(data.categories, name);
  } else if (!data.cell_columns.contains(name)) {
    const auto gene = std::ranges::find(data.genes, name);
    if (gene == data.genes.end() && cells != nullptr) refuse_column(cells->source(), name, cells->header());
    if (gene == data.genes.end()) refuse_column(options.data, name, data.column_names);
    data.cell_columns[name] = take_gene_as_column(data, gene - data.genes.begin());
  }
}

void gather_covariates(RawData& data, const CellTable* cells, const InputOptions& options) {
  for (const std::string& name : options.covariates) {
    if (std::ranges::count(options.covariates, name) > 1)
      throw InputError(fmt::format("<<covariates>> names {} twice", cite(name)));
    if (name == options.time && name == options.replicate)
      throw InputError(fmt::format(
          "<<replicate>> names the time, {}, but must name donors, animals or samples", cite(name)));
    if (name == options.time) {
      throw InputError(
          fmt::format("<<covariates>> names the time, {}. Each time group has its own level already, and "
                      "<<detrend>> takes out the trend within <<bins>>",
                      cite(name)));
    }
    if (options.covariates_may_lack && !data.cell_columns.contains(name) &&
        (cells == nullptr || !cells->has_column(name)) && std::ranges::count(data.genes, name) == 0) {
      data.warnings.push_back(fmt::format(
          "There is no column {}, so <<covariates>> takes nothing out of these data.", cite(name)));
      continue;
    }
    gather_column(data, cells, options, name);
  }
}

void drop_cells_without_covariates(RawData& data, const InputOptions& options, CellTimes& times) {
  std::vector<std::string> dropped;
  for (const std::string& name : options.covariates) {
    if (!data.cell_columns.contains(name)) continue;
    const std::vector<std::string>& fields = data.cell_columns[name];
    for (std::size_t cell = 0; cell < times.size(); ++cell) {
      if (!times[cell] || !lacks_covariate(fields[cell])) continue;
      times[cell].reset();
      dropped.push_back(data.cells[cell]);
    }
    if (std::ranges::none_of(times, [](const auto& time) { return time.has_value(); }))
      throw InputError(fmt::format("covariate {} leaves no cell that has all its values", cite(name)));
  }
  warn_of(data.warnings, "Left out", dropped, "cell", "with a missing covariate");
}

std::vector<Covariate> covariates_by_group(RawData& data, const CellTimes& times, const Grouping& grouping,
                                           const InputOptions& options) {
  const std::vector<int> cells = grouping.sorted_cells();
  std::vector<Covariate> covariates;
  std::vector<std::string> fields(cells.size());
  for (const std::string& name : options.covariates) {
    if (!data.cell_columns.contains(name)) continue;
    const std::vector<std::string>& column = data.cell_columns.at(name);
    std::vector<std::string> lacking;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      fields[i] = trim_blanks(column[cells[i]]);
      if (lacks_covariate(fields[i])) lacking.push_back(data.cells[cells[i]]);
    }
    if (!lacking.empty()) {
      throw InputError(
          fmt::format("covariate {} is missing in {} ({}); fill it in, or give <<missing drop-cells>>",
                      cite(name), count_of(lacking.size(), "cell"), cite_some(lacking)));
    }
    covariates.push_back(
        name == options.total ? parse_totals(name, fields)
        : name == options.replicate
            ? parse_replicates(name, fields)
            : parse_covariate(name, fields, std::ranges::count(data.categories, name) > 0, data.warnings));
  }
  if (options.detrend == true) {
    for (std::size_t i = 0; i < cells.size(); ++i) fields[i] = times[cells[i]].value_or("");
    covariates.push_back({.name = options.time, .values = exact_times(std::move(fields)), .is_time = true});
  }
  return covariates;
}

}  // namespace tvnet
