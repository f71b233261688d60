#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "model/data/given_matrix.hpp"

namespace tvnet::memory {

/// An option's value, or a column of a table that the caller gives. One number or text is a vector of one.
using Given = std::variant<bool, std::vector<double>, std::vector<std::string>>;
using GivenByName = std::map<std::string, Given>;

/// A job for a caller whose data are in memory, as Python's and R's are. Named vectors go in and named
/// columns come out, so a binding knows no option and no table. All text is UTF-8.
struct Request {
  /// The caller's own memory. It has a row and a column for each name in the part "names".
  GivenMatrix matrix{};
  /// "options": those of the job.
  /// "names": "genes" and "cells"; "times" for the order of a time that has one; "categories" for the columns
  /// that are declared to be so; "marks" for `genes_column`; the "types" of the genes. For a score, all
  /// "genes" and "times" that the reference covers. "cells": the columns that the options name, and others to
  /// check. "lambda_table", "edges" and "reference": the tables that the command line reads from files.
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
struct Factor {
  std::vector<int> codes{};
  std::vector<std::string> levels{};
  /// The levels are times, from first to last.
  bool ordered = false;
};

/// A table in the types of a data frame.
using Series = std::variant<std::vector<double>, std::vector<int>, Factor>;
using Frame = std::vector<std::pair<std::string, Series>>;
using Frames = std::vector<std::pair<std::string, Frame>>;

struct Answer {
  /// Named as the command's files, and with their columns.
  Frames tables{};
  /// By target.
  Frames draws{};
  /// "findings", "notes" and "warnings", a sentence each; "gene_names"; and "page" and "report", with one
  /// text each.
  std::map<std::string, std::vector<std::string>> texts{};
};

/// Runs "infer", "fit", "generate", "score" or "place". Bad input throws std::invalid_argument.
Answer call(std::string_view command, Request request, const Host& host);

}  // namespace tvnet::memory
