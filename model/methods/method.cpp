#include "model/methods/method.hpp"

namespace tvnet {

const std::vector<MethodKind>& method_kinds() {
  static const std::vector<MethodKind> kinds{};
  return kinds;
}

}  // namespace tvnet
