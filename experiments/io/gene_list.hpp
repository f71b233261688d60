#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tvnet {

/// The names in a file's first column, or on its only line, in order and without repeats. A header such as
/// "gene", "TF" or "symbol" is skipped. Throws InputError if there are none.
std::vector<std::string> read_gene_list(const std::filesystem::path& path);

/// The value of the option `genes`: the names in a file, or the names themselves. Throws InputError.
std::vector<std::string> listed_genes(const std::vector<std::string>& given);

}  // namespace tvnet
