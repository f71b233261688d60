#include "model/data/covariates.hpp"

#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>
#include <utility>

#include "model/base/error.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

constexpr int max_covariate_columns = 100;
/// A vector lies in a span if this share of its sum of squares is left. Values are in single precision.
constexpr double negligible_share = 1e-10;

/// Numbers the distinct values from 0, in the order in which they first occur.
template <typename T>
std::vector<int> level_codes(std::span<const T> values) {
  std::map<T, int> known;
  std::vector<int> codes;
  codes.reserve(values.size());
  for (const T& value : values) codes.push_back(known.try_emplace(value, known.size()).first->second);
  return codes;
}

int count_levels(std::span<const int> codes) { return codes.empty() ? 0 : std::ranges::max(codes) + 1; }

/// What is projected out in one time group: a mean for each level of one factor, which costs the same however
/// many levels it has, and orthonormal columns for the rest.
struct GroupDesign {
  int start = 0;
  std::vector<int> levels;
  Eigen::VectorXd level_sizes;
  Eigen::MatrixXd basis;

  [[nodiscard]] int size() const { return static_cast<int>(levels.size()); }

  void set_levels(std::vector<int> codes) {
    levels = std::move(codes);
    level_sizes.setZero(count_levels(levels));
    for (const int level : levels) ++level_sizes[level];
    basis.resize(size(), 0);
  }

  /// Leaves the residuals in `values`. Returns the levels' means, and then the columns' coefficients.
  Eigen::VectorXd take_out(Eigen::VectorXd& values) const {
    const Eigen::Index count = level_sizes.size();
    Eigen::VectorXd fit = Eigen::VectorXd::Zero(count + basis.cols());
    for (int i = 0; i < size(); ++i) fit[levels[i]] += values[i];
    fit.head(count).array() /= level_sizes.array();
    for (int i = 0; i < size(); ++i) values[i] -= fit[levels[i]];
    for (Eigen::Index j = 0; j < basis.cols(); ++j) {
      fit[count + j] = basis.col(j).dot(values);
      values -= fit[count + j] * basis.col(j);
    }
    return fit;
  }

  /// False if the column adds nothing.
  bool add_column(Eigen::VectorXd column) {
    column = column.array() / 2 - column[0] / 2;
    const double largest = column.cwiseAbs().maxCoeff();
    if (largest == 0) return false;
    column /= largest;
    const double before = (column.array() - column.mean()).square().sum();
    take_out(column);
    if (column.squaredNorm() <= negligible_share * before) return false;
    if (basis.cols() == max_covariate_columns) {
      throw InputError(fmt::format(
          "the covariates need more than {} columns in a time group: one for each number, and one for each "
          "level of all categories but the largest",
          max_covariate_columns));
    }
    basis.conservativeResize(Eigen::NoChange, basis.cols() + 1);
    basis.rightCols(1) = column.normalized();
    return true;
  }

  bool add(std::span<const double> values, bool categorical) {
    if (!categorical) return add_column(Eigen::Map<const Eigen::VectorXd>(values.data(), size()));
    const std::vector<int> codes = level_codes(values);
    const Eigen::Map<const Eigen::ArrayXi> array(codes.data(), size());
    bool added = false;
    for (int level = count_levels(codes) - 1; level > 0; --level)
      added = add_column((array == level).cast<double>()) || added;
    return added;
  }
};

/// Marks in `used` the covariates that take a degree of freedom in this group.
GroupDesign design_of_group(int start, int size, std::span<const Covariate> covariates,
                            std::vector<bool>& used) {
  GroupDesign design;
  design.start = start;
  design.set_levels(std::vector<int>(size));
  if (size == 0) return design;
  const auto own = [&](std::size_t c) { return std::span(covariates[c].values).subspan(start, size); };
  std::size_t largest = covariates.size();
  for (std::size_t c = 0; c < covariates.size(); ++c) {
    if (!covariates[c].categorical) continue;
    std::vector<int> codes = level_codes(own(c));
    if (count_levels(codes) <= design.level_sizes.size()) continue;
    design.set_levels(std::move(codes));
    largest = c;
  }
  for (std::size_t c = 0; c < covariates.size(); ++c) {
    if (c == largest || design.add(own(c), covariates[c].categorical)) used[c] = true;
  }
  return design;
}

/// One gene in one time group.
struct GroupFit {
  double mean = 0;
  /// As GroupDesign::take_out returns it. Empty if nothing is left of the gene.
  Eigen::VectorXd fit;
  /// The share of its sum of squares.
  double left = 1;
};

GroupFit fit_group(const GroupDesign& design, std::span<const float> values) {
  if (is_constant(values)) return {values.empty() ? 0 : values.front(), {}};
  Eigen::VectorXd rest = Eigen::Map<const Eigen::VectorXf>(values.data(), design.size()).cast<double>();
  const double mean = rest.mean();
  const double before = (rest.array() - mean).square().sum();
  Eigen::VectorXd fit = design.take_out(rest);
  if (rest.squaredNorm() <= negligible_share * before) return {mean, {}};
  return {mean, std::move(fit), rest.squaredNorm() / before};
}

/// `values` are those of the group's samples from its `first` on.
void apply_group_fit(const GroupDesign& design, const GroupFit& gene, int first, std::span<float> values) {
  const auto size = std::ssize(values);
  Eigen::Map<Eigen::VectorXf> out(values.data(), size);
  if (gene.fit.size() == 0) {
    out.setConstant(static_cast<float>(gene.mean));
    return;
  }
  for (int i = 0; i < size; ++i) out[i] -= static_cast<float>(gene.fit[design.levels[first + i]] - gene.mean);
  for (Eigen::Index j = 0; j < design.basis.cols(); ++j)
    out -= (gene.fit[design.level_sizes.size() + j] * design.basis.col(j).segment(first, size)).cast<float>();
}

}  // namespace

void check_covariates(std::span<const Covariate> covariates, int samples) {
  std::set<std::string_view> names;
  for (const Covariate& covariate : covariates) {
    if (!names.insert(covariate.name).second)
      throw InputError(fmt::format("covariate \"{}\" is given twice", covariate.name));
    if (std::ssize(covariate.values) != samples) {
      throw InputError(fmt::format("covariate \"{}\" has {} values, but there are {} samples", covariate.name,
                                   covariate.values.size(), samples));
    }
    if (!std::ranges::all_of(covariate.values, [](double value) { return std::isfinite(value); }))
      throw InputError(fmt::format("covariate \"{}\" has a missing or infinite value", covariate.name));
  }
}

Projected project_out(const MatrixView& values, const TimeGroups& groups,
                      std::span<const Covariate> covariates, Context& context) {
  Projected projected{values, std::vector<int>(groups.count()), {}};
  if (covariates.empty()) return projected;
  std::vector<GroupDesign> designs;
  std::vector<bool> used(covariates.size());
  for (int t = 0; t < groups.count(); ++t) {
    const GroupDesign& design =
        designs.emplace_back(design_of_group(groups.start(t), groups.sizes[t], covariates, used));
    projected.spent_degrees[t] =
        std::max(0, static_cast<int>(design.level_sizes.size() + design.basis.cols()) - 1);
  }
  for (std::size_t c = 0; c < covariates.size(); ++c) {
    if (!used[c]) projected.redundant.push_back(covariates[c].name);
  }

  std::vector<std::vector<GroupFit>> fits(values.genes());
  for_each_gene(values, context, [&](int gene, std::span<float> all) {
    for (const GroupDesign& design : designs)
      fits[gene].push_back(fit_group(design, all.subspan(design.start, design.size())));
  });
  for (const std::vector<GroupFit>& gene : fits) {
    for (int t = 0; t < groups.count(); ++t) {
      const double freedom = std::max(groups.sizes[t] - 1 - projected.spent_degrees[t], 1);
      projected.left.push_back(static_cast<float>(gene[t].left * std::max(groups.sizes[t] - 1, 1) / freedom));
    }
  }
  projected.values = rewritten_view(values, [designs = std::move(designs), fits = std::move(fits)](
                                                int gene, int first, std::span<float> out) {
    for (std::size_t t = 0; t < designs.size(); ++t) {
      const GroupDesign& design = designs[t];
      const int from = std::max(first, design.start);
      const int to = std::min(first + static_cast<int>(out.size()), design.start + design.size());
      if (from < to)
        apply_group_fit(design, fits[gene][t], from - design.start, out.subspan(from - first, to - from));
    }
  });
  return projected;
}

Strata::Strata(const TimeGroups& groups, std::span<const Covariate> covariates) {
  constexpr int least_mean_size = 10;
  constexpr int most_strata = 2000;
  for (int t = 0; t < groups.count(); ++t) {
    const int start = groups.start(t);
    const int size = groups.sizes[t];
    std::vector<int> codes(size);
    for (const Covariate& covariate : covariates) {
      if (!covariate.categorical) continue;
      std::vector<std::pair<int, double>> pairs(size);
      for (int i = 0; i < size; ++i) pairs[i] = {codes[i], covariate.values[start + i]};
      std::vector<int> finer = level_codes<std::pair<int, double>>(pairs);
      if (count_levels(finer) <= std::min(size / least_mean_size, most_strata / groups.count()))
        codes = std::move(finer);
    }
    const int first = count();
    sizes.resize(first + count_levels(codes));
    group.resize(sizes.size(), t);
    for (const int code : codes) ++sizes[of_sample.emplace_back(first + code)];
  }
}

Key hashed_into(const Key& key, const Covariate& covariate) {
  return key.with(covariate.is_total       ? "totals"
                  : covariate.is_replicate ? "replicates"
                  : covariate.categorical  ? "categories"
                                           : "numbers",
                  std::string_view(reinterpret_cast<const char*>(covariate.values.data()),
                                   std::span(covariate.values).size_bytes()));
}

}  // namespace tvnet
