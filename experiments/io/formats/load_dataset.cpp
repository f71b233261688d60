#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "experiments/engine/files/memory.hpp"
#include "experiments/io/dataset.hpp"
#include "experiments/io/formats/folders.hpp"
#include "experiments/io/formats/formats.hpp"
#include "experiments/io/formats/samples.hpp"
#include "experiments/io/lineages.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

Dataset read_dataset(const LineagePlan& lineages) {
  InputOptions given = lineages.options();
  // The samples that Cell Ranger has aggregated are one matrix already.
  const std::filesystem::path folder = given.data;
  std::error_code error;
  if (given.cells.empty() && std::filesystem::exists(folder / "aggregation.csv", error) &&
      (std::filesystem::exists(folder / "count", error) ||
       std::filesystem::exists(folder / "filtered_feature_bc_matrix", error)))
    given.cells = std::exchange(given.samples, {});
  const InputOptions options = given.samples.empty() ? resolve_folder(given) : given;
  std::optional<CellTable> cells;
  if (!options.cells.empty())
    cells.emplace(options.cells, options.time, options.encoding, options.by_position);
  InputOptions of_file = options;
  for (const std::string& name : lineages.columns()) {
    if (std::ranges::count(options.covariates, name) == 0) of_file.covariates.push_back(name);
  }
  std::erase_if(of_file.covariates,
                [&](const std::string& name) { return cells && cells->has_column(name); });
  RawData raw =
      options.samples.empty() ? read_raw_data(of_file, cells ? &*cells : nullptr) : read_samples(of_file);
  return prepare_dataset(std::move(raw), cells ? &*cells : nullptr, lineages, options, Context());
}

/// A time with commas in it lists several columns, unless it is the name of one.
Dataset read_by_listed_times(const InputOptions& options, const std::vector<std::string>& columns) {
  try {
    return read_dataset(LineagePlan(options, columns));
  } catch (const InputError& as_list) {
    try {
      return read_dataset(LineagePlan(options, {}));
    } catch (const InputError& as_name) {
      if (options.bins) throw InputError(as_list.what());
      throw InputError(fmt::format("{}; {}", as_name.what(), as_list.what()));
    }
  }
}

}  // namespace

Dataset load_dataset(const InputOptions& options) {
  check_input_options(options);
  try {
    const std::vector<std::string> columns = listed_time_columns(options);
    return columns.empty() ? read_dataset(LineagePlan(options, {})) : read_by_listed_times(options, columns);
  } catch (const std::bad_alloc& error) {
    throw InputError(fmt::format("cannot read {}: {}", options.data, message_of(error)));
  }
}

}  // namespace tvnet
