#include "experiments/interfaces/memory/problem.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <utility>

#include "experiments/engine/files/threads.hpp"
#include "experiments/fit/steps/group_warnings.hpp"
#include "experiments/fit/steps/regressions.hpp"
#include "experiments/input/lambda_table.hpp"
#include "experiments/input/limits.hpp"
#include "experiments/input/lineages.hpp"
#include "experiments/input/names.hpp"
#include "experiments/input/raw_data.hpp"
#include "experiments/input/text/words.hpp"
#include "experiments/interfaces/memory/columns.hpp"
#include "experiments/interfaces/memory/gene_rows.hpp"
#include "model/base/error.hpp"

namespace tvnet::memory {
namespace {

/// Those of the flags for input that are not about files.
InputOptions take_input_options(NamedValues& options) {
  InputOptions input{.data = "`data`"};
  input.order = options.texts("order");
  input.bins = options.integer("bins");
  input.tree = fmt::format("{}", fmt::join(options.texts("tree"), ","));
  input.branch = options.text("branch").value_or("");
  input.ignore = options.texts("ignore");
  input.missing = options.text("missing").value_or(input.missing);
  input.normalize = options.flag("normalize").value_or(false);
  input.log1p = options.flag("log1p").value_or(false);
  input.covariates = options.texts("covariates");
  const std::optional<bool> detrend = options.flag("detrend");
  input.detrend = detrend == true;
  input.no_detrend = detrend == false;
  input.genes = options.texts("genes");
  input.genes_column = options.text("genes_column").value_or("");
  input.variable_genes = options.integer("variable_genes");
  return input;
}

std::vector<Parameter> parameters_of_any_method() {
  std::vector<Parameter> parameters{kind_parameter()};
  for (const MethodKind& kind : method_kinds())
    std::ranges::copy(method_parameters(kind), std::back_inserter(parameters));
  return parameters;
}

std::vector<std::string> take_column(NamedValues& table, const std::string& name, std::size_t rows) {
  std::vector<std::string> column = table.texts(name);
  if (column.size() != rows)
    throw InputError(fmt::format("{} has {} values, but must have {}", cite(name), column.size(), rows));
  return column;
}

}  // namespace

Problem::Problem(Request& request, NamedValues& options, const Values& defaults, Context::Options run)
    : context(completed(std::move(run), options)) {
  for (const std::string name : {"targets", "regulators", "genes"}) {
    if (options.has_none(name)) throw InputError(fmt::format("`{}` names no gene", name));
  }
  InputOptions given = take_input_options(options);
  std::vector<std::string> times = options.texts("time");
  if (!times.empty()) given.time = times.front();
  if (times.size() == 1) times.clear();
  check_input_options(given);
  const std::vector<std::string> targets = options.texts("targets");
  const std::vector<std::string> regulators = options.texts("regulators");
  const std::int64_t seed = options.seed();
  spec = make_method_spec(options.rest(parameters_of_any_method()), defaults);

  read_data(request, LineagePlan(input_for_method(given, spec), times));
  warnings = data.warnings;
  std::ranges::move(group_warnings(data, spec.settings), std::back_inserter(warnings));
  input = regressions_of(data, spec, targets, regulators, seed, context);
  read_lambdas({request, "lambda_table"});
}

Context::Options Problem::completed(Context::Options run, NamedValues& options) {
  run.threads = resolve_threads(options.integer("threads"));
  run.note = [this](const std::string& note) { notes.push_back(note); };
  return run;
}

void Problem::read_data(Request& request, const LineagePlan& lineages) {
  const InputOptions& options = lineages.options();
  NamedValues names(request, "names");
  NamedValues cells(request, "cells");
  RawData raw;
  raw.genes = names.texts("genes");
  raw.cells = names.texts("cells");
  if (std::max(raw.genes.size(), raw.cells.size()) > max_dimension)
    throw InputError(fmt::format("`data` may have {} genes and as many cells at most", max_dimension));
  raw.time_order = names.texts("times");
  if (names.has("marks")) raw.gene_marks = take_column(names, "marks", raw.genes.size());
  raw.column_names = cells.names();
  for (const std::string& name : raw.column_names)
    raw.cell_columns[name] = take_column(cells, name, raw.cells.size());
  if (!options.time.empty()) raw.times = raw.cell_columns.at(options.time);
  raw.values = gene_rows(request.matrix, static_cast<int>(raw.cells.size()),
                         static_cast<int>(raw.genes.size()), context);
  // On another thread, so that this one can watch for an interrupt.
  context.for_each(1, "", [&](std::int64_t) {
    remove_ignored_genes(raw, options.ignore);
    data = prepare_dataset(std::move(raw), nullptr, lineages, options, context);
  });
  choose_genes(data, options, context);
}

void Problem::read_lambdas(NamedValues table) {
  if (table.empty()) return;
  if (!table.has("regulator") || !table.has("target") || !table.has("lambda"))
    throw InputError("`lambda_table` needs the columns regulator, target and lambda");
  const std::vector<double> lambdas = table.numbers("lambda");
  const std::vector<int> from = positions_among(take_column(table, "regulator", lambdas.size()), data.genes);
  const std::vector<int> to = positions_among(take_column(table, "target", lambdas.size()), data.genes);
  std::size_t unused = 0;
  for (std::size_t row = 0; row < lambdas.size(); ++row) {
    try {
      if (from[row] < 0 || to[row] < 0) {
        ++unused;
      } else {
        input.lambdas.add(to[row], from[row], lambdas[row], spec.common_lambda());
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("`lambda_table`, {} to {}: {}", cite(data.genes[from[row]]),
                                   cite(data.genes[to[row]]), error.what()));
    }
  }
  if (unused == lambdas.size()) throw InputError("no row of `lambda_table` names two genes of the data");
  if (unused > 0) {
    warnings.push_back(
        fmt::format("Left out {} of the {} rows of `lambda_table`, for a gene that is not in use.", unused,
                    lambdas.size()));
  }
}

Column Problem::time_column(std::vector<int> groups) const {
  return memory::time_column(std::move(groups), data.time_labels);
}

Answer Problem::answer(const Chosen& chosen) const {
  const std::vector<int> groups = first_numbers(data.groups.count());
  Table times{{"time", time_column(groups)},
              {"cells", data.groups.sizes},
              {"parent", time_column(column_of<int>(groups, [&](int t) { return data.groups.parent(t); }))}};
  if (!data.branches.empty()) times.emplace_back("branch", text_column(data.branches));
  Table values{{"name", text_column(column_of<std::string>(chosen, &Chosen::value_type::first))},
               {"value", column_of<double>(chosen, &Chosen::value_type::second)}};
  return {.tables = {{"times", std::move(times)}, {"chosen", std::move(values)}},
          .texts = {{"gene_names", data.genes}, {"notes", notes}, {"warnings", warnings}}};
}

}  // namespace tvnet::memory
