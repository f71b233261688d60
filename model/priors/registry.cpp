#include <fmt/format.h>
#include <algorithm>
#include <string>
#include <vector>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "model/data/time_groups.hpp"
#include "model/priors/options.hpp"
#include "model/priors/prior.hpp"
#include "model/priors/prior_draw.hpp"

namespace tvnet {

PriorKind published_prior();
PriorKind laplace_prior();
PriorKind copula_prior();
PriorKind lasso_prior();
PriorKind horseshoe_prior();
PriorKind laplace_neg_prior();

const std::vector<PriorKind>& prior_kinds() {
  static const std::vector<PriorKind> kinds{published_prior(), laplace_prior(),   copula_prior(),
                                            lasso_prior(),     horseshoe_prior(), laplace_neg_prior()};
  return kinds;
}

const PriorKind& prior_kind(const std::string& name) {
  const auto found = std::ranges::find(prior_kinds(), name, &PriorKind::name);
  if (found == prior_kinds().end()) throw InputError(fmt::format("there is no prior \"{}\"", name));
  return *found;
}

PathDraw draw_prior_path(const ModelOptions& model, const TimeGroups& groups, int j, Rng& rng) {
  return prior_kind(model.prior).draw(model, groups, predictor_lambda(model, j), rng);
}

}  // namespace tvnet
