#pragma once

#include "experiments/engine/files/manifest.hpp"
#include "experiments/engine/store/store.hpp"

namespace tvnet {

/// common_manifest(), with the instruction set that computed the results, and the store's own fields:
/// store_format, fingerprint, shard, seconds (over all runs) and runs. Add to it and call write_manifest().
nlohmann::ordered_json stored_manifest(const Store& store);

}  // namespace tvnet
