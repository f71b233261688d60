#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "experiments/jobs/study/findings.hpp"

namespace tvnet {

/// Watches the hashes of the user's own data. Repetitions must differ, and the methods of one must agree.
class RepeatedData {
 public:
  /// Call it in order of scenario and repetition. A NaN, from a built-in generator or an older store, is
  /// passed over.
  void add(int scenario, int repetition, double hash);
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  struct Finding {
    std::int64_t count = 0;
    int scenario = 0;
    int repetition = 0;
    int earlier = 0;
  };

  /// The first repetition of this scenario with each hash.
  std::unordered_map<double, int> seen_;
  std::pair<int, int> place_{-1, 0};
  double hash_ = 0;
  bool place_differs_ = false;
  Finding repeated_;
  Finding differing_;
};

}  // namespace tvnet
