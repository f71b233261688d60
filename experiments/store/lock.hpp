#pragma once

#include <filesystem>

#include "experiments/io/descriptor.hpp"

namespace tvnet {

/// An advisory lock on a store's file, which the system drops when the process ends, however it ends.
/// Throws InputError if another process stands in the way.
class StoreLock {
 public:
  /// Makes an empty file if there is none and the lock is exclusive.
  StoreLock(std::filesystem::path file, bool exclusive);

  void make_exclusive() { take(true); }

 private:
  void take(bool exclusive);

  std::filesystem::path file_;
  Descriptor descriptor_;
};

}  // namespace tvnet
