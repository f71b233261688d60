#include "experiments/fit/steps/named_draws.hpp"

#include <fmt/format.h>

namespace tvnet {

NamedDraws name_draws(const Posterior& posterior, std::span<const int> predictors,
                      std::span<const std::string> genes, bool group_intercepts) {
  NamedDraws named{{{".chain", {}}, {".iteration", {}}, {".draw", {}}}, {}};
  const int length = posterior.scalars.draws() / posterior.chains;
  for (int draw = 0; draw < posterior.scalars.draws(); ++draw) {
    named.counters[0].second.push_back(draw / length + 1);
    named.counters[1].second.push_back(draw % length + 1);
    named.counters[2].second.push_back(draw + 1);
  }

  const auto add = [&](std::string name, const Draws& draws, int quantity) {
    const std::vector<double> series = draws.series(quantity);
    named.quantities.emplace_back(std::move(name), std::vector<float>(series.begin(), series.end()));
  };
  for (int i = 1; i <= posterior.intercepts; ++i)
    add(group_intercepts ? fmt::format("a[{}]", i) : "a", posterior.scalars, i);
  add("tau", posterior.scalars, 0);
  for (int j = 0; j < posterior.predictors; ++j) {
    for (int t = 0; t < posterior.time_points; ++t) {
      add(fmt::format("b[{},{}]", t + 1, genes[predictors[j]]), posterior.coefficients,
          posterior.coefficient(t, j));
    }
  }
  for (int j = 0; posterior.has_rho && j < posterior.predictors; ++j)
    add(fmt::format("rho[{}]", genes[predictors[j]]), posterior.rho, j);
  return named;
}

}  // namespace tvnet
