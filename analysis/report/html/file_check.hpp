#pragma once

#include <functional>
#include <string>

namespace tvnet {

/// Whether there is a file at this path from a page's folder. Null for a page that has no folder.
using FileCheck = std::function<bool(const std::string& path)>;

}  // namespace tvnet
