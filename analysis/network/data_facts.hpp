#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/data/prepared_data.hpp"

/// What preparing the data found out, in the form that is stored and shown.
namespace tvnet {

/// From this many genes on, the stated rate was measured to hold on counts without totals.
inline constexpr int least_genes_without_totals = 100;

/// How well each gene is measured. The vectors hold gene after gene, each at every time.
struct GeneFacts {
  /// The share of the cells in which it is not 0.
  std::vector<float> seen{};
  /// The share of the variance of its values that is not counting noise. 0 where it is barely seen.
  std::vector<float> reliability{};
  /// As in Measurement.
  int genes_for_depth = 0;

  /// Names the genes that are barely seen at some times, and says if the genes are too few for depth.
  [[nodiscard]] std::vector<std::string> findings(std::span<const std::string> names) const;
};

/// The data must have a Measurement.
GeneFacts gene_facts(const PreparedData& data);

struct FactorGene {
  /// From 0.
  int factor = 0;
  int gene = 0;
  float loading = 0;
  float z = 0;
};

/// The hidden factors, strongest first.
struct FactorFacts {
  /// For each factor, a value for every gene, and one for every cell. See HiddenFactors.
  std::vector<std::vector<float>> loadings{};
  std::vector<std::vector<float>> scores{};
  /// The cells' degrees of freedom within times.
  double degrees = 0;

  [[nodiscard]] int count() const { return static_cast<int>(loadings.size()); }
  /// Those whose z-score passes 3 in size, largest first.
  [[nodiscard]] std::vector<FactorGene> genes_of(int factor) const;
  /// "2 hidden factors (1: A, B, C; 2: D, E, F)". There must be one.
  [[nodiscard]] std::string phrase(std::span<const std::string> names) const;
};

/// Factors must have been looked for in the data.
FactorFacts factor_facts(const PreparedData& data);

}  // namespace tvnet
