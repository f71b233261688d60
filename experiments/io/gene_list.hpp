#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tvnet {

/// The names in a file's first column, or on its only line, in order and without repeats. A header such as
/// "gene", "TF" or "symbol" is skipped. Throws InputError if there are none.
std::vector<std::string> read_gene_list(const std::filesystem::path& path);

}  // namespace tvnet
