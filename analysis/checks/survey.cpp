#include "analysis/checks/survey.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <system_error>

#include "model/base/decimal.hpp"
#include "model/base/error.hpp"
#include "model/data/covariates.hpp"

namespace tvnet {
namespace {

/// `sign` is 1 for the highest and -1 for the lowest.
Extreme extreme_at(float value, float sign, std::span<const MatrixEntry> entries, int zeros) {
  const float limit = sign * value - 0.02F * std::abs(value);
  int cells = value == 0 ? zeros : 0;
  float next = zeros > 0 && limit > 0 ? 0 : -INFINITY;
  for (const MatrixEntry& entry : entries) {
    const float own = sign * entry.value;
    cells += entry.value == value ? 1 : 0;
    next = std::max(next, own < limit ? own : -INFINITY);
  }
  return {value, cells, std::isfinite(next) ? sign * next : value};
}

/// Replaces values by their mid-ranks among a few hundred of them, less the mean of those.
void rank_roughly(Eigen::Ref<Eigen::VectorXf> values) {
  constexpr Eigen::Index most_marks = 256;
  const Eigen::Index count = std::min(values.size(), most_marks);
  std::vector<float> marks(count);
  for (Eigen::Index i = 0; i < count; ++i) marks[i] = values[i * values.size() / count];
  std::ranges::sort(marks);
  std::vector<float> distinct;
  std::vector<float> ranks;
  for (auto first = marks.begin(), last = first; first != marks.end(); first = last) {
    last = std::upper_bound(first, marks.end(), *first);
    distinct.push_back(*first);
    ranks.push_back(static_cast<float>((first - marks.begin()) + (last - marks.begin())) /
                    static_cast<float>(count));
  }
  ranks.push_back(2);
  distinct.resize(std::bit_ceil(ranks.size()), INFINITY);
  // A binary search without branches, as this is most of the cost where genes are few.
  for (float& value : values) {
    std::size_t below = 0;
    for (std::size_t step = distinct.size() / 2; step > 0; step /= 2)
      below += step * static_cast<std::size_t>(distinct[below + step - 1] < value);
    value = ranks[below];
  }
  values.array() -= static_cast<float>(values.cast<double>().mean());
}

}  // namespace

Survey::Survey(const CheckedData& checked, const Context& context)
    : data(checked), totals(Eigen::ArrayXd::Zero(cells())), detected(totals) {
  for (int gene = 0; gene < std::ssize(data.genes); ++gene) {
    context.check();
    add_gene(data.entries(gene));
  }
  choose_probes();
  score_probes();
}

void Survey::add_gene(std::span<const MatrixEntry> entries) {
  GeneSurvey gene;
  gene.nonzeros = static_cast<int>(entries.size());
  const int zeros = cells() - gene.nonzeros;
  float lowest = zeros > 0 ? 0 : entries[0].value;
  float highest = lowest;
  for (const auto [cell, value] : entries) {
    totals[cell] += value;
    ++detected[cell];
    gene.sum += value;
    gene.fractions += value != std::floor(value) ? 1 : 0;
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  gene.lowest = extreme_at(lowest, -1, entries, zeros);
  gene.highest = extreme_at(highest, 1, entries, zeros);
  has_negative = has_negative || lowest < 0;
  counts = counts && !has_negative && gene.fractions == 0;
  genes.push_back(gene);
}

Eigen::ArrayXd Survey::values_of(int gene) const {
  Eigen::ArrayXd all = Eigen::ArrayXd::Zero(cells());
  for (const auto [cell, value] : data.entries(gene)) all[cell] = value;
  return all;
}

void Survey::choose_probes() {
  constexpr std::int64_t most_probes = 64;
  std::vector<int> varying = first_numbers(static_cast<int>(genes.size()));
  std::erase_if(varying, [&](int gene) { return !genes[gene].varies(); });
  const auto seen_in = [&](int gene) { return std::min(genes[gene].nonzeros, cells() / 2); };
  std::ranges::stable_sort(varying, std::greater(), seen_in);
  const std::int64_t count = std::min<std::int64_t>(most_probes, std::ssize(varying));
  const std::int64_t among = std::max<std::int64_t>(count, std::ranges::count(varying, cells() / 2, seen_in));
  values.resize(cells(), count);
  for (std::int64_t i = 0; i < count; ++i) {
    probes.push_back(varying[i * among / count]);
    values.col(i) = values_of(probes.back()).cast<float>();
  }
}

void Survey::score_probes() {
  const TimeGroups& groups = data.groups;
  scores = values;
  for (int t = 0, start = 0; t < groups.count(); start += groups.sizes[t++]) {
    for (auto gene : scores.colwise()) rank_roughly(gene.segment(start, groups.sizes[t]));
    freedom.push_back(groups.sizes[t] - 1);
  }
  if (data.covariates.empty()) return;
  try {
    Context context;
    const Projected rest = project_out(dense_view(scores.data(), cells(), static_cast<int>(scores.cols())),
                                       groups, data.covariates, context);
    Eigen::VectorXf own(cells());
    for (int gene = 0; gene < scores.cols(); ++gene) {
      rest.values.read(gene, 0, std::span(own.data(), own.size()));
      scores.col(gene) = own;
    }
    for (int t = 0; t < groups.count(); ++t) freedom[t] -= rest.spent_degrees[t];
  } catch (const InputError&) {
    // It is for the method that takes them out to refuse them.
    scores.resize(cells(), 0);
  }
}

std::optional<double> number_in_label(std::string_view label) {
  std::string text(label.substr(label.starts_with('+') ? 1 : 0));
  std::ranges::replace(text, ',', '.');
  double number = 0;
  const char* const last = text.data() + text.size();
  const auto [end, error] = read_decimal(text.data(), last, number);
  return end == last && error == std::errc() && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

double middle_value(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

double correlation_of(const Eigen::ArrayXd& first, const Eigen::ArrayXd& second) {
  const Eigen::VectorXd x = first - first.mean();
  const Eigen::VectorXd y = second - second.mean();
  const double scale = x.norm() * y.norm();
  return scale > 0 ? x.dot(y) / scale : 0;
}

}  // namespace tvnet
