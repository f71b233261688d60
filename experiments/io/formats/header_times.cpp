#include "experiments/io/formats/header_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "experiments/io/time_labels.hpp"
#include "model/base/error.hpp"

namespace tvnet {

bool header_holds_times(std::span<const std::string> labels, std::string_view first_name,
                        const InputOptions& options) {
  if (labels.size() < 2 || options.genes_in == "columns") return false;
  if (options.genes_in == "rows") return true;
  const auto is_ordered = [&](std::string_view label) {
    return std::ranges::find(options.order, label) != options.order.end();
  };
  if (is_ordered(first_name) || means_missing(first_name)) return false;
  if (is_number(first_name)) return !all_differ(labels) && times_of_labels(labels);
  if (std::ranges::any_of(labels, is_ordered)) return true;
  const bool is_time_label = times_of_labels(std::array{std::string(first_name)}).has_value();
  const auto reads_as_time = [](const std::string& label) {
    return times_without_replicates({&label, 1}).has_value();
  };
  return options.order.empty() && 2 * std::ranges::count_if(labels, reads_as_time) > std::ssize(labels) &&
         (!is_time_label || !all_differ(labels));
}

void settle_header_times(TextGrid& grid, const InputOptions& options) {
  if (options.genes_in.empty() && options.time != "header" && all_differ(grid.columns) &&
      std::ranges::all_of(grid.columns, is_digits) && !all_differ(grid.rows)) {
    throw InputError(
        fmt::format("cannot tell whether the times of {} are its header or its first column; say <<genes_in "
                    "rows>> for the "
                    "header, or <<genes_in columns>>",
                    options.data));
  }
  const auto has = [&](const std::string& name) {
    return std::ranges::find(grid.columns, name) != grid.columns.end();
  };
  if (!options.order.empty() && has(options.order[0])) return;
  if (auto times = times_without_replicates(grid.columns)) grid.column_times = std::move(times);
  const std::string& first = grid.columns[0];
  if (grid.column_times == grid.columns && has(first + ".1")) {
    grid.warnings.push_back(fmt::format(
        "Took {} and {} for two times; if R or pandas has numbered the replicates so, take its numbers off.",
        cite(first), cite(first + ".1")));
  }
}

}  // namespace tvnet
