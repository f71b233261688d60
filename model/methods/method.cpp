#include "model/methods/method.hpp"

#include <algorithm>
#include <cstddef>

#include "model/methods/baselines.hpp"
#include "model/methods/switching/method.hpp"
#include "model/methods/two_way.hpp"

namespace tvnet {

const std::vector<MethodKind>& method_kinds() {
  static const std::vector<MethodKind> kinds{
      two_way_method(switching_method().parameters),
      switching_method(),
      correlation_method(),
      lasso_method(),
      kernel_lasso_method(),
      graphical_lasso_method(),
      partial_correlation_method(),
  };
  return kinds;
}

const MethodKind& chosen_method(const MethodKind& kind, const Settings& settings) {
  const auto other = std::ranges::find_if(method_kinds(), [&](const MethodKind& entry) {
    return entry.name == kind.name && !entry.prior.empty() && entry.prior == settings.text("prior");
  });
  return other == method_kinds().end() ? kind : *other;
}

std::optional<double> find_chosen(const Chosen& chosen, std::string_view name) {
  for (const auto& [key, value] : chosen) {
    if (key == name) return value;
  }
  return std::nullopt;
}

std::vector<int> spread_evenly(std::span<const int> targets, std::size_t count) {
  std::vector<int> spread(std::min(targets.size(), count));
  for (std::size_t i = 0; i < spread.size(); ++i) spread[i] = targets[i * targets.size() / spread.size()];
  return spread;
}

}  // namespace tvnet
