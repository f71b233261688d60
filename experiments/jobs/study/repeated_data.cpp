#include "experiments/jobs/study/repeated_data.hpp"

#include <fmt/format.h>
#include <cmath>
#include <cstddef>

#include "model/base/text.hpp"

namespace tvnet {

void RepeatedData::add(int scenario, int repetition, double hash) {
  constexpr std::size_t most_remembered = 10000;
  if (std::isnan(hash)) return;
  if (place_ == std::pair(scenario, repetition)) {
    if (hash == hash_ || std::exchange(place_differs_, true)) return;
    if (differing_.count++ == 0) differing_ = {1, scenario, repetition};
    return;
  }
  if (place_.first != scenario) seen_.clear();
  place_ = {scenario, repetition};
  hash_ = hash;
  place_differs_ = false;
  if (const auto earlier = seen_.find(hash); earlier != seen_.end()) {
    if (repeated_.count++ == 0) repeated_ = {1, scenario, repetition, earlier->second};
  } else if (seen_.size() < most_remembered) {
    seen_.emplace(hash, repetition);
  }
}

std::vector<std::string> RepeatedData::warnings() const {
  std::vector<std::string> sentences;
  if (repeated_.count > 0) {
    sentences.push_back(
        fmt::format("Warning: in {}, the data are those of an earlier one, first in scenario {}, where "
                    "repetitions {} and {} are the same. The errors are then too small. A generator must "
                    "take its seed from seed.txt, and files must not be copies.",
                    count_of(repeated_.count, "repetition"), repeated_.scenario + 1, repeated_.earlier,
                    repeated_.repetition));
  }
  if (differing_.count > 0) {
    sentences.push_back(fmt::format(
        "Warning: in {}, the generator gave other data than those of the stored results, first in scenario "
        "{}, repetition {}. Methods from different runs are then not paired. Let the generator take its seed "
        "from seed.txt, or run into a new folder.",
        count_of(differing_.count, "repetition"), differing_.scenario + 1, differing_.repetition));
  }
  return sentences;
}

}  // namespace tvnet
