#include "experiments/interfaces/cli/failed_tasks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <optional>

#include "experiments/fit/stored_fit.hpp"
#include "experiments/study/config/design.hpp"
#include "experiments/study/documents.hpp"
#include "experiments/study/result.hpp"

namespace tvnet {
namespace {

std::int64_t failures_of_study(const Store& store) {
  const Design design = stored_design(store);
  std::int64_t failed = 0;
  for (const auto& row : design.rows) {
    const Key key = row_key(design, row);
    for (int repetition = 1; repetition <= design.repetitions; ++repetition) {
      const std::optional<Record> record = store.find(result_key(key, repetition));
      if (record && record->failed) ++failed;
    }
  }
  return failed;
}

std::int64_t failures_of_fit(const Store& store) {
  const StoredFit stored(store);
  return std::ranges::count_if(stored.planned(), [&](int gene) { return stored.failure(gene).has_value(); });
}

}  // namespace

bool complain_of_failed_tasks(const Store& store) {
  const std::int64_t failed = store.job().kind == "study" ? failures_of_study(store) : failures_of_fit(store);
  if (failed > 0) fmt::print(stderr, "--strict: failed tasks in {}: {}\n", store.folder().string(), failed);
  return failed > 0;
}

}  // namespace tvnet
