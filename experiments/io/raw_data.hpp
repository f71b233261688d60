#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "experiments/io/other_names.hpp"
#include "model/data/matrix.hpp"

namespace tvnet {

/// What a file holds, before anything is checked, joined or transformed.
struct RawData {
  /// A row per gene. Missing values are NaN.
  SparseRows values;
  std::vector<std::string> genes;
  std::vector<std::string> cells;
  /// Each cell's time as text, if the time column was wanted from this file.
  std::optional<std::vector<std::string>> times;
  std::vector<std::string> warnings;
  /// The categories of the time column, if the file says that they are ordered.
  std::vector<std::string> time_order;
  /// Empty, or an identifier beside each gene's name.
  std::vector<std::string> gene_ids;
  OtherNames other_names;
  /// By name, a text for each cell: the covariates that the file has as columns, and its `columns_to_check`.
  std::map<std::string, std::vector<std::string>> cell_columns{};
  /// Those of them that the data declare to be categories, whatever their labels look like.
  std::vector<std::string> categories{};
  /// What else could have been asked for, for a message.
  std::vector<std::string> column_names{};
  /// A text for each gene, from the column that `genes_column` names.
  std::optional<std::vector<std::string>> gene_marks{};
  /// Empty, or a type for each gene, such as "Gene Expression".
  std::vector<std::string> gene_types{};
};

/// Frees each row as it is used. Every index must be below `columns`.
SparseRows transposed(SparseRows rows, std::size_t columns);

/// Removes the marked genes, and returns their names.
std::vector<std::string> remove_genes(RawData& data, const std::vector<bool>& marked);

}  // namespace tvnet
