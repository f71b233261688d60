#include <fmt/format.h>

#include <algorithm>

#include "experiments/io/formats/folders.hpp"
#include "experiments/io/formats/formats.hpp"
#include "experiments/io/formats/hdf5_matrix.hpp"
#include "experiments/io/formats/matrix_market.hpp"
#include "experiments/io/formats/name_list.hpp"
#include "experiments/io/names.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

bool wants_identifiers(const InputOptions& options) {
  if (!options.gene_names.empty() && options.gene_names != "id" && options.gene_names != "name") {
    throw InputError(
        fmt::format("<<gene_names>> {}: 10x data has \"name\" and \"id\"", cite(options.gene_names)));
  }
  return options.gene_names == "id";
}

/// So that a gene that is asked for by its other name gets the flag that finds it.
void name_genes(RawData& data, std::vector<std::string> symbols, std::vector<std::string> ids, bool by_id) {
  data.genes = by_id ? ids : symbols;
  if (ids == symbols || ids.size() != symbols.size()) return;
  data.gene_ids = ids;
  const GeneNaming other{by_id ? "<<gene_names name>>" : "<<gene_names id>>",
                         std::move(by_id ? symbols : ids)};
  data.other_names = [other] { return std::vector{other}; };
}

/// As the lengths of the lists show; in a square matrix, as --genes-in or the counter's habit says.
bool has_genes_in_rows(const MatrixMarketFile& matrix, const NameList& genes, const NameList& cells,
                       const InputOptions& options, bool usually) {
  const bool in_rows =
      options.genes_in != "columns" && genes.fits(matrix.rows()) && cells.fits(matrix.columns());
  const bool in_columns =
      options.genes_in != "rows" && genes.fits(matrix.columns()) && cells.fits(matrix.rows());
  if (!in_rows && !in_columns) {
    matrix.refuse(fmt::format("the matrix is {} x {}, but the files beside it list {} and {}{}",
                              matrix.rows(), matrix.columns(), count_of(genes.size(), "gene"),
                              count_of(cells.size(), "barcode"),
                              options.genes_in.empty() ? "" : ", with <<genes_in>> " + options.genes_in));
  }
  return in_rows && in_columns ? usually : in_rows;
}

/// Cell Ranger 3 and later has one group, "matrix"; earlier versions have one per genome.
Hdf5Node matrix_group(const Hdf5Node& file, const InputOptions& options) {
  std::vector<std::string> groups = file.children();
  std::erase_if(groups, [&](const std::string& name) { return !file[name].has("barcodes"); });
  if (groups.empty()) {
    throw InputError(
        fmt::format("{} is an HDF5 file, but neither .h5ad (it has no obs) nor 10x's (it has no barcodes)",
                    options.data));
  }
  if (groups.size() == 1 && options.layer.empty()) return file[groups[0]];
  if (std::ranges::find(groups, options.layer) != groups.end()) return file[options.layer];
  throw InputError(
      fmt::format("<<layer>> must name one of the matrices in {}: {}", options.data, cite_some(groups, 10)));
}

}  // namespace

RawData read_tenx_mtx(const InputOptions& options) {
  MatrixMarketFile matrix(options.data);
  const MatrixLists lists = lists_beside(options);
  NameList genes(lists.identifiers, options.encoding, Listed::genes);
  NameList cells(lists.cells, options.encoding, Listed::cells);
  const bool in_rows = has_genes_in_rows(matrix, genes, cells, options, !lists.cells_in_rows);
  const std::size_t gene_count = in_rows ? matrix.rows() : matrix.columns();

  RawData data;
  genes.settle(gene_count, data.warnings);
  cells.settle(in_rows ? matrix.columns() : matrix.rows(), data.warnings);
  if (matrix.rows() == matrix.columns() && options.genes_in.empty()) {
    data.warnings.push_back(
        fmt::format("{} is square, and its {} were read as the genes; if that is wrong, say <<genes_in>> {}.",
                    options.data, in_rows ? "rows" : "columns", in_rows ? "columns" : "rows"));
  }
  std::vector<std::string> symbols = genes.names();
  if (lists.symbols != lists.identifiers) {
    NameList own(lists.symbols, options.encoding, Listed::genes);
    own.settle(gene_count, data.warnings);
    symbols = own.names();
  }
  const auto chosen = options.gene_names.empty() ? std::nullopt : genes.column_called(options.gene_names);
  name_genes(data, chosen.value_or(symbols), genes.identifiers(), !chosen && wants_identifiers(options));
  data.cells = cells.names();
  data.values = matrix.read(in_rows);
  data.gene_types = genes.types();
  keep_gene_expression(data, options);
  return data;
}

RawData read_tenx_h5(const InputOptions& options) {
  const Hdf5Node group = matrix_group(Hdf5Node::open(options.data), options);
  check_matrix_size(group);
  const bool by_id = wants_identifiers(options);
  const bool recent = group.has("features");
  const Hdf5Node features = recent ? group["features"] : group;
  const auto read = [&](const std::string& name, bool needed) {
    return needed || features.has(name) ? features[name].texts() : std::vector<std::string>();
  };
  RawData data;
  name_genes(data, read(recent ? "name" : "gene_names", !by_id), read(recent ? "id" : "genes", by_id), by_id);
  data.cells = group["barcodes"].texts();
  data.values =
      transposed(read_compressed_rows(group, data.cells.size(), data.genes.size()), data.genes.size());
  if (recent) data.gene_types = read("feature_type", false);
  keep_gene_expression(data, options);
  return data;
}

}  // namespace tvnet
