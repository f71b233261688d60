#include "experiments/jobs/study/data_preview.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "experiments/engine/records/blob.hpp"
#include "experiments/jobs/study/result.hpp"
#include "sim/observation.hpp"

namespace tvnet {
namespace {

constexpr int previewed_nodes = 4;
constexpr int previewed_samples = 400;
constexpr int previewed_profiles = 40;
constexpr int previewed_edges = 60;

/// At most so many of 0 .. count - 1, evenly spread.
std::vector<int> some_of(int count, int most) {
  std::vector<int> some(std::min(count, most));
  for (std::size_t i = 0; i < some.size(); ++i) some[i] = static_cast<int>(i * count / some.size());
  return some;
}

void preview_network(const TrueNetwork& truth, int times, DataPreview& preview) {
  const auto at = [](std::span<const double> path, int t) { return path[path.size() == 1 ? 0 : t]; };
  std::vector<std::span<const double>> paths;
  preview.edge_counts.resize(times);
  for (int node = 0; node < truth.nodes; ++node) {
    for (const TrueNetwork::Neighbour other : truth.neighbours(node)) {
      const std::span<const double> path = truth.path(other);
      if (other.node > node && std::ranges::count(path, 0.0) < std::ssize(path)) paths.push_back(path);
    }
  }
  for (int t = 0; t < times; ++t) {
    preview.edge_counts[t] =
        static_cast<float>(std::ranges::count_if(paths, [&](const auto& path) { return at(path, t) != 0; }));
  }
  preview.edges = static_cast<int>(paths.size());
  const bool changes = std::ranges::any_of(
      paths, [](const auto& path) { return std::ranges::count(path, path.front()) < std::ssize(path); });
  if (!changes) {
    const int shown = std::min(truth.nodes, previewed_profiles);
    preview.matrix.assign(shown, std::vector<float>(shown));
    for (int i = 0; i < shown * shown; ++i)
      preview.matrix[i / shown][i % shown] = static_cast<float>(truth.weight(i / shown, i % shown, 0));
    return;
  }
  for (const int edge : some_of(preview.edges, previewed_edges)) {
    DataPreview::Path& path = preview.weights.emplace_back(times);
    for (int t = 0; t < times; ++t) path[t] = static_cast<float>(at(paths[edge], t));
  }
  std::ranges::sort(preview.weights);
}

}  // namespace

DataPreview make_preview(const Simulation& simulation, const ScenarioRecipe& recipe) {
  const bool true_profiles = recipe.generator != nullptr && !recipe.like && !recipe.settings.flag("counts");
  const GroupedData& data = simulation.data;
  const TimeGroups& groups = data.groups;
  const bool is_tree = !groups.parents.empty();
  DataPreview preview{.places = is_tree ? evenly_spaced(groups.sizes).times : groups.times,
                      .is_tree = is_tree,
                      .true_profiles = true_profiles,
                      .nodes = static_cast<int>(data.values.cols()),
                      .samples = groups.samples()};
  const Eigen::MatrixXf profiles = (true_profiles ? simulation.profiles : group_means(data)).cast<float>();
  const auto profile = [&](int node) {
    return DataPreview::Path(profiles.col(node).begin(), profiles.col(node).end());
  };
  for (const int node : some_of(preview.nodes, previewed_profiles)) preview.profiles.push_back(profile(node));
  for (const int origin : some_of(preview.nodes, previewed_nodes)) {
    const std::vector<int>& origins = simulation.origins;
    const auto node =
        origins.empty() ? origin : static_cast<int>(std::ranges::find(origins, origin) - origins.begin());
    DataPreview::Node shown{data.names[node], profile(node)};
    if (!origins.empty()) shown.name += " (" + simulation.original_names[node] + ")";
    for (int t = 0; t < groups.count(); ++t) {
      DataPreview::Path& samples = shown.samples.emplace_back();
      for (const int sample : some_of(groups.sizes[t], previewed_samples / groups.count()))
        samples.push_back(static_cast<float>(data.values(groups.start(t) + sample, node)));
    }
    preview.shown_nodes.push_back(std::move(shown));
  }
  for (int t = 0; t < groups.count(); ++t) {
    preview.zero_shares.push_back(
        static_cast<float>(share_of_zeros(data.values.middleRows(groups.start(t), groups.sizes[t]))));
  }
  preview_network(simulation.truth, groups.count(), preview);
  return preview;
}

std::string pack_preview(const DataPreview& preview) {
  BlobWriter blob;
  blob.put(preview.places).put(preview.is_tree).put(preview.true_profiles);
  blob.put(preview.nodes).put(preview.samples).put(preview.edges);
  blob.put(preview.profiles).put(preview.weights).put(preview.edge_counts).put(preview.zero_shares);
  for (const DataPreview::Node& node : preview.shown_nodes)
    blob.put(node.name).put(node.profile).put(node.samples);
  if (!preview.matrix.empty()) blob.put(preview.matrix);
  return blob.take();
}

DataPreview unpack_preview(std::string_view bytes) {
  DataPreview preview;
  BlobReader blob(bytes);
  blob.read(preview.places).read(preview.is_tree).read(preview.true_profiles);
  blob.read(preview.nodes).read(preview.samples).read(preview.edges);
  blob.read(preview.profiles).read(preview.weights).read(preview.edge_counts).read(preview.zero_shares);
  preview.shown_nodes.resize(std::clamp(preview.nodes, 0, previewed_nodes));
  for (DataPreview::Node& node : preview.shown_nodes)
    blob.read(node.name).read(node.profile).read(node.samples);
  if (!blob.at_end()) blob.read(preview.matrix);
  return preview;
}

std::vector<Figure> stored_preview_figures(const Store& store, const Design& design) {
  std::vector<Figure> figures;
  for (int scenario = 0; scenario < previewed_scenarios; ++scenario) {
    for (const int row : rows_of_scenario(design, scenario)) {
      const auto result = scored_result(store, design, row_key(design, design.rows[row]), 1);
      if (!result || result->preview.empty()) continue;
      figures.push_back(preview_figure(unpack_preview(result->preview), scenario + 1, 1));
      break;
    }
  }
  return figures;
}

}  // namespace tvnet
