#pragma once

#include <vector>

#include "experiments/engine/records/records.hpp"
#include "experiments/engine/records/shard.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "model/base/context.hpp"
#include "model/methods/pipeline.hpp"

namespace tvnet {

/// The first step of `fit` and `infer`, from every front end: computes the records that the plan asks for,
/// that are this shard's, and that are not there yet. `pipeline` was made from `input`, and has adopted
/// nothing.
void compute_fit(const FitPlan& plan, Pipeline& pipeline, const PipelineInput& input, Records& records,
                 const TaskRunner& run, Context& context);

/// The requested targets that are dealt to this shard.
std::vector<int> own_targets(const FitPlan& plan, const Shard& shard);

}  // namespace tvnet
