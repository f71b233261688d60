#pragma once

#include "experiments/io/raw_data.hpp"

namespace tvnet {

/// Gives each gene a name of its own as anndata's var_names_make_unique does (A, A-1, A-2), and warns of
/// that, of repeated cell names, and of genes whose names suggest that they are something else.
void check_names(RawData& data);

/// Throws InputError for a name that no gene has.
void remove_ignored_genes(RawData& data, const std::vector<std::string>& ignored);

}  // namespace tvnet
