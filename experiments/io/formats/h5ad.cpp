#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/checks/checks.hpp"
#include "experiments/io/formats/formats.hpp"
#include "experiments/io/formats/hdf5_matrix.hpp"
#include "experiments/io/names.hpp"
#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"

namespace tvnet {
namespace {

using Texts = std::vector<std::string>;

/// Code -1 is a missing value.
Texts decode_categories(const Hdf5Node& place, Texts codes, const Texts& categories) {
  for (std::string& code : codes) {
    const double position = parse_number(code).value_or(NAN);
    if (!(position < static_cast<double>(categories.size()))) {
      place.refuse(fmt::format("has the code {}, but {} categories", cite(code), categories.size()));
    }
    code = position < 0 ? "" : categories[static_cast<std::size_t>(position)];
  }
  return codes;
}

/// R writes a missing integer as the least that its type holds.
Texts without_missing_integers(Texts values) {
  for (std::string& value : values) {
    if (value == missing_integer || value == "-9223372036854775808") value.clear();
  }
  return values;
}

/// A plain array, or a nullable one: a group of values and a mask.
Texts read_array(const Hdf5Node& node) {
  if (!node.is_group()) return without_missing_integers(node.texts());
  Texts values = node["values"].texts();
  const Texts mask = node["mask"].texts();
  for (std::size_t row = 0; row < std::min(values.size(), mask.size()); ++row) {
    if (mask[row] != "0") values[row].clear();
  }
  return values;
}

/// `obs` or `var` in any of anndata's layouts. Before 0.7 it is an array of records, with the categories
/// under `uns`; in 0.7 a group of arrays, with the categories under `__categories`; from 0.8 on a categorical
/// column is a group of its own.
class AnnDataFrame {
 public:
  AnnDataFrame(Hdf5Node file, Hdf5Node frame, std::string label)
      : file_(std::move(file)), frame_(std::move(frame)), label_(std::move(label)) {
    columns_ = frame_.is_group() ? frame_.children() : frame_.fields();
    std::erase(columns_, "__categories");
    // HDF5 takes a slash in a name for a group within a group.
    for (const std::string& name : frame_.attribute_texts("column-order")) {
      if (name.find('/') == std::string::npos || !frame_.has(name)) continue;
      std::erase(columns_, name.substr(0, name.find('/')));
      columns_.push_back(name);
    }
  }

  [[nodiscard]] const Texts& columns() const { return columns_; }

  /// The categories of a column that is marked as ordered; otherwise none.
  [[nodiscard]] Texts order(const std::string& wanted) const {
    if (!frame_.is_group()) return {};
    const std::string name = stored_name(wanted);
    const Hdf5Node node = frame_[name];
    if (node.has("codes")) return node.flag("ordered") ? read_array(node["categories"]) : Texts();
    if (!frame_.has("__categories") || !frame_["__categories"].has(name)) return {};
    const Hdf5Node categories = frame_["__categories"][name];
    return categories.flag("ordered") ? categories.texts() : Texts();
  }

  [[nodiscard]] Texts index() const {
    if (!frame_.is_group() && columns_.empty()) frame_.refuse("is not a table");
    return read(frame_.is_group() ? frame_.attribute("_index").value_or("_index") : columns_[0]);
  }

  [[nodiscard]] Texts column(const std::string& name, std::size_t rows) const {
    Texts values = read(stored_name(name));
    if (values.size() != rows) {
      frame_.refuse(fmt::format("has {} rows, but {} values in {}", rows, values.size(), cite(name)));
    }
    return values;
  }

  [[nodiscard]] bool is_category(const std::string& wanted) const {
    const std::string name = stored_name(wanted);
    if (!frame_.is_group()) return file_.has("uns") && file_["uns"].has(name + "_categories");
    return frame_[name].has("codes") || (frame_.has("__categories") && frame_["__categories"].has(name));
  }

 private:
  [[nodiscard]] std::string stored_name(const std::string& name) const {
    if (const auto position = find_name(columns_, name)) return columns_[*position];
    if (name.find('/') == std::string::npos || name.starts_with('/') || !frame_.has(name))
      refuse_column(label_, name, columns_);
    return name;
  }

  [[nodiscard]] Texts read(const std::string& name) const {
    if (!frame_.is_group()) {
      const std::string categories = name + "_categories";
      if (!file_.has("uns") || !file_["uns"].has(categories))
        return without_missing_integers(frame_.texts(name));
      return decode_categories(frame_, frame_.texts(name), file_["uns"][categories].texts());
    }
    const Hdf5Node node = frame_[name];
    if (node.has("codes"))
      return decode_categories(node, node["codes"].texts(), read_array(node["categories"]));
    if (frame_.has("__categories") && frame_["__categories"].has(name)) {
      return decode_categories(node, node.texts(), frame_["__categories"][name].texts());
    }
    return read_array(node);
  }

  Hdf5Node file_;
  Hdf5Node frame_;
  std::string label_;
  Texts columns_;
};

struct AnnDataLayer {
  Hdf5Node matrix;
  Hdf5Node genes;
};

AnnDataLayer find_layer(const Hdf5Node& file, const std::string& layer) {
  Texts layers = file.has("layers") ? file["layers"].children() : Texts();
  const bool has_raw = file.has("raw") && file["raw"].has("X");
  if (layer == "raw" && has_raw) return {file["raw"]["X"], file["raw"]["var"]};
  if (layer == "raw" && file.has("raw.X")) return {file["raw.X"], file["raw.var"]};
  if (!layer.empty() && file.has("layers") && file["layers"].has(layer))
    return {file["layers"][layer], file["var"]};
  if ((layer.empty() || layer == "X") && file.has("X")) return {file["X"], file["var"]};

  if (has_raw || file.has("raw.X")) layers.emplace_back("raw");
  const std::string choices = layers.empty() ? "it has no layers and no raw"
                                             : fmt::format("<<layer>> may be {}", cite_some(layers, 12));
  if (layer.empty()) file.refuse(fmt::format("has no X, the matrix of expression; {}", choices));
  file.refuse(fmt::format("has no layer {}; {}{}", cite(layer), choices, did_you_mean(layer, layers)));
}

/// anndata stores cells x genes.
SparseRows read_gene_rows(const Hdf5Node& matrix, std::size_t genes, std::size_t cells) {
  if (!matrix.is_group()) return transposed(read_dense_rows(matrix, cells, genes), genes);
  const std::string format =
      matrix.attribute("encoding-type").value_or(matrix.attribute("h5sparse_format").value_or(""));
  if (format == "csr_matrix" || format == "csr")
    return transposed(read_compressed_rows(matrix, cells, genes), genes);
  if (format == "csc_matrix" || format == "csc") return read_compressed_rows(matrix, genes, cells);
  matrix.refuse(fmt::format("is encoded as {}, not as an array, csr_matrix or csc_matrix", cite(format)));
}

bool may_name_genes(const std::string& column) {
  const auto is_hint = [](const std::string& word) {
    return is_one_of(word, "name names symbol symbols id ids accession");
  };
  return is_one_of(column, column_names::genes) || std::ranges::any_of(words_of(column), is_hint);
}

/// A column of the layer's genes. One that only `var` has is joined to the genes of `raw`, which are more;
/// `others` stands in for those that `var` lacks.
Texts gene_column(const Hdf5Node& file, const AnnDataFrame& own, const std::string& name, Texts others,
                  bool is_raw) {
  if (is_raw && !find_name(own.columns(), name) && file.has("var")) {
    const AnnDataFrame var(file, file["var"], "var");
    if (find_name(var.columns(), name)) {
      const Texts genes = var.index();
      const Texts fields = var.column(name, genes.size());
      const std::vector<int> rows = positions_among(own.index(), genes);
      if (std::ranges::count(rows, -1) == std::ssize(rows))
        file.refuse(fmt::format(
            "has {} in var but not in raw/var, and their genes have other names; copy it there", cite(name)));
      for (std::size_t gene = 0; gene < rows.size(); ++gene) {
        if (rows[gene] >= 0) others[gene] = fields[rows[gene]];
      }
      return others;
    }
  }
  return own.column(name, others.size());
}

/// Seurat's converters leave the names of `raw` in a column, and number its index.
void warn_of_numbered_genes(RawData& data, const AnnDataFrame& var) {
  const auto column = std::ranges::find_if(var.columns(), may_name_genes);
  if (column == var.columns().end() || !counts_rows(data.genes)) return;
  data.warnings.push_back(
      fmt::format("The genes are only numbered; <<gene_names>> {} may give their names.", *column));
}

/// Reads what no option asks for, and so must not stop a run.
template <typename Read>
void read_if_sound(const Read& read) {
  try {
    read();
  } catch (const InputError&) {
    return;
  }
}

/// The index and the columns of names of `var`, and then those of the other one that `raw` has.
std::vector<GeneNaming> namings_in_h5ad(const InputOptions& options) {
  const Hdf5Node file = Hdf5Node::open(options.data);
  std::vector<GeneNaming> namings;
  const auto add = [&](const std::string& layer, const std::string& layer_flag) {
    const AnnDataFrame var(file, find_layer(file, layer).genes, "var");
    const Texts index = var.index();
    const std::string no_column = options.gene_names.empty() ? "" : "no <<gene_names>>";
    const std::string joint = layer_flag.empty() ? "" : " ";
    namings.push_back(
        {layer_flag + (layer_flag.empty() || no_column.empty() ? "" : " and ") + no_column, index});
    for (const std::string& column : var.columns()) {
      if (may_name_genes(column))
        namings.push_back(
            {layer_flag + joint + "<<gene_names>> " + column, var.column(column, index.size())});
    }
  };
  add(options.layer, "");
  if (options.layer != "raw" && (file.has("raw.X") || (file.has("raw") && file["raw"].has("X"))))
    add("raw", "<<layer raw>>");
  return namings;
}

}  // namespace

RawData read_h5ad(const InputOptions& options) {
  const Hdf5Node file = Hdf5Node::open(options.data);
  const AnnDataLayer layer = find_layer(file, options.layer);
  check_matrix_size(layer.matrix);
  const AnnDataFrame obs(file, file["obs"], "obs of " + options.data);
  const bool is_raw = layer.genes.place() != options.data + ": /var";
  const AnnDataFrame var(file, layer.genes, (is_raw ? "raw/var of " : "var of ") + options.data);
  RawData data;
  data.cells = obs.index();
  data.genes = var.index();
  if (!options.samples.empty()) {
    const bool has_ids = find_name(var.columns(), "gene_ids").has_value();
    if (has_ids || !options.gene_names.empty())
      data.gene_ids = has_ids ? var.column("gene_ids", data.genes.size()) : data.genes;
  }
  if (options.gene_names.empty()) warn_of_numbered_genes(data, var);
  if (!options.gene_names.empty())
    data.genes = gene_column(file, var, options.gene_names, data.genes, is_raw);
  if (options.cells.empty() && !options.time.empty())
    data.times = obs.column(options.time, data.cells.size());
  if (data.times) data.time_order = obs.order(options.time);
  data.other_names = [options] { return namings_in_h5ad(options); };
  data.column_names = obs.columns();
  const auto add_column = [&](const std::string& name) {
    if (data.cell_columns.contains(name) || !find_name(obs.columns(), name)) return;
    data.cell_columns.emplace(name, obs.column(name, data.cells.size()));
    if (obs.is_category(name)) data.categories.push_back(name);
  };
  std::ranges::for_each(options.covariates, add_column);
  read_if_sound([&] {
    std::ranges::for_each(
        columns_to_check(obs.columns(), [&](const std::string& name) { return obs.is_category(name); }),
        add_column);
  });
  for (const char* name : {"modality", "feature_type", "feature_types"}) {
    read_if_sound([&] {
      Texts types = gene_column(file, var, name, Texts(data.genes.size()), is_raw);
      if (std::ranges::any_of(types, is_gene_type)) data.gene_types = std::move(types);
    });
  }
  if (!options.genes_column.empty())
    data.gene_marks = gene_column(file, var, options.genes_column, Texts(data.genes.size()), is_raw);
  data.values = read_gene_rows(layer.matrix, data.genes.size(), data.cells.size());
  return data;
}

}  // namespace tvnet
