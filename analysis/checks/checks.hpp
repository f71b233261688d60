#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/context.hpp"
#include "model/data/data_view.hpp"
#include "model/data/matrix.hpp"

/// Data can be read without fault and still mean something else than the model takes them for. These checks
/// stand between reading and inference; the manual lists them. They change no value, and draw no seed's
/// random numbers.
namespace tvnet {

/// What a table says of each cell.
struct CellColumn {
  std::string name;
  /// By `CheckedData::rows`.
  std::span<const std::string> labels;
  /// It is a covariate, or tells lineages apart.
  bool in_use = false;
  /// The data declare it to hold categories.
  bool declared = false;
};

/// Finite values, sorted by time group, with what else is known of them. All but the first four may be empty.
struct CheckedData {
  /// A gene's values that are not zero, valid until the next call.
  std::function<std::span<const MatrixEntry>(int gene)> entries;
  std::span<const std::string> genes;
  TimeGroups groups;
  /// The position that each cell had in its file.
  std::vector<int> rows;
  std::span<const Covariate> covariates{};
  std::span<const std::string> cells{};
  std::vector<CellColumn> columns{};
  /// The distinct times as they were written, in the file's order. None if the user gave their order.
  std::vector<std::string> times{};
  std::string time_name{};
};

/// A warning for each rule that the data break: what was seen, what it does to the answer, and the remedy.
/// The context is only asked whether to stop.
std::vector<std::string> check_meaning(const CheckedData& data, const Context& context);
/// For data that have names and nothing else.
std::vector<std::string> check_meaning(const DataView& data, const Context& context);

/// Whether a sentence is one of those warnings.
bool is_about_meaning(std::string_view sentence);

/// Of a table's columns, the few that a reader should bring although no option names them, as they may tell
/// samples apart. `holds_labels` says whether one is of text or categories.
std::vector<std::string> columns_to_check(std::span<const std::string> names,
                                          const std::function<bool(const std::string&)>& holds_labels);

}  // namespace tvnet
