#include "experiments/io/formats/unread_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <unordered_set>

#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

[[noreturn]] void refuse_format(const std::string& source, std::string_view format, std::string_view line) {
  throw InputError(fmt::format("{} is {}, which is not read; export it in {}", source, format, line));
}

}  // namespace

void refuse_unread_hdf5(const Hdf5Node& file) {
  if (file.has("matrix") && file.has("col_attrs"))
    refuse_format(file.place(), "a Loom file", "Python: scanpy.read_loom(FILE).write_h5ad('data.h5ad')");
  if (file.has("assays") && (file.has("cell.names") || file.has("meta.data")))
    refuse_format(file.place(), "an h5Seurat file", "R: SeuratDisk::Convert(FILE, dest = 'h5ad')");
  if (file.has("mod") && !file.has("X")) {
    refuse_format(file.place(),
                  fmt::format("a MuData file (.h5mu) of {}", cite_some(file["mod"].children(), 6)),
                  "Python: mudata.read_h5ad(FILE, mod='rna').write_h5ad('data.h5ad')");
  }
}

void refuse_zarr(const std::filesystem::path& folder) {
  for (const char* mark : {".zgroup", ".zarray", "zarr.json"}) {
    if (std::error_code error; std::filesystem::exists(folder / mark, error))
      refuse_format(folder, "a Zarr store", "Python: anndata.read_zarr(FOLDER).write_h5ad('data.h5ad')");
  }
}

void refuse_long_table(const TextGrid& grid, const std::string& source) {
  const auto holds_values = [](const std::string& name) {
    return is_one_of(name, "value values count counts expression expr umi umis tpm fpkm intensity abundance");
  };
  const auto holds_genes = [](const std::string& name) {
    return is_one_of(name, column_names::genes) || is_one_of(name, "variable var1 var2 name key protein");
  };
  const auto repeats = [](const std::vector<std::string>& fields) {
    return 2 * std::unordered_set<std::string_view>(fields.begin(), fields.end()).size() <= fields.size();
  };
  const bool named_values = std::ranges::any_of(grid.columns, holds_values);
  if (grid.columns.size() > (named_values ? 5 : 1)) return;
  const bool rows_repeat = grid.corner && repeats(grid.rows);
  const bool genes_repeat = std::ranges::any_of(grid.text_columns, [&](const auto& column) {
    return (holds_genes(column.first) || rows_repeat) && repeats(column.second);
  });
  if (!genes_repeat && !(rows_repeat && holds_genes(*grid.corner))) return;
  refuse_format(
      source, "a long table with a row for each gene in each cell",
      "Python as a matrix, with your own names for the columns: table.pivot_table(index=['cell', 'time'], "
      "columns='gene', values='value', fill_value=0).to_csv('matrix.csv')");
}

}  // namespace tvnet
