#pragma once

#include <functional>
#include <string>
#include <vector>

namespace tvnet {

/// The names that the genes of a file would have with other flags.
struct GeneNaming {
  /// Such as "--gene-names symbol" or "--layer raw".
  std::string flags;
  std::vector<std::string> names;
};

/// Called only when a gene is not found, so it may open the file again. May be empty, or throw InputError.
using OtherNames = std::function<std::vector<GeneNaming>()>;

}  // namespace tvnet
