#pragma once

#include <string>
#include <vector>

#include "analysis/report/tables/prose.hpp"

namespace tvnet {

/// The full reference of each work that the text cites by its authors and year, in the order of the alphabet.
std::vector<std::string> references_of(const std::vector<ProseSection>& sections);

}  // namespace tvnet
