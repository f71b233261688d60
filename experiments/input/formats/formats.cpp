#include "experiments/input/formats/formats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/input/formats/hdf5_node.hpp"
#include "experiments/input/names.hpp"
#include "experiments/input/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

bool is_matrix_market(const std::filesystem::path& path) {
  const std::string name = fold_case(path.filename().string());
  return name.ends_with(".mtx") || name.ends_with(".mtx.gz");
}

void refuse_flag(std::string_view flag, const std::string& value, const std::string& source,
                 std::string_view kind) {
  if (!value.empty())
    throw InputError(fmt::format("{} does not apply to {}, which is {}", flag, source, kind));
}

}  // namespace

InputOptions resolve_folder(InputOptions options) {
  const std::filesystem::path folder = options.data;
  std::error_code error;
  if (!std::filesystem::is_directory(folder, error)) return options;

  if (std::filesystem::exists(folder / "ExpressionData.csv", error)) {
    options.data = folder / "ExpressionData.csv";
    if (options.cells.empty() && !options.time.empty()) options.cells = folder / "PseudoTime.csv";
    return options;
  }
  std::vector<std::string> matrices;
  for (const auto& file : std::filesystem::directory_iterator(folder, error)) {
    const std::string name = file.path().filename();
    if (is_matrix_market(name) && !name.starts_with('.')) matrices.push_back(name);
  }
  std::ranges::sort(matrices);
  if (matrices.empty()) {
    throw InputError(
        fmt::format("{} is a folder with neither 10x's matrix.mtx nor BEELINE's ExpressionData.csv; name the "
                    "data file itself",
                    options.data));
  }
  if (matrices.back() != matrices[0] && matrices.back() != matrices[0] + ".gz") {
    throw InputError(
        fmt::format("{} holds several matrices ({}); name one", options.data, cite_some(matrices)));
  }
  options.data = folder / matrices[0];
  return options;
}

RawData read_raw_data(const InputOptions& options, const CellTable* cells) {
  const std::string& source = options.data;
  const bool hdf5 = is_hdf5(source);
  if (!hdf5) refuse_flag("--layer", options.layer, source, "not an HDF5 file");
  if (!hdf5 && !is_matrix_market(source)) return read_text_matrix(options, cells);

  refuse_flag("--genes-in", options.genes_in, source, "in a format that says where the genes are");
  RawData data = !hdf5                               ? read_tenx_mtx(options)
                 : Hdf5Node::open(source).has("obs") ? read_h5ad(options)
                                                     : read_tenx_h5(options);
  remove_ignored_genes(data, options.ignore);
  if (cells == nullptr && !options.time.empty() && !data.times) {
    throw InputError(fmt::format(
        "{} is 10x data, which holds no times; give a table of barcodes with a column {} as --cells", source,
        cite(options.time)));
  }
  return data;
}

}  // namespace tvnet
