#include "experiments/io/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

bool is_unusable(const MatrixEntry& entry) { return !std::isfinite(entry.value); }

std::string place_of(const RawData& data, std::size_t gene, const MatrixEntry& entry) {
  return fmt::format("gene {} in cell {}", cite(data.genes[gene]), cite(data.cells[entry.index]));
}

struct ValueSummary {
  std::vector<double> library_sizes;
  float largest = 0;
  bool whole = true;
  /// Where the first negative value is; empty if there is none.
  std::string negative;
};

ValueSummary summarize_values(const RawData& data) {
  ValueSummary summary;
  summary.library_sizes.resize(data.cells.size());
  for (std::size_t gene = 0; gene < data.values.size(); ++gene) {
    for (const MatrixEntry& entry : data.values[gene]) {
      summary.library_sizes[entry.index] += entry.value;
      if (entry.value > summary.largest) summary.largest = entry.value;
      summary.whole = summary.whole && entry.value == std::floor(entry.value);
      if (entry.value < 0 && summary.negative.empty()) {
        summary.negative = fmt::format("{} is {}", place_of(data, gene, entry), entry.value);
      }
    }
  }
  return summary;
}

std::vector<double> scale_factors(const std::vector<double>& library_sizes) {
  std::vector<double> sizes = library_sizes;
  std::erase(sizes, 0.0);
  std::ranges::sort(sizes);
  const double median = sizes.empty() ? 0 : (sizes[(sizes.size() - 1) / 2] + sizes[sizes.size() / 2]) / 2;
  std::vector<double> factors = library_sizes;
  for (double& factor : factors) factor = factor > 0 ? median / factor : 1;
  return factors;
}

void warn_of_scale(RawData& data, const ValueSummary& summary, const InputOptions& options) {
  // Logarithms of expression stay below this, in any usual base.
  constexpr float largest_logarithm = 50;
  std::vector<std::string> empty;
  for (std::size_t cell = 0; cell < data.cells.size(); ++cell) {
    if (summary.library_sizes[cell] == 0) empty.push_back(data.cells[cell]);
  }
  warn_of(data.warnings, "Kept", empty, "cell", "in which every gene is zero");
  if (options.will_transform) return;
  const bool counts = summary.whole && summary.largest > 1;
  if (counts && (!options.normalize || !options.log1p)) {
    data.warnings.push_back(
        fmt::format("The values look like raw counts (whole numbers up to {}); consider {}.", summary.largest,
                    options.log1p       ? "<<normalize>>, as library sizes may differ"
                    : options.normalize ? "<<log1p>>"
                                        : "<<normalize>> and <<log1p>>"));
  } else if (!options.log1p && summary.largest > largest_logarithm) {
    data.warnings.push_back(fmt::format(
        "The values reach {} and do not look like logarithms; consider <<log1p>>.", summary.largest));
  } else if (options.log1p && !summary.whole && summary.largest < largest_logarithm / 2) {
    data.warnings.push_back(fmt::format(
        "The values stop at {} and may be logarithms already; if so, leave out <<log1p>>.", summary.largest));
  }
}

}  // namespace

void mark_missing_codes(RawData& data, CellTimes& times, const InputOptions& options) {
  for (const std::string& text : options.missing_code) {
    const double code = parse_number(text).value_or(0);
    if (code == 0 || !is_number(text))
      throw InputError(fmt::format("<<missing_code>> has {}, but must be numbers other than 0", cite(text)));
    const auto mark = [&](std::string& field) {
      if (parse_number(trim_blanks(field)) == code) field = "NA";
    };
    for (auto& time : times) {
      if (time) mark(*time);
    }
    for (auto& [name, fields] : data.cell_columns) std::ranges::for_each(fields, mark);
    for (auto& gene : data.values) {
      for (MatrixEntry& entry : gene)
        entry.value = entry.value == static_cast<float>(code) ? NAN : entry.value;
    }
  }
}

void drop_incomplete_cells(RawData& data, CellTimes& times) {
  std::vector<std::string> dropped;
  for (const auto& gene : data.values) {
    for (const MatrixEntry& entry : gene) {
      if (!is_unusable(entry) || !times[entry.index]) continue;
      times[entry.index].reset();
      dropped.push_back(data.cells[entry.index]);
    }
  }
  if (std::ranges::none_of(times, [](const auto& time) { return time.has_value(); })) {
    const auto lacking = [](const auto& gene) { return std::ranges::count_if(gene, is_unusable); };
    const auto worst = std::ranges::max_element(data.values, {}, lacking);
    throw InputError(
        fmt::format("<<missing drop-cells>> leaves no cell; try <<missing drop-genes>> or <<missing zero>>{}",
                    worst == data.values.end()
                        ? ""
                        : fmt::format(". Gene {} alone is missing in {}",
                                      cite(data.genes[worst - data.values.begin()]), lacking(*worst))));
  }
  warn_of(data.warnings, "Left out", dropped, "cell", "with missing or infinite values");
}

void sort_cells(RawData& data, const Grouping& grouping) {
  const std::vector<int>& group_of = grouping.group_of_cell;
  if (group_of.front() >= 0 && std::ranges::is_sorted(group_of)) return;

  std::vector<int> next(grouping.groups.sizes.size());
  std::exclusive_scan(grouping.groups.sizes.begin(), grouping.groups.sizes.end(), next.begin(), 0);
  std::vector<int> position(group_of.size());
  std::vector<std::string> cells(grouping.groups.samples());
  for (std::size_t cell = 0; cell < group_of.size(); ++cell) {
    if (group_of[cell] < 0) continue;
    position[cell] = next[group_of[cell]]++;
    cells[position[cell]] = std::move(data.cells[cell]);
  }
  data.cells = std::move(cells);

  SparseRows by_group(next.size());
  for (auto& gene : data.values) {
    for (const MatrixEntry& entry : gene) {
      if (const int group = group_of[entry.index]; group >= 0)
        by_group[group].push_back({position[entry.index], entry.value});
    }
    gene.clear();
    for (auto& entries : by_group) {
      gene.insert(gene.end(), entries.begin(), entries.end());
      entries.clear();
    }
  }
}

std::vector<std::string> resolve_missing(RawData& data, const InputOptions& options) {
  std::vector<bool> incomplete(data.genes.size());
  std::size_t count = 0;
  std::string first;
  std::vector<bool> lacking(data.cells.size());
  for (std::size_t gene = 0; gene < data.values.size(); ++gene) {
    const auto entry = std::ranges::find_if(data.values[gene], is_unusable);
    if (entry == data.values[gene].end()) continue;
    if (count == 0) first = place_of(data, gene, *entry);
    incomplete[gene] = true;
    count += std::erase_if(data.values[gene], [&](const MatrixEntry& own) {
      if (is_unusable(own)) lacking[own.index] = true;
      return is_unusable(own);
    });
  }
  if (count == 0) return {};
  const std::string found =
      fmt::format("{} (the first is {})", count_of(count, "missing or infinite value"), first);
  if (options.missing == "zero") {
    data.warnings.push_back(fmt::format("Put zero for {}.", found));
    return {};
  }
  if (options.missing != "drop-genes") {
    throw InputError(fmt::format(
        "{} has {}; say what to do with <<missing zero>>, <<missing drop-genes>> or <<missing drop-cells>>",
        options.data, found));
  }
  std::vector<std::string> dropped = remove_genes(data, incomplete);
  std::vector<std::string> cells;
  for (std::size_t cell = 0; cell < lacking.size(); ++cell) {
    if (lacking[cell]) cells.push_back(data.cells[cell]);
  }
  const bool few_cells = 2 * cells.size() <= lacking.size();
  const std::string cause =
      fmt::format("the missing values are in {} ({}); try <<missing {}>>", count_of(cells.size(), "cell"),
                  cite_some(cells), few_cells ? "drop-cells" : "zero");
  if (data.genes.size() < 2) {
    throw InputError(fmt::format("<<missing drop-genes>> dropped every gene{} of {}, as {}",
                                 data.genes.empty() ? "" : " but one", options.data, cause));
  }
  warn_of(data.warnings, "Left out", dropped, "gene", "with missing or infinite values");
  if (few_cells && dropped.size() > data.genes.size())
    data.warnings.push_back(fmt::format("That is most of the genes, though {}.", cause));
  return dropped;
}

void transform_values(RawData& data, const InputOptions& options) {
  const ValueSummary summary = summarize_values(data);
  if (summary.negative.empty()) warn_of_scale(data, summary, options);
  if (!options.normalize && !options.log1p) return;
  if (!summary.negative.empty()) {
    throw InputError(fmt::format("{} needs values of 0 or more, but {}; {} seems to be transformed already",
                                 options.normalize ? "<<normalize>>" : "<<log1p>>", summary.negative,
                                 options.data));
  }
  const std::vector<double> factors =
      options.normalize ? scale_factors(summary.library_sizes) : std::vector(data.cells.size(), 1.0);
  for (auto& gene : data.values) {
    for (MatrixEntry& entry : gene) {
      const double scaled = std::fmin(entry.value * factors[entry.index], std::numeric_limits<float>::max());
      entry.value = static_cast<float>(options.log1p ? std::log1p(scaled) : scaled);
    }
    std::erase_if(gene, [](const MatrixEntry& entry) { return entry.value == 0; });
  }
}

std::vector<std::string> remove_constant_genes(RawData& data) {
  std::vector<bool> constant(data.genes.size());
  std::transform(
      data.values.begin(), data.values.end(), constant.begin(), [&](const std::vector<MatrixEntry>& gene) {
        const auto is_like_first = [&](const MatrixEntry& entry) { return entry.value == gene[0].value; };
        return gene.empty() || (gene.size() == data.cells.size() && std::ranges::all_of(gene, is_like_first));
      });
  std::vector<std::string> removed = remove_genes(data, constant);
  warn_of(data.warnings, "Left out", removed, "constant gene", "(the same value in every cell)");
  return removed;
}

}  // namespace tvnet
