#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/network/calls.hpp"
#include "analysis/network/controls.hpp"
#include "analysis/network/data_facts.hpp"
#include "analysis/network/gene_summaries.hpp"
#include "analysis/network/module_changes.hpp"
#include "analysis/network/modules.hpp"
#include "model/methods/estimate.hpp"

namespace tvnet {

/// What estimates say at one false discovery rate.
struct Inference {
  double fdr = default_fdr;
  std::vector<EdgeCall> edges{};
  std::vector<ChangeCall> changes{};
  std::optional<Controls> controls{};
  /// Empty if none were looked for.
  std::optional<Modules> modules{};
  /// Gene after gene, each at every time.
  std::vector<GeneSummary> genes{};
  /// Empty where the values were taken as measured.
  std::optional<GeneFacts> measured{};
  /// Empty if none were looked for. They were taken out of the edges, unless a control found them.
  std::optional<FactorFacts> factors{};
  /// Null in results that were stored without it.
  std::shared_ptr<const Expression> expression{};
  std::vector<ModuleChange> module_changes{};
  Replicates replicates{};
  TimeGroups groups{};

  /// What modules do, the pairs, the changes, the factors, the controls, the modules and how the genes are
  /// measured.
  [[nodiscard]] std::vector<std::string> findings(std::span<const std::string> gene_names,
                                                  std::span<const std::string> time_names) const;
  /// Says so if the controls speak against the edges, or if replicates are few.
  [[nodiscard]] std::vector<std::string> warnings() const;
};

/// All that is sampled for an inference. It can be called at any rate.
struct InferenceEstimates {
  Estimate estimate{};
  std::optional<ControlEstimates> controls{};
  std::optional<Modules> modules{};
  std::optional<GeneFacts> measured{};
  std::optional<FactorFacts> factors{};
  std::shared_ptr<const Expression> expression{};
  Replicates replicates{};
  TimeGroups groups{};

  /// Throws as `check_fdr`.
  [[nodiscard]] Inference at(double fdr) const;
};

/// Throws InputError unless the rate is above 0 and at most 1.
void check_fdr(double fdr);

}  // namespace tvnet
