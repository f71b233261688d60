#include "analysis/report/network/placement.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <limits>

namespace tvnet {
namespace {

using PathLengths = std::vector<std::vector<double>>;
constexpr double no_path = std::numeric_limits<double>::infinity();

/// By Floyd and Warshall. Links between well connected nodes are longer, which opens up a dense core.
PathLengths path_lengths(int nodes, std::span<const std::pair<int, int>> links) {
  PathLengths lengths(nodes, std::vector<double>(nodes, no_path));
  for (int node = 0; node < nodes; ++node) lengths[node][node] = 0;
  std::vector<int> degrees(nodes);
  for (const auto& [a, b] : links) {
    ++degrees[a];
    ++degrees[b];
  }
  for (const auto& [a, b] : links) lengths[a][b] = lengths[b][a] = std::pow(degrees[a] * degrees[b], 0.3);
  for (int via = 0; via < nodes; ++via) {
    for (std::vector<double>& row : lengths) {
      for (int node = 0; node < nodes; ++node) row[node] = std::min(row[node], row[via] + lengths[via][node]);
    }
  }
  return lengths;
}

struct PlacedComponent {
  std::vector<int> nodes{};
  std::vector<std::complex<double>> places{};
  /// With a margin. The places start at half of it.
  std::complex<double> size{};
};

void relax_stress(PlacedComponent& component, const PathLengths& lengths) {
  constexpr double golden_angle = 2.399963;
  constexpr int rounds = 300;
  auto& places = component.places;
  for (double rank = 0; places.size() < component.nodes.size(); ++rank)
    places.push_back(std::polar(std::sqrt(rank), 0.7 + golden_angle * rank));
  for (int round = 0; round < rounds && places.size() > 1; ++round) {
    for (std::size_t i = 0; i < places.size(); ++i) {
      std::complex<double> sum;
      double weights = 0;
      for (std::size_t j = 0; j < places.size(); ++j) {
        if (i == j) continue;
        const double length = lengths[component.nodes[i]][component.nodes[j]];
        const std::complex<double> away = places[i] - places[j];
        sum += (places[j] + away * (length / std::sqrt(std::norm(away) + 1e-12))) / (length * length);
        weights += 1 / (length * length);
      }
      places[i] = sum / weights;
    }
  }
}

void move_to_corner(PlacedComponent& component) {
  constexpr std::complex<double> margin(1.6, 1.1);
  const auto [left, right] = std::ranges::minmax(component.places, {}, [](auto at) { return at.real(); });
  const auto [top, bottom] = std::ranges::minmax(component.places, {}, [](auto at) { return at.imag(); });
  const std::complex<double> corner(left.real(), top.imag());
  for (std::complex<double>& place : component.places) place += margin / 2.0 - corner;
  component.size = std::complex(right.real(), bottom.imag()) - corner + margin;
}

}  // namespace

std::vector<SketchPoint> place_nodes(int nodes, std::span<const std::pair<int, int>> links) {
  const PathLengths lengths = path_lengths(nodes, links);
  std::vector<PlacedComponent> components(nodes);
  for (int node = 0; node < nodes; ++node) {
    const auto first = std::ranges::find_if(lengths[node], [](double length) { return length < no_path; });
    components[first - lengths[node].begin()].nodes.push_back(node);
  }
  std::erase_if(components, [](const PlacedComponent& component) { return component.nodes.empty(); });
  double area = 0;
  double widest = 0;
  for (PlacedComponent& component : components) {
    relax_stress(component, lengths);
    move_to_corner(component);
    area += component.size.real() * component.size.imag();
    widest = std::max(widest, component.size.real());
  }
  std::ranges::stable_sort(components, std::greater{},
                           [](const PlacedComponent& one) { return one.size.imag(); });

  std::vector<SketchPoint> points(nodes);
  SketchPoint next;
  SketchPoint extent;
  for (const PlacedComponent& component : components) {
    if (next.x + component.size.real() > std::max(widest, 1.25 * std::sqrt(area))) next = {0, extent.y};
    for (std::size_t i = 0; i < component.nodes.size(); ++i)
      points[component.nodes[i]] = {next.x + component.places[i].real(), next.y + component.places[i].imag()};
    next.x += component.size.real();
    extent = {std::max(extent.x, next.x), std::max(extent.y, next.y + component.size.imag())};
  }
  for (SketchPoint& point : points) point = {point.x / extent.x, point.y / extent.y};
  return points;
}

}  // namespace tvnet
