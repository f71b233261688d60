#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/network/edge_list.hpp"

namespace tvnet {

/// Pairs of genes as a file lists them: repeats, self-loops, zeros and letter case are left to the caller.
/// Genes and times are in order of first appearance.
struct EdgeTable : EdgeList {
  bool has_values = false;
  /// The name of their column or, without one, its number.
  std::string value_name;
  /// Neither the caller nor a usual name chose that column.
  bool value_guessed = false;
  /// The columns of numbers, where there were too many to choose from.
  std::vector<std::string> rival_values;
  /// In a reference, columns that were not read and say FALSE or 0 of a row that counts as an edge.
  std::vector<std::string> unread_labels;
  /// The times are from the options' `time_column`, for want of a column called time.
  bool time_is_renamed = false;
  /// What the user must be told, a sentence each.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

using GeneTest = std::function<bool(std::string_view)>;

struct EdgeTableOptions {
  /// The column of values, by name or by number from 1. When empty: one with a known name (weight,
  /// EdgeWeight, importance, score, lambda, median, ...), or else the only column of other numbers, or else
  /// the first of p-values or ranks. A column of signs, such as BEELINE's Type, or of identifiers is not
  /// read.
  std::string value_column{};
  /// Refuses a table that has no such column.
  bool needs_values = false;
  /// The values say which rows are edges: a column of labels comes first, with FALSE as 0, and p-values and
  /// ranks are not read.
  bool is_reference = false;
  /// The genes that the caller knows, if any, by which to find their columns and to tell a list of targets
  /// from a name.
  GeneTest expected_genes{};
  /// What the caller's data call their times. Such a column serves where none is called time.
  std::string time_column{};
  /// As in a reference, every value but 0 makes an edge, though the values are read as weights.
  bool is_truth = false;
};

/// Reads a reference network, a SIF file, a ranked edge list, a SCENIC adjacency file, a table of lambda per
/// pair, or tvnet's own truth.csv, edges.csv and coefficients.csv, with or without a header. Throws
/// InputError.
EdgeTable read_edge_table(const std::filesystem::path& path, const EdgeTableOptions& options = {});

}  // namespace tvnet
