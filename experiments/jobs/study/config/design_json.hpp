#pragma once

#include <nlohmann/json_fwd.hpp>

#include "experiments/jobs/study/config/design.hpp"

namespace tvnet {

/// The form that the store and manifest.json hold. JSON has no infinity, so that is the string "inf", and
/// positions count from 1.
nlohmann::ordered_json design_to_json(const Design& design);

/// Throws InputError if the JSON is not a design that this version can read.
Design design_from_json(const nlohmann::ordered_json& json);

}  // namespace tvnet
