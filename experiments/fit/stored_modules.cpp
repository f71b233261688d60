#include "experiments/fit/stored_modules.hpp"

#include <array>
#include <string>
#include <string_view>

#include "analysis/network/communities.hpp"
#include "experiments/engine/store/blob.hpp"

namespace tvnet {
namespace {

constexpr std::string_view modules_record = "modules";
constexpr std::string_view module_controls_record = "controls of the modules";
constexpr std::string_view cells_record = "cells to show";

std::optional<Record> inference_record(const StoredFit& stored, std::string_view name) {
  return stored.plan().fdr ? stored.store().find(stored.plan().posterior_key.with(name)) : std::nullopt;
}

std::optional<Modules> stored_modules(const StoredFit& stored) {
  const std::optional<Record> record = inference_record(stored, modules_record);
  if (!record) return std::nullopt;
  Modules modules;
  BlobReader(record->value).read(modules.of_gene).read(modules.correlations);
  return modules;
}

std::optional<ModuleControls> stored_module_controls(const StoredFit& stored) {
  const std::optional<Record> record = inference_record(stored, module_controls_record);
  if (!record) return std::nullopt;
  return BlobReader(record->value).get<ModuleControls>();
}

}  // namespace

void store_modules_and_cells(FitProblem& problem, const StoredFit& stored) {
  Store store = stored.store();
  if (!stored.plan().fdr || store.job().shard.index != 1) return;
  const auto lacks = [&](std::string_view name) {
    return !store.has_result(stored.plan().posterior_key.with(name));
  };
  const auto put = [&](std::string_view name, BlobWriter& blob) {
    store.put(std::array{Record{stored.plan().posterior_key.with(name), blob.take()}});
  };
  const PreparedData& data = problem.pipeline->input().data;
  const Key& seed = problem.input.data.noise;
  if (lacks(cells_record)) {
    const ShownCells cells = cells_to_show(data.view(), seed, problem.context);
    put(cells_record, BlobWriter().put(cells.sizes).put(cells.values));
  }
  const bool lacks_controls = stored.plan().shuffled && lacks(module_controls_record);
  if (!can_find_communities() || !(lacks(modules_record) || lacks_controls)) return;
  const ModuleFinder finder(data, seed, problem.context);
  if (lacks(modules_record)) {
    const Modules modules = finder.modules();
    put(modules_record, BlobWriter().put(modules.of_gene).put(modules.correlations));
  }
  if (lacks_controls) put(module_controls_record, BlobWriter().put(finder.controls()));
}

std::optional<ShownCells> stored_cells(const StoredFit& stored) {
  const std::optional<Record> record = inference_record(stored, cells_record);
  if (!record) return std::nullopt;
  ShownCells cells;
  BlobReader(record->value).read(cells.sizes).read(cells.values);
  return cells;
}

InferenceEstimates stored_inference(const StoredFit& stored) {
  InferenceEstimates estimates{stored.estimate(), stored.controls(), stored_modules(stored)};
  if (estimates.controls) estimates.controls->modules = stored_module_controls(stored);
  return estimates;
}

}  // namespace tvnet
