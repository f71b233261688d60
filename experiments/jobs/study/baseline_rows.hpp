#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "experiments/jobs/study/read_tables.hpp"

namespace tvnet {

/// The row's partner in a baseline's summary.csv. It has the row's method name and data parameters, and then
/// the method's parameters too, or all but the length of the chains, or is the only setting on each side.
std::optional<std::size_t> baseline_line(const ResultTable& table, const Design& design,
                                         const Design::Row& row);

/// "lambda was 25 and is 0.1", for each parameter on which the two differ.
std::vector<std::string> parameter_changes(const ResultTable& table, std::size_t line, const Design& design,
                                           const Design::Row& row);

/// "full (lambda=20) in scenario 2 (line 4)"
std::string describe_line(const ResultTable& table, std::size_t line);

}  // namespace tvnet
