#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tvnet {

struct EdgeRow {
  /// Positions in `EdgeTable::genes`. `from` is the regulator (gene1, TF, source, predictor), `to` the
  /// target.
  int from = 0;
  int to = 0;
  /// Position in `EdgeTable::times`; 0 when there is no time column.
  int time = 0;
  /// The line of the file, for messages.
  int line = 0;
  /// Finite. 1 when there is no numeric column.
  double value = 1;
};

/// Pairs of genes as a file lists them: repeats, self-loops, zeros and letter case are left to the caller.
struct EdgeTable {
  /// In order of first appearance.
  std::vector<std::string> genes;
  /// In order of first appearance; empty when there is no time column.
  std::vector<std::string> times;
  std::vector<EdgeRow> rows;
  bool has_values = false;
  /// What the user must be told, a sentence each.
  std::vector<std::string> warnings;
};

struct EdgeTableOptions {
  /// The column of values. When empty: one with a known name (weight, EdgeWeight, importance, score, lambda,
  /// median, ...), or else the only numeric column. A column of signs, such as BEELINE's Type, is not read.
  std::string value_column{};
  /// Refuses a table that has no such column.
  bool needs_values = false;
};

/// Reads a reference network, a ranked edge list, a SCENIC adjacency file, a table of lambda per pair, or
/// tvnet's own truth.csv, edges.csv and coefficients.csv, with or without a header. Throws InputError.
EdgeTable read_edge_table(const std::filesystem::path& path, const EdgeTableOptions& options = {});

}  // namespace tvnet
