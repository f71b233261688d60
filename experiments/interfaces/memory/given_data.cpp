#include "experiments/interfaces/memory/given_data.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <utility>

#include "experiments/interfaces/memory/arguments.hpp"
#include "experiments/io/limits.hpp"
#include "experiments/io/lineages.hpp"
#include "experiments/io/names.hpp"
#include "experiments/io/raw_data.hpp"
#include "experiments/io/table.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"
#include "model/data/given_matrix.hpp"

namespace tvnet::memory {
namespace {

std::vector<std::string> text_column(const GivenByName& table, const std::string& name, std::size_t rows) {
  std::vector<std::string> column = texts_of(table, name);
  if (column.size() != rows)
    throw InputError(fmt::format("{} has {} values, but must have {}", cite(name), column.size(), rows));
  return column;
}

std::vector<std::string> names_in_part(const GivenByName& part) {
  std::vector<std::string> names;
  names.reserve(part.size());
  for (const auto& [name, given] : part) names.push_back(name);
  return names;
}

/// The position of each text among `levels`, which gets those that it lacks.
std::vector<int> codes_among(const std::vector<std::string>& texts, std::vector<std::string>& levels) {
  std::unordered_map<std::string, int> known;
  for (const std::string& level : levels) known.emplace(level, static_cast<int>(known.size()));
  std::vector<int> codes;
  for (const std::string& text : texts) {
    const auto [entry, added] = known.try_emplace(text, static_cast<int>(levels.size()));
    if (added) levels.push_back(text);
    codes.push_back(entry->second);
  }
  return codes;
}

}  // namespace

Dataset given_dataset(Request& request, const InputOptions& options, const std::vector<std::string>& lineages,
                      Context& context) {
  check_input_options(options);
  const LineagePlan plan(options, lineages);
  const GivenByName& names = request.parts["names"];
  const GivenByName& cells = request.parts["cells"];
  RawData raw;
  raw.genes = texts_of(names, "genes");
  raw.cells = texts_of(names, "cells");
  if (std::max(raw.genes.size(), raw.cells.size()) > max_dimension)
    throw InputError(fmt::format("`data` may have {} genes and as many cells at most", max_dimension));
  raw.time_order = texts_of(names, "times");
  raw.categories = texts_of(names, "categories");
  if (names.contains("marks")) raw.gene_marks = text_column(names, "marks", raw.genes.size());
  if (names.contains("types")) raw.gene_types = text_column(names, "types", raw.genes.size());
  raw.column_names = names_in_part(cells);
  for (const std::string& name : raw.column_names)
    raw.cell_columns[name] = text_column(cells, name, raw.cells.size());
  if (!options.time.empty()) raw.times = raw.cell_columns.at(options.time);
  raw.values =
      gene_rows(request.matrix, static_cast<int>(raw.cells.size()), static_cast<int>(raw.genes.size()),
                context, [](std::size_t values) { MemoryBudget("data").add_values(values); });
  Dataset data;
  // On another thread, so that this one can watch for an interrupt.
  context.for_each(1, "", [&](std::int64_t) {
    remove_ignored_genes(raw, options.ignore);
    data = prepare_dataset(std::move(raw), nullptr, plan, plan.options(), context);
  });
  return data;
}

std::optional<LambdaTable> given_lambdas(Request& request) {
  const GivenByName& given = request.parts["lambda_table"];
  if (given.empty()) return std::nullopt;
  if (!given.contains("regulator") || !given.contains("target") || !given.contains("lambda"))
    throw InputError("`lambda_table` needs the columns regulator, target and lambda");
  const std::vector<double> lambdas = numbers_of(given, "lambda");
  const std::vector<std::string> from = text_column(given, "regulator", lambdas.size());
  const std::vector<std::string> to = text_column(given, "target", lambdas.size());
  LambdaTable table{"`lambda_table`"};
  for (std::size_t row = 0; row < lambdas.size(); ++row)
    table.rows.push_back({from[row], to[row], lambdas[row]});
  return table;
}

EdgeTable given_edges(Request& request, const std::string& part, const std::string& column) {
  const GivenByName& given = request.parts[part];
  EdgeTable table;
  table.source = fmt::format("`{}`", part);
  if (!given.contains("gene1") || !given.contains("gene2"))
    throw InputError(table.source + " needs the columns gene1 and gene2");
  if (!column.empty() && !given.contains(column)) refuse_column(table.source, column, names_in_part(given));
  table.value_name = !column.empty() ? column : given.contains("weight") ? "weight" : "score";
  table.has_values = given.contains(table.value_name);
  if (part == "reference") {
    table.genes = texts_of(request.parts["names"], "genes");
    if (given.contains("time")) codes_among(texts_of(request.parts["names"], "times"), table.times);
  }
  const std::vector<int> from = codes_among(texts_of(given, "gene1"), table.genes);
  const std::vector<int> to = codes_among(texts_of(given, "gene2"), table.genes);
  const std::vector<int> times = codes_among(texts_of(given, "time"), table.times);
  const std::vector<double> scores = numbers_of(given, table.value_name);
  if (std::ranges::count(table.genes, "") > 0 || std::ranges::count(table.times, "") > 0 ||
      std::ranges::any_of(scores, [](double score) { return std::isnan(score); }))
    throw InputError(table.source + " has a missing gene, time or score");
  for (std::size_t row = 0; row < from.size(); ++row) {
    table.edges.push_back({from[row], to.at(row), times.empty() ? 0 : times.at(row),
                           static_cast<int>(row) + 1, table.has_values ? scores.at(row) : 1});
  }
  return table;
}

}  // namespace tvnet::memory
