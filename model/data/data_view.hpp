#pragma once

#include <functional>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "model/base/key.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

/// Samples x genes in any storage, read a gene at a time. It owns no values, and threads may read it at once.
class MatrixView {
 public:
  MatrixView() = default;
  /// `read(gene, first, out)` fills a span of floats or of doubles with the gene's values from sample `first`
  /// on.
  template <typename Read>
  MatrixView(int samples, int genes, const Read& read)
      : samples_(samples), genes_(genes), floats_(read), doubles_(read) {}

  [[nodiscard]] int samples() const { return samples_; }
  [[nodiscard]] int genes() const { return genes_; }
  void read(int gene, int first, std::span<float> out) const { floats_(gene, first, out); }
  void read(int gene, int first, std::span<double> out) const { doubles_(gene, first, out); }

 private:
  int samples_ = 0;
  int genes_ = 0;
  std::function<void(int, int, std::span<float>)> floats_;
  std::function<void(int, int, std::span<double>)> doubles_;
};

/// Gene after gene, each with a value for every sample.
template <typename Real>
MatrixView dense_view(const Real* values, int samples, int genes) {
  return {samples, genes, [values, samples]<typename Out>(int gene, int first, std::span<Out> out) {
            const Real* from = values + static_cast<std::ptrdiff_t>(gene) * samples + first;
            for (Out& value : out) value = static_cast<Out>(*from++);
          }};
}

/// Something known of each sample that moves genes, and is not to be taken for edges: a batch, a score.
struct Covariate {
  std::string name;
  /// One per sample.
  std::vector<double> values;
  /// The values only tell levels apart.
  bool categorical = false;
  /// The values are each cell's total count, above 0, which stands for its depth.
  bool is_total = false;
  /// The values are the cells' exact times within bins.
  bool is_time = false;
  /// Its levels are donors, animals or samples, and claims are about their population.
  bool is_replicate = false;
  /// For replicates whose values count from 0: their names.
  std::vector<std::string> labels{};
};

/// The input of every method. Samples are sorted by time group.
struct DataView {
  MatrixView values;
  TimeGroups groups;
  /// One per gene, or none.
  std::span<const std::string> names{};
  /// All of these are projected out of every gene.
  std::span<const Covariate> covariates{};
  /// Where `values` holds a choice of genes: all that were measured, for a transform to judge depth by.
  MatrixView all_genes{};
  /// Seeds the noise that a transform adds for a method that takes values as measured.
  Key noise{};
};

/// 0, 1, ..., count - 1.
inline std::vector<int> first_numbers(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace tvnet
