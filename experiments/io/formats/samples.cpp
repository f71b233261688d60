#include "experiments/io/formats/samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "analysis/checks/checks.hpp"
#include "experiments/io/formats/folders.hpp"
#include "experiments/io/formats/formats.hpp"
#include "experiments/io/formats/sample_sheet.hpp"
#include "experiments/io/limits.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

/// For each of `wanted`, its position in `names` or -1. The second of a repeated name meets the second.
std::vector<std::ptrdiff_t> pair_names(const std::vector<std::string>& wanted,
                                       const std::vector<std::string>& names) {
  std::multimap<std::string_view, std::ptrdiff_t> unpaired;
  for (std::ptrdiff_t position = 0; position < std::ssize(names); ++position)
    unpaired.emplace(names[position], position);
  std::vector<std::ptrdiff_t> positions;
  for (const std::string& name : wanted) {
    const auto found = unpaired.lower_bound(name);
    const bool paired = found != unpaired.end() && found->first == name;
    positions.push_back(paired ? found->second : -1);
    if (paired) unpaired.erase(found);
  }
  return positions;
}

/// Identifiers go before names, which change between releases of an annotation.
std::vector<std::ptrdiff_t> pair_genes(const RawData& all, const RawData& sample) {
  std::vector<std::ptrdiff_t> by_name = pair_names(all.genes, sample.genes);
  std::vector<std::ptrdiff_t> by_id = pair_names(all.gene_ids, sample.gene_ids);
  const auto paired = [](const auto& positions) {
    return std::ssize(positions) - std::ranges::count(positions, -1);
  };
  // Far fewer are paired if the samples have identifiers of two kinds, or with and without versions.
  return paired(by_id) > 0 && 10 * paired(by_id) >= 9 * paired(by_name) ? by_id : by_name;
}

/// Adds the cells of a sample to the genes that it shares, and the names of all other genes to `unshared`.
void append_sample(RawData& all, RawData sample, std::set<std::string>& unshared) {
  const std::vector<std::ptrdiff_t> positions = pair_genes(all, sample);
  if (std::ranges::count(positions, -1) == std::ssize(positions)) {
    throw InputError(fmt::format("its genes ({}) are none of those of the samples above it ({})",
                                 cite_some(sample.genes), cite_some(all.genes)));
  }
  std::vector<bool> absent(positions.size());
  std::vector<bool> extra(sample.genes.size(), true);
  const auto offset = static_cast<std::int32_t>(all.cells.size());
  for (std::size_t gene = 0; gene < positions.size(); ++gene) {
    absent[gene] = positions[gene] < 0;
    if (absent[gene]) continue;
    extra[positions[gene]] = false;
    for (const MatrixEntry& entry : std::exchange(sample.values[positions[gene]], {}))
      all.values[gene].push_back({entry.index + offset, entry.value});
  }
  for (const auto& names : {remove_genes(all, absent), remove_genes(sample, extra)})
    unshared.insert(names.begin(), names.end());

  for (auto& [name, fields] : sample.cell_columns) {
    std::vector<std::string>& joined = all.cell_columns[name];
    joined.resize(all.cells.size());
    joined.insert(joined.end(), fields.begin(), fields.end());
  }
  all.categories.insert(all.categories.end(), sample.categories.begin(), sample.categories.end());
  all.cells.insert(all.cells.end(), sample.cells.begin(), sample.cells.end());
  for (auto& [name, fields] : all.cell_columns) fields.resize(all.cells.size());
  if (all.times) all.times->insert(all.times->end(), sample.times->begin(), sample.times->end());
  if (all.time_order != sample.time_order) all.time_order.clear();
  for (std::string& warning : sample.warnings) {
    if (std::ranges::find(all.warnings, warning) == all.warnings.end())
      all.warnings.push_back(std::move(warning));
  }
}

RawData read_sample(const SampleSheet& sheet, std::size_t row, const InputOptions& given) {
  const TextTable& table = sheet.table;
  const bool wants_times = given.cells.empty() && !given.time.empty();
  const bool time_in_sheet = wants_times && table.find_column(given.time);
  InputOptions options = given;
  options.data = sheet.files[row];
  options.time.clear();
  options.cells.clear();
  options.by_position = false;
  options = resolve_folder(options);
  if (wants_times && !time_in_sheet) {
    if (!is_one_of(std::filesystem::path(options.data).extension().string(), "h5ad"))
      refuse_column("the sheet", given.time, table.header);
    options.time = given.time;
  }
  RawData sample = read_raw_data(options, nullptr);
  if (time_in_sheet) sample.times.emplace(sample.cells.size(), table.rows[row][table.column(given.time)]);
  std::vector<std::string> names = columns_to_check(table.header, [](const std::string&) { return true; });
  std::erase_if(names, [&](const std::string& name) { return std::ranges::count(table.header, name) > 1; });
  names.insert(names.end(), given.covariates.begin(), given.covariates.end());
  for (const std::string& name : names) {
    if (table.find_column(name))
      sample.cell_columns[name].assign(sample.cells.size(), table.rows[row][table.column(name)]);
  }
  sample.column_names.insert(sample.column_names.begin(), table.header.begin(), table.header.end());
  for (std::string& cell : sample.cells) cell = fmt::format("{}_{}", sheet.names[row], cell);
  return sample;
}

}  // namespace

RawData read_samples(const InputOptions& options) {
  const SampleSheet sheet = read_sample_sheet(options);
  MemoryBudget budget(options.samples);
  RawData all;
  std::set<std::string> unshared;
  for (std::size_t row = 0; row < sheet.files.size(); ++row) {
    try {
      RawData sample = read_sample(sheet, row, options);
      if (all.cells.size() + sample.cells.size() > max_dimension)
        throw InputError(fmt::format("the samples together may have at most {} cells", max_dimension));
      for (const auto& gene : sample.values) budget.add_values(gene.size());
      if (row == 0) {
        all = std::move(sample);
      } else {
        append_sample(all, std::move(sample), unshared);
      }
    } catch (const InputError& error) {
      refuse_line(options.samples, sheet.table.lines[row],
                  fmt::format("sample {}: {}", cite(sheet.names[row]), error.what()));
    }
  }
  for (auto& gene : all.values) gene.shrink_to_fit();
  all.warnings.insert(all.warnings.begin(), sheet.warnings.begin(), sheet.warnings.end());
  warn_of(all.warnings, "Left out", std::vector(unshared.begin(), unshared.end()), "gene",
          "that not every sample has");
  return all;
}

}  // namespace tvnet
