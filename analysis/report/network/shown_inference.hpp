#pragma once

#include <cstddef>
#include <nlohmann/json.hpp>
#include <span>
#include <string>
#include <vector>

#include "analysis/network/inference.hpp"
#include "analysis/network/pair_courses.hpp"
#include "analysis/report/network/time_names.hpp"

namespace tvnet {

/// An inference with its names, as pages and figures show it. What it points to must outlive it.
struct ShownInference {
  const Estimate* estimate = nullptr;
  const Inference* inference = nullptr;
  std::vector<std::string> genes{};
  std::vector<std::string> times{};
  TimeGroups groups{};
  /// The genes of the part that is shown.
  std::vector<bool> listed{};
  /// Among those, at the inference's rate.
  std::vector<PairCourse> courses{};
  TimeNames names{};

  [[nodiscard]] int module_of(int gene) const {
    return inference->modules ? inference->modules->of_gene[gene] : 0;
  }
  /// "MYOG – TNNT1"
  [[nodiscard]] std::string name_of(const PairCourse& pair) const {
    return genes[pair.gene1] + " – " + genes[pair.gene2];
  }
  /// Whether some group does not follow the one before it.
  [[nodiscard]] bool is_branched() const;
};

/// Of the first modules, as 0xRRGGBB. Further ones share `other_modules_colour`.
std::span<const unsigned> module_colours();
inline constexpr unsigned other_modules_colour = 0x26323c;
inline constexpr unsigned no_module_colour = 0x8894a0;
/// 0 is no module.
unsigned colour_of_module(int number);

struct CalledData {
  /// What graph.js reads.
  nlohmann::json json;
  /// Those of its pairs, in the order in which they first come.
  std::vector<int> genes{};
  /// Empty unless pairs that the inference calls are left out.
  std::string limit_note{};
};

struct CalledDataOptions {
  /// Pairs that only a higher rate than the inference's calls are included up to this one.
  double highest_fdr = 0;
  /// It shrinks past five times.
  std::size_t max_links = 0;
  bool with_intervals = false;
};

/// The called pairs, those that change first. Past the limit, it keeps the inference's changes and then the
/// surest.
CalledData called_data(const ShownInference& shown, const CalledDataOptions& options);

/// For a page: each value to three decimals.
nlohmann::json rounded_path(const std::vector<float>& path);

}  // namespace tvnet
