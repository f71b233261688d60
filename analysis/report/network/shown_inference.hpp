#pragma once

#include <cstddef>
#include <nlohmann/json.hpp>
#include <span>
#include <string>
#include <vector>

#include "analysis/network/inference.hpp"
#include "analysis/network/pair_courses.hpp"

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

struct CalledData {
  /// What graph.js reads.
  nlohmann::json json;
  /// Empty unless pairs that the inference calls are left out.
  std::string limit_note{};
};

/// The pairs that rates up to `highest_fdr` call: the surest `max_links`, and fewer past five times.
CalledData called_data(const ShownInference& shown, double highest_fdr, std::size_t max_links);

/// For a page: each value to three decimals.
nlohmann::json rounded_path(const std::vector<float>& path);

}  // namespace tvnet
