#include "model/data/resampled_data.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "model/base/random.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

ExpressionMatrix sparse_copy(const MatrixView& values, Context& context) {
  SparseRows rows(values.genes());
  for_each_gene(values, context, [&](int gene, std::span<float> dense) {
    rows[gene].reserve(dense.size() - std::ranges::count(dense, 0.0F));
    for (std::size_t i = 0; i < dense.size(); ++i) add_entry(rows[gene], i, dense[i]);
  });
  return {std::move(rows), values.samples()};
}

}  // namespace

MatrixView shuffled_view(MatrixView values, TimeGroups groups, const Key& key,
                         std::span<const std::string> names) {
  const int samples = values.samples();
  const int genes = values.genes();
  return {samples, genes,
          [values = std::move(values), groups = std::move(groups), key, names]<typename Real>(
              int gene, int first, std::span<Real> out) {
            Rng rng(names.empty() ? key.with("gene", gene) : key.with("gene", names[gene]));
            std::vector<Real> all(values.samples());
            values.read(gene, 0, all);
            for (int t = 0; t < groups.count(); ++t)
              rng.shuffle(std::span(all).subspan(groups.start(t), groups.sizes[t]));
            std::ranges::copy(std::span(all).subspan(first, out.size()), out.begin());
          }};
}

MatrixView subset_view(MatrixView values, std::vector<int> samples) {
  const auto count = static_cast<int>(samples.size());
  const int genes = values.genes();
  return {count, genes,
          [values = std::move(values), samples = std::move(samples)]<typename Real>(int gene, int first,
                                                                                    std::span<Real> out) {
            if (out.empty()) return;
            const auto wanted = std::span(samples).subspan(first, out.size());
            const auto [lowest, highest] = std::ranges::minmax(wanted);
            std::vector<Real> block(highest - lowest + 1);
            values.read(gene, lowest, block);
            for (std::size_t i = 0; i < out.size(); ++i) out[i] = block[wanted[i] - lowest];
          }};
}

std::array<std::vector<int>, 2> random_halves(const TimeGroups& groups, const Key& key) {
  Rng rng(key);
  std::vector<int> samples = first_numbers(groups.samples());
  std::array<std::vector<int>, 2> halves;
  for (int t = 0; t < groups.count(); ++t) {
    const std::span<int> group = std::span(samples).subspan(groups.start(t), groups.sizes[t]);
    rng.shuffle(group);
    for (std::size_t i = 0; i < group.size(); ++i) halves[i % 2].push_back(group[i]);
    if (group.size() == 1) halves[1].push_back(group[0]);
  }
  for (std::vector<int>& half : halves) std::ranges::sort(half);
  return halves;
}

ResampledData::ResampledData(const DataView& data, const Key& shuffle, Context& context)
    : view_(data),
      matrix_(sparse_copy(shuffled_view(data.values, data.groups, shuffle, data.names), context)),
      covariates_(data.covariates.begin(), data.covariates.end()) {
  view_.values = matrix_.view();
  // Shuffled genes no longer follow their cells' depth, so taking the true depth out would tie them together.
  std::erase_if(covariates_, [](const Covariate& covariate) { return covariate.is_total; });
  view_.covariates = covariates_;
  if (data.all_genes.genes() == 0) return;
  // In place of names, so that the order of the genes does not matter.
  std::vector<std::string> hashes(data.all_genes.genes());
  for_each_gene(data.all_genes, context, [&](int gene, std::span<float> values) {
    const std::string_view bytes(reinterpret_cast<const char*>(values.data()), values.size_bytes());
    hashes[gene] = Key().with("values", bytes).hex();
  });
  all_genes_ = sparse_copy(shuffled_view(data.all_genes, data.groups, shuffle, hashes), context);
  view_.all_genes = all_genes_.view();
}

ResampledData::ResampledData(const DataView& data, const std::vector<int>& samples, Context& context)
    : view_(data),
      matrix_(sparse_copy(subset_view(data.values, samples), context)),
      covariates_(data.covariates.begin(), data.covariates.end()) {
  view_.values = matrix_.view();
  if (data.all_genes.genes() > 0) view_.all_genes = subset_view(data.all_genes, samples);
  const auto before = [&](int t) { return std::ranges::lower_bound(samples, data.groups.start(t)); };
  for (int t = 0; t < data.groups.count(); ++t)
    view_.groups.sizes[t] = static_cast<int>(before(t + 1) - before(t));
  for (Covariate& covariate : covariates_) {
    for (std::size_t i = 0; i < samples.size(); ++i) covariate.values[i] = covariate.values[samples[i]];
    covariate.values.resize(samples.size());
  }
  view_.covariates = covariates_;
}

}  // namespace tvnet
