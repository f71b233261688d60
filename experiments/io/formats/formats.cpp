#include "experiments/io/formats/formats.hpp"

#include <fmt/format.h>

#include "experiments/io/formats/folders.hpp"
#include "experiments/io/formats/hdf5_node.hpp"
#include "experiments/io/formats/unread_formats.hpp"
#include "experiments/io/names.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"

namespace tvnet {
namespace {

void refuse_flag(std::string_view flag, const std::string& value, const std::string& source,
                 std::string_view kind) {
  if (!value.empty())
    throw InputError(fmt::format("{} does not apply to {}, which is {}", flag, source, kind));
}

}  // namespace

RawData read_raw_data(const InputOptions& options, const CellTable* cells) {
  const std::string& source = options.data;
  const bool hdf5 = is_hdf5(source);
  if (hdf5) refuse_unread_hdf5(Hdf5Node::open(source));
  if (!hdf5) refuse_flag("<<layer>>", options.layer, source, "not an HDF5 file");
  if (!hdf5 && !is_matrix_market(source)) return read_text_matrix(options, cells);

  if (hdf5)
    refuse_flag("<<genes_in>>", options.genes_in, source, "in a format that says where the genes are");
  refuse_flag("<<gene_names_file>>", options.gene_names_file, source, "not a text matrix");
  refuse_flag("<<first_column>>", options.first_column, source, "not a text matrix");
  refuse_flag("<<no_header>>", options.no_header ? "set" : "", source, "not a text matrix");
  RawData data = !hdf5                               ? read_tenx_mtx(options)
                 : Hdf5Node::open(source).has("obs") ? read_h5ad(options)
                                                     : read_tenx_h5(options);
  remove_ignored_genes(data, options.ignore);
  if (cells == nullptr && !options.time.empty() && !data.times) {
    throw InputError(fmt::format(
        "{} is 10x data, which holds no times; give a table of barcodes with a column {} as <<cells>>",
        source, cite(options.time)));
  }
  return data;
}

}  // namespace tvnet
