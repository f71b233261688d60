#pragma once

#include <map>
#include <mutex>
#include <set>
#include <string>

namespace tvnet {

/// Tells the user at once of a method, generator or metric whose first calls all fail in the same way. The
/// run goes on. Thread-safe.
class EarlyFailures {
 public:
  /// `part` is what was called, as in "the method \"mine\"", and `setting` tells its settings apart.
  /// `failure` is empty for a call that succeeded.
  void note(const std::string& part, const std::string& setting, const std::string& failure);

 private:
  struct Start {
    int calls = 0;
    std::string cause;
  };

  std::mutex mutex_;
  std::map<std::pair<std::string, std::string>, Start> starts_;
  std::set<std::string> told_;
};

}  // namespace tvnet
