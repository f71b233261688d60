#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/checks/survey.hpp"

/// A new rule is a function here, and a line in checks.cpp.
namespace tvnet {

using Finding = std::optional<std::string>;

// codes.cpp: numbers that stand for a missing one.
Finding code_among_values(const Survey& survey);
Finding code_among_times(const Survey& survey);
Finding code_in_covariate(const Survey& survey);

// dates.cpp
Finding times_that_are_dates(const Survey& survey);
Finding gene_names_that_are_dates(const Survey& survey);

// features.cpp: what stands among the genes and is none.
Finding columns_that_are_no_genes(const Survey& survey);
Finding spike_ins(const Survey& survey);
Finding other_features(const Survey& survey);
Finding parts_of_genes(const Survey& survey);

// depth.cpp
Finding empty_droplets(const Survey& survey);
Finding scaled_counts(const Survey& survey);

// samples.cpp: the columns about cells.
Finding samples_within_times(const Survey& survey);
Finding levels_spelled_twice(const Survey& survey);
Finding text_among_numbers(const Survey& survey);

// copies.cpp and dependence.cpp: rows that are not independent cells.
Finding copied_cells(const Survey& survey);
Finding dependent_cells(const Survey& survey);

}  // namespace tvnet
