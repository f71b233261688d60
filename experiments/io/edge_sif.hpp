#pragma once

#include <filesystem>
#include <optional>

#include "experiments/io/edge_table.hpp"

namespace tvnet {

/// Reads Cytoscape's simple interaction format, whose lines hold a gene, a type of interaction and any number
/// of targets, or a gene alone. Nothing if the name does not end in .sif or .sif.gz, or if the file has a
/// header, commas or some other form of a table. Throws InputError.
std::optional<EdgeTable> read_sif(const std::filesystem::path& path);

}  // namespace tvnet
