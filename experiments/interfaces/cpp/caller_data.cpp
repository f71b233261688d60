#include "experiments/interfaces/cpp/caller_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_set>
#include <utility>
#include <variant>

#include "model/data/covariates.hpp"
#include "model/data/given_matrix.hpp"

namespace tvnet {
namespace {

void check_array(const v2::Numbers& numbers, std::string_view name, bool integers) {
  std::visit(
      [&]<typename T>(const T* array) {
        if (array == nullptr) throw InputError(fmt::format("the matrix has no {}", name));
        if (integers && !std::is_integral_v<T>)
          throw InputError(fmt::format("the matrix's {} must be integers", name));
      },
      numbers);
}

void check_parents(const std::vector<int>& parents, int groups) {
  if (!parents.empty() && std::ssize(parents) != groups)
    throw InputError(fmt::format("parents has {} entries, but there are {} groups", parents.size(), groups));
  for (int t = 0; t < std::ssize(parents); ++t) {
    if (parents[t] < -1 || parents[t] >= t)
      throw InputError(fmt::format("parents[{}] is {}, but must be -1 or an earlier group", t, parents[t]));
  }
}

MatrixView gathered_view(const v2::DenseMatrix& matrix, std::span<const int> samples, int genes) {
  check_array(matrix.values, "values", false);
  return {static_cast<int>(samples.size()), genes,
          [matrix, samples]<typename Out>(int gene, int first, std::span<Out> out) {
            std::visit(
                [&](const auto* values) {
                  values += gene * matrix.gene_stride;
                  for (std::size_t i = 0; i < out.size(); ++i)
                    out[i] = static_cast<float>(values[samples[first + i] * matrix.sample_stride]);
                },
                matrix.values);
          }};
}

/// `Spans` holds a span of one of the array's types. It is left empty for any other type.
template <typename Spans>
Spans span_of(const v2::Numbers& numbers, std::int64_t size) {
  return std::visit(
      [size]<typename T>(const T* array) {
        if constexpr (std::is_constructible_v<Spans, std::span<const T>>)
          return Spans(std::span(array, std::max<std::int64_t>(size, 0)));
        return Spans();
      },
      numbers);
}

ExpressionMatrix sorted_copy(const v2::SparseMatrix& matrix, std::span<const int> order, int genes,
                             Context& context) {
  check_array(matrix.starts, "starts", true);
  const auto samples = static_cast<int>(order.size());
  const int majors = matrix.by_gene ? genes : samples;
  const auto entries = std::visit(
      [majors](const auto* starts) { return static_cast<std::int64_t>(starts[majors]); }, matrix.starts);
  if (entries != 0) {
    check_array(matrix.indices, "indices", true);
    check_array(matrix.values, "values", false);
  }
  SparseRows rows = gene_rows(GivenSparse{span_of<GivenNumbers>(matrix.values, entries),
                                          span_of<GivenPositions>(matrix.starts, majors + 1),
                                          span_of<GivenPositions>(matrix.indices, entries), matrix.by_gene},
                              samples, genes, context);
  std::vector<int> place(samples);
  for (int i = 0; i < samples; ++i) place[order[i]] = i;
  context.for_each(genes, "", [&](std::int64_t gene) {
    for (MatrixEntry& entry : rows[gene]) entry.index = place[entry.index];
    tidy_row(rows[gene]);
  });
  return {std::move(rows), samples};
}

}  // namespace

CallerData::CallerData(const v2::Data& data, Context& context)
    : order_(order_by_time(data.times)), varies_(data.genes.size()) {
  const auto genes = static_cast<int>(data.genes.size());
  if (genes < 2 || data.times.size() < 2)
    throw InputError(fmt::format("there are {} samples of {} genes, but must be at least 2 of each",
                                 data.times.size(), genes));
  std::unordered_set<std::string_view> names;
  for (const std::string& name : data.genes) {
    if (!names.insert(name).second) throw InputError(fmt::format("genes holds \"{}\" twice", name));
  }
  check_parents(data.parents, order_.groups.count());
  order_.groups.parents = data.parents;
  const auto* dense = std::get_if<v2::DenseMatrix>(&data.matrix);
  if (dense == nullptr)
    sparse_ = sorted_copy(std::get<v2::SparseMatrix>(data.matrix), order_.samples, genes, context);
  for (const auto& [name, values, categorical] : data.covariates)
    covariates_.push_back({name, values, categorical});
  check_covariates(covariates_, static_cast<int>(data.times.size()));
  for (std::size_t c = 0; c < covariates_.size(); ++c) {
    std::ranges::transform(order_.samples, covariates_[c].values.begin(),
                           [&](int sample) { return data.covariates[c].values[sample]; });
  }
  view_ = {dense == nullptr ? sparse_.view() : gathered_view(*dense, order_.samples, genes), order_.groups,
           data.genes, covariates_};

  context.for_each(genes, "", [&](std::int64_t gene) {
    std::vector<float> values(data.times.size());
    view_.values.read(static_cast<int>(gene), 0, values);
    if (const auto bad = std::ranges::find_if(values, [](float value) { return !std::isfinite(value); });
        bad != values.end()) {
      throw InputError(
          fmt::format("gene \"{}\" is {} in sample {}; values must be finite in single precision",
                      data.genes[gene], *bad, order_.samples[bad - values.begin()]));
    }
    varies_[gene] = static_cast<char>(std::ranges::count(values, values.front()) < std::ssize(values));
  });
}

}  // namespace tvnet
