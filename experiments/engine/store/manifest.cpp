#include "experiments/engine/store/manifest.hpp"

#include <nlohmann/json.hpp>
#include <set>

namespace tvnet {

nlohmann::ordered_json stored_manifest(const Store& store) {
  nlohmann::ordered_json runs = nlohmann::ordered_json::array();
  std::set<std::string> instruction_sets;
  double seconds = 0;
  for (const RunRecord& run : store.runs()) {
    runs.push_back({{"started", run.started},
                    {"version", run.version},
                    {"instruction_set", run.instruction_set},
                    {"shard", run.shard},
                    {"threads", run.threads},
                    {"seconds", run.seconds},
                    {"results", run.results}});
    instruction_sets.insert(run.instruction_set);
    seconds += run.seconds;
  }

  nlohmann::ordered_json manifest = common_manifest(store.job().kind);
  if (!instruction_sets.empty()) {
    manifest["instruction_set"] = instruction_sets.size() == 1 ? *instruction_sets.begin() : "mixed";
  }
  manifest["store_format"] = store_format;
  manifest["fingerprint"] = store.job().fingerprint.hex();
  if (store.job().documents.contains("source"))
    manifest["source"] = nlohmann::ordered_json::parse(store.document("source"));
  manifest["shard"] = store.job().shard.text();
  manifest["seconds"] = seconds;
  manifest["runs"] = std::move(runs);
  return manifest;
}

}  // namespace tvnet
