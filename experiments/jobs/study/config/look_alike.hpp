#pragma once

#include <map>
#include <memory>
#include <string>

#include "experiments/io/dataset.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "experiments/jobs/study/config/section.hpp"

namespace tvnet {

/// The key `like` of [data]: a matrix of the user's, which simulated counts are made to resemble.
class LookAlike {
 public:
  /// Reads the matrix, and refuses the keys of the block that it decides. The block must outlive this object.
  LookAlike(const Section& block, const Generator& generator, Experiment& experiment);

  /// Gives a recipe the matrix's times, and its genes and group sizes unless the block sets those, with the
  /// model of its counts. The recipe's key then covers the matrix's content, but not its path.
  void apply(ScenarioRecipe& recipe);

  /// The file as the study names it.
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  const Section& block_;
  std::string name_;
  Dataset data_;
  std::map<int, std::shared_ptr<const CountModel>> by_nodes_;
};

}  // namespace tvnet
