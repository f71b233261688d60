#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "analysis/checks/rules.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// 99, -999, 888, -9.
bool is_usual_code(double value) {
  const std::string digits = fmt::format("{}", std::abs(value));
  return (digits.size() > 1 || value < 0) && digits[0] >= '7' &&
         digits.find_first_not_of(digits[0]) == std::string::npos;
}

/// The lowest or highest of the numbers, if it is a usual code and far from the others.
std::optional<double> code_at_an_end(std::vector<double> numbers) {
  if (numbers.empty()) return std::nullopt;
  const auto [lowest, highest] = std::ranges::minmax(numbers);
  for (const double end : {lowest, highest}) {
    if (!is_usual_code(end)) continue;
    std::erase(numbers, end);
    if (numbers.empty()) break;
    const auto [first, last] = std::ranges::minmax(numbers);
    const bool far = first < last && std::max(first - end, end - last) > 3 * (last - first);
    if (far || (end <= -99 && first >= 0)) return end;
  }
  return std::nullopt;
}

/// For each value that some genes have far beyond all their others: in how many cells.
std::map<float, double> outlying_extremes(const Survey& survey) {
  std::map<float, double> cells;
  for (const GeneSurvey& gene : survey.genes) {
    for (const auto& [end, other] : {std::pair(gene.lowest, gene.highest), {gene.highest, gene.lowest}}) {
      const double rest = std::abs(1.0 * end.next - other.value);
      const bool may_be_code = end.value == 99 || std::abs(end.value) > 100 ||
                               (end.value <= -9 && end.value == std::floor(end.value));
      if (may_be_code && rest > 0 && std::abs(1.0 * end.value - end.next) > rest)
        cells[end.value] += end.cells;
    }
  }
  return cells;
}

/// Measurements scatter. A code recurs exactly, and hardly anything is near it.
std::optional<float> outlying_code(const Survey& survey) {
  const std::map<float, double> extremes = outlying_extremes(survey);
  for (const auto& [value, cells] : extremes) {
    if (value <= -99 && is_usual_code(value)) return value;
    if (cells < 5 && !(value >= 999 && is_usual_code(value))) continue;
    const float reach = 0.1F * std::abs(value);
    double near = 0;
    for (auto other = extremes.lower_bound(value - reach);
         other != extremes.end() && other->first <= value + reach && 5 * near < cells; ++other) {
      if (other->first != value) near += other->second;
    }
    if (5 * near < cells) return value;
  }
  return std::nullopt;
}

/// As -1 among counts. Without zeros, it is more likely the logarithm of a pseudocount.
std::optional<float> lone_negative_code(const Survey& survey) {
  std::set<float> negatives;
  double cells = 0;
  bool has_zeros = false;
  float highest = 0;
  for (const GeneSurvey& gene : survey.genes) {
    has_zeros = has_zeros || gene.nonzeros < survey.cells();
    highest = std::max(highest, gene.highest.value);
    if (gene.lowest.value >= 0) continue;
    negatives.insert({gene.lowest.value, gene.lowest.next < 0 ? gene.lowest.next : gene.lowest.value});
    cells += gene.lowest.cells;
  }
  if (negatives.size() != 1 || cells < 5 || !has_zeros || highest <= 2) return std::nullopt;
  const float code = *negatives.begin();
  return code == std::floor(code) ? std::optional(code) : std::nullopt;
}

}  // namespace

Finding code_among_values(const Survey& survey) {
  std::optional<float> code = outlying_code(survey);
  if (!code) code = lone_negative_code(survey);
  if (!code) return std::nullopt;
  std::vector<std::string> genes;
  for (std::size_t gene = 0; gene < survey.genes.size(); ++gene) {
    if (survey.genes[gene].lowest.value == *code || survey.genes[gene].highest.value == *code)
      genes.push_back(survey.data.genes[gene]);
  }
  return fmt::format(
      "The value {0} stands apart from all others in {1} ({2}), like a code for a missing one. Read as a "
      "number, it joins genes that lack the same cells. If it is a code, give <<missing_code {0}>> with "
      "<<missing drop-cells>>.",
      *code, count_of(genes.size(), "gene"), cite_some(genes));
}

Finding code_among_times(const Survey& survey) {
  std::vector<double> times;
  for (const std::string& label : survey.data.times) {
    if (const auto time = number_in_label(label)) times.push_back(*time);
  }
  const std::optional<double> code = code_at_an_end(std::move(times));
  if (!code) return std::nullopt;
  return fmt::format(
      "The time {0} stands apart from all others, like a code for a missing one. Its cells now make an end "
      "of the time course. If it is a code, <<missing_code {0}>> leaves them out.",
      *code);
}

Finding code_in_covariate(const Survey& survey) {
  for (const Covariate& covariate : survey.data.covariates) {
    if (covariate.categorical || covariate.name == survey.data.time_name) continue;
    if (const std::optional<double> code = code_at_an_end(covariate.values)) {
      return fmt::format(
          "In covariate {0}, {1} stands apart from all other values, like a code for a missing one. It sets "
          "the slope, so little is taken out of the other cells. If it is a code, give <<missing_code {1}>> "
          "with <<missing drop-cells>>.",
          cite(covariate.name), *code);
    }
  }
  return std::nullopt;
}

}  // namespace tvnet
