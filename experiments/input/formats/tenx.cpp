#include <fmt/format.h>

#include <algorithm>

#include "experiments/input/formats/formats.hpp"
#include "experiments/input/formats/hdf5_matrix.hpp"
#include "experiments/input/text/fields.hpp"
#include "experiments/input/text/line_reader.hpp"
#include "experiments/input/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

bool wants_identifiers(const InputOptions& options) {
  if (!options.gene_names.empty() && options.gene_names != "id" && options.gene_names != "name") {
    throw InputError(
        fmt::format("--gene-names {}: 10x data has \"name\" and \"id\"", cite(options.gene_names)));
  }
  return options.gene_names == "id";
}

/// Antibodies, guides and peaks share the matrix with the genes.
void keep_gene_expression(RawData& data, const std::vector<std::string>& types) {
  const auto is_other = [](const std::string& type) { return type != "Gene Expression"; };
  if (types.size() != data.genes.size() || std::ranges::all_of(types, is_other)) return;
  std::vector<bool> others(types.size());
  std::transform(types.begin(), types.end(), others.begin(), is_other);
  warn_of(data.warnings, "Left out", remove_genes(data, others), "feature",
          "of another type than Gene Expression");
}

/// GEO puts one prefix, such as "GSM1_", before the names of all three files.
std::filesystem::path file_beside(const std::filesystem::path& matrix,
                                  const std::vector<std::string>& names) {
  const std::string name = matrix.filename();
  const std::size_t word = fold_case(name).rfind("matrix");
  const std::string prefix = word == std::string::npos ? "" : name.substr(0, word);
  for (const std::string& wanted : names) {
    for (const std::string& file : {prefix + wanted, prefix + wanted + ".gz", wanted, wanted + ".gz"}) {
      std::error_code error;
      if (std::filesystem::exists(matrix.parent_path() / file, error)) return matrix.parent_path() / file;
    }
  }
  throw InputError(
      fmt::format("{} needs {}{} beside it, plain or gzipped", matrix.string(), prefix, names[0]));
}

/// The first three columns of a list with no header. A row that is short repeats its last field. The
/// separator is a tab, unless a spreadsheet has put another in its place.
std::vector<std::vector<std::string>> read_list(const std::filesystem::path& path,
                                                const InputOptions& options,
                                                std::vector<std::string>& warnings) {
  LineReader reader(path, options.encoding);
  std::vector<std::vector<std::string>> columns(3);
  RowFields fields;
  char separator = '\t';
  while (const auto line = reader.next()) {
    std::string record(*line);
    if (columns[0].empty() && record.find('\t') == std::string::npos &&
        record.find_first_of(",;") != std::string::npos) {
      separator = record[record.find_first_of(",;")];
    }
    if (!split_fields(record, separator, fields))
      refuse_line(reader.source(), reader.line(), "a quotation mark is not closed");
    if (filled_width(fields) == 0) continue;
    if (columns[0].size() == max_dimension) {
      refuse_line(reader.source(), reader.line(),
                  fmt::format("the list may have at most {} rows", max_dimension));
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
      columns[column].emplace_back(fields[std::min(column, filled_width(fields) - 1)]);
    }
  }
  warnings.insert(warnings.end(), reader.warnings().begin(), reader.warnings().end());
  return columns;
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
      fmt::format("--layer must name one of the matrices in {}: {}", options.data, cite_some(groups, 10)));
}

}  // namespace

RawData read_tenx_mtx(const InputOptions& options) {
  RawData data;
  auto features = read_list(file_beside(options.data, {"features.tsv", "genes.tsv"}), options, data.warnings);
  data.genes = std::move(features[wants_identifiers(options) ? 0 : 1]);
  data.cells = std::move(read_list(file_beside(options.data, {"barcodes.tsv"}), options, data.warnings)[0]);
  data.values = read_matrix_market(options.data, data.genes.size(), data.cells.size());
  keep_gene_expression(data, features[2]);
  return data;
}

RawData read_tenx_h5(const InputOptions& options) {
  const Hdf5Node group = matrix_group(Hdf5Node::open(options.data), options);
  const bool identifiers = wants_identifiers(options);
  RawData data;
  data.genes = group.has("features") ? group["features"][identifiers ? "id" : "name"].texts()
                                     : group[identifiers ? "genes" : "gene_names"].texts();
  data.cells = group["barcodes"].texts();
  data.values =
      transposed(read_compressed_rows(group, data.cells.size(), data.genes.size()), data.genes.size());
  if (group.has("features") && group["features"].has("feature_type")) {
    keep_gene_expression(data, group["features"]["feature_type"].texts());
  }
  return data;
}

}  // namespace tvnet
