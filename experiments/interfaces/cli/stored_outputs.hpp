#pragma once

#include <fmt/format.h>

#include "experiments/engine/store/store.hpp"
#include "experiments/fit/finished_fit.hpp"
#include "experiments/study/outputs.hpp"
#include "model/base/error.hpp"

namespace tvnet {

/// Writes the tables and the report of whatever the store holds, and says where they are.
inline void write_stored_outputs(const Store& store) {
  const Job& job = store.job();
  if (job.kind == "study") {
    fmt::print("{}", write_study_outputs(store.folder()).text);
  } else if (job.kind == "fit") {
    write_fit_outputs(store.folder());
  } else {
    throw InputError(
        fmt::format("{} holds {}, which this version cannot report", store.folder().string(), describe(job)));
  }
  const bool partial = !store.finished() || !job.shard.whole();
  fmt::print("Wrote the {}results of {}: {}\n", partial ? "partial " : "", describe(job),
             (store.folder() / "report.html").string());
}

}  // namespace tvnet
