#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/tables/table.hpp"
#include "experiments/interfaces/memory/call.hpp"
#include "model/base/context.hpp"
#include "model/base/message.hpp"

namespace tvnet::memory {

/// What a job gave, before it is put into the caller's terms.
struct JobResult {
  Tables tables{};
  Tables draws{};
  Remarks remarks{};
  std::map<std::string, std::vector<std::string>> texts{};
};

/// Each takes its arguments from the part "options", and throws InputError.
JobResult fit_job(Request& request, bool infer, Context::Options run);
JobResult generate_job(Request& request);
JobResult score_job(Request& request);
/// For a plot of the part "edges": the "places" of its genes in the unit square, as in a paper's figure, and
/// the "colours" of modules 0, 1, ..., of which the last is for all further ones.
JobResult place_job(Request& request);

}  // namespace tvnet::memory
