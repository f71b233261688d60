#pragma once

#include "experiments/io/input_options.hpp"
#include "experiments/io/raw_data.hpp"

namespace tvnet {

/// Gives each gene a name of its own as anndata's var_names_make_unique does (A, A-1, A-2), and warns of
/// that and of repeated cell names.
void check_names(RawData& data);

/// Throws InputError for a name that no gene has.
void remove_ignored_genes(RawData& data, const std::vector<std::string>& ignored);

/// "Gene Expression" or "GEX".
bool is_gene_type(const std::string& type);

/// Antibodies, guides and peaks share the matrix with the genes. Leaves out those that `data.gene_types`
/// shows, unless `options.genes` lists them.
void keep_gene_expression(RawData& data, const InputOptions& options);

}  // namespace tvnet
