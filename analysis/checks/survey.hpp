#pragma once

#include <Eigen/Core>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "analysis/checks/checks.hpp"

namespace tvnet {

/// The lowest or the highest value of a gene.
struct Extreme {
  float value = 0;
  int cells = 0;
  /// The nearest value that differs from it by more than 2%. It is `value` if there is none.
  float next = 0;
};

struct GeneSurvey {
  int nonzeros = 0;
  int fractions = 0;
  double sum = 0;
  Extreme lowest;
  Extreme highest;

  [[nodiscard]] bool varies() const { return lowest.value < highest.value; }
};

/// What the rules share. It takes one pass over the values; the rest is of a fixed number of genes, so the
/// cost is linear in the data.
struct Survey {
  Survey(const CheckedData& checked, const Context& context);

  [[nodiscard]] int cells() const { return static_cast<int>(data.rows.size()); }
  [[nodiscard]] Eigen::ArrayXd values_of(int gene) const;

  const CheckedData& data;
  std::vector<GeneSurvey> genes;
  /// By cell: the sum of its values, and how many are not zero.
  Eigen::ArrayXd totals;
  Eigen::ArrayXd detected;
  bool has_negative = false;
  /// All values are whole, and none is negative.
  bool counts = true;

  /// Up to 64 genes that vary, the well detected ones first, and their values as cells x genes.
  std::vector<int> probes;
  Eigen::MatrixXf values;
  /// Their ranks within each time group, centred and rid of the covariates. Empty if those are too many.
  Eigen::MatrixXf scores;
  /// Per time group: the degrees of freedom that the scores have left.
  std::vector<int> freedom;

 private:
  void add_gene(std::span<const MatrixEntry> entries);
  void choose_probes();
  void score_probes();
};

/// A finite number, with a point or a comma.
std::optional<double> number_in_label(std::string_view label);

/// The upper of the middle values. There must be one.
double middle_value(std::vector<double> values);

/// Zero if either is constant.
double correlation_of(const Eigen::ArrayXd& first, const Eigen::ArrayXd& second);

}  // namespace tvnet
