#pragma once

#include <string>
#include <utility>
#include <vector>

#include "experiments/fit/findings.hpp"
#include "experiments/fit/fit.hpp"
#include "experiments/fit/problem.hpp"
#include "experiments/fit/stored_fit.hpp"
#include "experiments/fit/tune.hpp"

namespace tvnet {

/// The resolved settings as a JSON object, each under its flag's name with underscores.
std::string fit_settings_json(const FitOptions& options, const FitProblem& problem, Rows rows);

/// Those of the settings that are set, each as a name and its value.
std::vector<std::pair<std::string, std::string>> settings_as_text(const std::string& json);

void write_fit_manifest(const StoredFit& stored, const FitFindings& findings);

void write_tune_manifest(const TuneOptions& options, const FitProblem& problem, std::span<const int> targets,
                         const TuneSummary& summary);

}  // namespace tvnet
