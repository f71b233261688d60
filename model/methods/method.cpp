#include "model/methods/method.hpp"

#include "model/methods/baselines.hpp"
#include "model/methods/two_way.hpp"

namespace tvnet {

const std::vector<MethodKind>& method_kinds() {
  static const std::vector<MethodKind> kinds{
      two_way_method(),
      correlation_method(),
      lasso_method(),
      kernel_lasso_method(),
  };
  return kinds;
}

}  // namespace tvnet
