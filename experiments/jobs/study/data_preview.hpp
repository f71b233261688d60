#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "experiments/engine/store/store.hpp"
#include "experiments/jobs/study/config/experiment.hpp"
#include "sim/generator.hpp"

namespace tvnet {

/// The first repetition of so many scenarios keeps a preview with its results, since data are never stored.
inline constexpr int previewed_scenarios = 2;

/// As much of one data set as a picture can show. A path has a value for each time group.
struct DataPreview {
  using Path = std::vector<float>;

  struct Node {
    std::string name;
    Path profile{};
    /// Some of each group.
    std::vector<Path> samples{};
  };

  /// Each group's time, or on a tree its number.
  std::vector<double> places;
  bool is_tree = false;
  /// False where the profiles are the groups' means: for the user's data, and for counts.
  bool true_profiles = true;
  int nodes = 0;
  int samples = 0;
  int edges = 0;
  std::vector<Node> shown_nodes{};
  /// Of some nodes.
  std::vector<Path> profiles{};
  /// Of some of the pairs that are ever joined, unless none changes.
  std::vector<Path> weights{};
  /// If none changes: the weights among the first nodes.
  std::vector<std::vector<float>> matrix{};
  Path edge_counts{};
  Path zero_shares{};
};

DataPreview make_preview(const Simulation& simulation, const ScenarioRecipe& recipe);

std::string pack_preview(const DataPreview& preview);
DataPreview unpack_preview(std::string_view bytes);

/// Samples, profiles, the true network over time, and the zeros. Both numbers count from 1.
Figure preview_figure(const DataPreview& preview, int scenario, int repetition);

/// Of the previews that the store holds.
std::vector<Figure> stored_preview_figures(const Store& store, const Design& design);

}  // namespace tvnet
