#pragma once

#include <nlohmann/json.hpp>

#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/fit/outputs.hpp"
#include "experiments/jobs/fit/records/plan.hpp"
#include "experiments/jobs/fit/records/results.hpp"

namespace tvnet {

void write_fit_manifest(const Store& store, const FitResults& results, const FitOutputs& outputs);

/// Adds the size of the data and the names of the targets to a manifest.
void add_data_facts(nlohmann::ordered_json& manifest, const FitPlan& plan);

}  // namespace tvnet
