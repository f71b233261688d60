#pragma once

#include "experiments/engine/store/store.hpp"

namespace tvnet {

/// For --strict: whether a task of the store's present job failed. If so, it says how many on standard error.
/// Failures under earlier settings stay in the store, and do not count.
bool complain_of_failed_tasks(const Store& store);

}  // namespace tvnet
