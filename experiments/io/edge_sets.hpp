#pragma once

#include <filesystem>

#include "experiments/io/edge_table.hpp"

/// References that give a regulator's targets all at once.
namespace tvnet {

/// Throws InputError, with a line that exports the edges, for GMT, pySCENIC's regulons, and other files with
/// several targets on a line. `is_expected` may be empty.
void refuse_gene_sets(const std::filesystem::path& path, const GeneTest& is_expected);

/// The genes of a field such as "A;B;C" or "['A', 'B']". It is one name if it is expected as it is, or if
/// none of its parts are.
std::vector<std::string_view> genes_in_field(std::string_view field, const GeneTest& is_expected);

}  // namespace tvnet
