#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

/// The commands for a caller whose data are in memory, as Python's and R's are. Named vectors go in and named
/// columns come out, so a binding knows no option and no table. All text is UTF-8.
namespace tvnet::memory {

using Numbers = std::variant<std::span<const double>, std::span<const float>, std::span<const std::int32_t>,
                             std::span<const std::int64_t>>;
using Positions = std::variant<std::span<const std::int32_t>, std::span<const std::int64_t>>;

/// The value of cell i and gene j is `values[i * cell_stride + j * gene_stride]`.
struct DenseMatrix {
  std::variant<const double*, const float*, const std::int32_t*, const std::int64_t*> values{};
  std::ptrdiff_t cell_stride = 0;
  std::ptrdiff_t gene_stride = 0;
};

/// Gene (or cell) k has the entries from `starts[k]` up to `starts[k + 1]`, and `indices` holds their cells
/// (or genes).
struct SparseMatrix {
  Numbers values{};
  Positions starts{};
  Positions indices{};
  bool by_gene = true;
};

using Matrix = std::variant<std::monostate, DenseMatrix, SparseMatrix>;

/// An option's value, or a column of a table that the caller gives. One number or text is a vector of one.
using Given = std::variant<bool, std::vector<double>, std::vector<std::string>>;
using GivenByName = std::map<std::string, Given>;

struct Request {
  /// The caller's own memory. It has a row and a column for each name in the part "names".
  Matrix matrix{};
  /// "options": the flags of the command, with underscores.
  /// "names": "genes" and "cells"; "times" for the order of a time that has one; "marks" for `genes_column`.
  /// "cells": the columns that the options name.
  /// "lambda_table", "edges" and "reference": the tables that the command line reads from files.
  std::map<std::string, GivenByName> parts{};
};

/// Both are only called on the calling thread. What they throw ends the call, and reaches its caller.
struct Host {
  /// Called about ten times a second.
  std::function<void()> check_interrupt{};
  /// Is given the text of a progress bar, to write as it is. May be empty.
  std::function<void(const std::string&)> show{};
};

/// A column of text, as positions in `levels`; -1 is missing.
struct Labels {
  std::vector<int> codes{};
  std::vector<std::string> levels{};
  /// The levels are times, from first to last.
  bool ordered = false;
};

using Column = std::variant<std::vector<double>, std::vector<int>, Labels>;
using Table = std::vector<std::pair<std::string, Column>>;
using Tables = std::vector<std::pair<std::string, Table>>;

struct Answer {
  /// Named as the command's files, and with their columns.
  Tables tables{};
  /// By target.
  Tables draws{};
  /// "findings", "notes" and "warnings", a sentence each; "gene_names"; and "page", with one text.
  std::map<std::string, std::vector<std::string>> texts{};
};

/// Runs "infer", "fit", "generate" or "score". Bad input throws std::invalid_argument, which names an
/// argument where the command line would name a flag.
Answer call(std::string_view command, Request request, const Host& host);

}  // namespace tvnet::memory
