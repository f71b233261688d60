#include "model/data/group_products.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "model/data/shortlist.hpp"
#include "model/data/time_windows.hpp"
#include "model/kernels/aligned.hpp"

namespace tvnet {
namespace {

/// Genes are read in blocks that are a whole number of panels and of strips.
constexpr int block_genes = 96;
static_assert(block_genes % panel_genes == 0 && block_genes % strip_targets == 0);

}  // namespace

void GroupProducts::find_moments(int gene) {
  const TimeGroups& groups = data_.groups;
  Eigen::ArrayXf values(groups.samples());
  data_.values.read(gene, 0, std::span(values.data(), values.size()));
  double sum = 0;
  for (int t = 0, first = 0; t < groups.count(); first += groups.sizes[t++]) {
    if (groups.sizes[t] == 0) continue;
    const auto part = values.segment(first, groups.sizes[t]);
    const bool constant = part.minCoeff() == part.maxCoeff();
    means_(t, gene) = constant ? part[0] : part.cast<double>().mean();
    norms_(t, gene) = std::sqrt((part.cast<double>() - means_(t, gene)).square().sum());
    sum += groups.sizes[t] * means_(t, gene);
  }
  if (!standardize_) return;
  const auto samples = static_cast<double>(values.size());
  centres_[gene] = sum / samples;
  double squares = norms_.col(gene).squaredNorm();
  for (int t = 0; t < groups.count(); ++t)
    squares += groups.sizes[t] * std::pow(means_(t, gene) - centres_[gene], 2);
  factors_[gene] = values.minCoeff() < values.maxCoeff() ? std::sqrt((samples - 1) / squares) : 0;
}

void GroupProducts::add_samples(int t, int first, int count, Context& context) {
  const int genes = data_.values.genes();
  const int blocks = (genes + block_genes - 1) / block_genes;
  const std::size_t samples = count;
  AlignedVector<float> panels(samples * blocks * block_genes);
  AlignedVector<float> strips(panels.size());
  context.for_each(blocks, "", [&](std::int64_t block) {
    for (int gene = static_cast<int>(block) * block_genes;
         gene < std::min<int>(genes, static_cast<int>(block + 1) * block_genes); ++gene) {
      if (norms_(t, gene) == 0) continue;
      const std::span values(&panels[gene * samples], samples);
      data_.values.read(gene, first, values);
      const double mean = means_(t, gene);
      const double factor = 1 / norms_(t, gene);
      float* lane = &strips[(gene - gene % strip_targets) * samples + gene % strip_targets];
      for (std::size_t i = 0; i < samples; ++i)
        lane[i * strip_targets] = values[i] = static_cast<float>((values[i] - mean) * factor);
    }
  });

  // Each strip fills its own rows, up to the diagonal. The longest go first.
  const int strip_count = (genes + strip_targets - 1) / strip_targets;
  context.for_each(strip_count, "", [&](std::int64_t i) {
    const int row = (strip_count - 1 - static_cast<int>(i)) * strip_targets;
    const int rows = std::min(strip_targets, genes - row);
    AlignedVector<float> tile(tile_size);
    for (int column = 0; column < row + rows; column += panel_genes) {
      std::ranges::fill(tile, 0.0F);
      add_products(&panels[column * samples], samples, &strips[row * samples], count, tile.data());
      const int columns = std::min(panel_genes, genes - column);
      correlations_[t].block(row, column, rows, columns) +=
          Eigen::Map<Eigen::MatrixXf>(tile.data(), strip_targets, panel_genes).topLeftCorner(rows, columns);
    }
  });
}

void GroupProducts::prepare(Context& context) {
  const std::scoped_lock lock(preparing_);
  if (prepared_) return;
  const TimeGroups& groups = data_.groups;
  const int genes = data_.values.genes();
  means_ = norms_ = Eigen::MatrixXd::Zero(groups.count(), genes);
  centres_.setZero(genes);
  factors_.setOnes(genes);
  context.for_each(genes, "", [&](std::int64_t gene) { find_moments(static_cast<int>(gene)); });

  const int chunk = std::clamp(4'000'000 / genes / 256, 1, 8) * 256;
  const bool long_enough_to_show = 1.0 * genes * genes * groups.samples() > 1e11;
  correlations_.assign(groups.count(), Eigen::MatrixXf::Zero(genes, genes));
  for (int t = 0; t < groups.count(); ++t) {
    for (int first = groups.start(t); first < groups.start(t + 1); first += chunk) {
      if (long_enough_to_show) context.report("cells", first, groups.samples());
      add_samples(t, first, std::min(chunk, groups.start(t + 1) - first), context);
    }
    Eigen::MatrixXf& all = correlations_[t];
    for (int gene = 1; gene < genes; ++gene) all.col(gene).head(gene) = all.row(gene).head(gene).transpose();
  }
  if (long_enough_to_show) context.report("cells", groups.samples(), groups.samples());
  prepared_ = true;
}

Screened GroupProducts::screen_one(int target, std::span<const int> candidates,
                                   std::span<const TimeWindow> windows,
                                   const ScreeningOptions& options) const {
  const TimeGroups& groups = data_.groups;
  const auto degrees = static_cast<float>(groups.samples() - groups.count());
  AlignedVector<float> tiles((groups.sizes.size() + 1) * tile_size);
  AlignedVector<float> scores(tile_size);
  Shortlist shortlist(options.keep);
  const auto weight = [&](std::size_t gene, int t) {
    return options.weights.empty() ? 1 : options.weights[gene * groups.count() + t];
  };
  while (!candidates.empty()) {
    const std::span<const int> genes = candidates.first(std::min<std::size_t>(tile_size, candidates.size()));
    candidates = candidates.subspan(genes.size());
    for (int t = 0; t < groups.count(); ++t) {
      const float share = weight(target, t) * static_cast<float>(groups.sizes[t] - 1) / degrees;
      const auto column = correlations_[t].col(target);
      for (std::size_t i = 0; i < genes.size(); ++i)
        tiles[static_cast<std::size_t>(t) * tile_size + i] = share * weight(genes[i], t) * column[genes[i]];
    }
    score_windows(groups, windows, tiles, scores);
    for (std::size_t i = 0; i < genes.size(); ++i) {
      if (genes[i] != target) shortlist.offer(genes[i], scores[i]);
    }
  }
  return shortlist.finish();
}

std::vector<Screened> GroupProducts::screen(std::span<const int> targets, const ScreeningOptions& options,
                                            Context& context) {
  prepare(context);
  std::vector<int> candidates = options.regulators.value_or(first_numbers(data_.values.genes()));
  std::erase_if(candidates, [&](int gene) { return norms_.col(gene).maxCoeff() == 0; });
  const std::vector<TimeWindow> windows = time_windows(data_.groups);
  std::vector<Screened> screened(targets.size());
  context.for_each(std::ssize(targets), "", [&](std::int64_t i) {
    screened[i] = screen_one(targets[i], candidates, windows, options);
  });
  return screened;
}

Regression GroupProducts::regression(int target, std::span<const int> predictors) {
  Context alone;
  prepare(alone);
  const int times = data_.groups.count();
  const int count = static_cast<int>(predictors.size());
  std::vector<int> genes(predictors.begin(), predictors.end());
  genes.push_back(target);
  Regression regression{data_.groups,
                        {},
                        Eigen::MatrixXd(count, times),
                        Eigen::MatrixXd(count, times),
                        Eigen::VectorXd(times),
                        Eigen::VectorXd(times)};
  std::vector<double> means(genes.size());
  std::vector<double> norms(genes.size());
  for (int t = 0; t < times; ++t) {
    const double samples = data_.groups.sizes[t];
    for (int j = 0; j <= count; ++j) {
      means[j] = (means_(t, genes[j]) - centres_[genes[j]]) * factors_[genes[j]];
      norms[j] = norms_(t, genes[j]) * factors_[genes[j]];
    }
    const auto product = [&](int i, int j) {
      return (i == j ? 1.0 : correlations_[t](genes[i], genes[j])) * norms[i] * norms[j] +
             samples * means[i] * means[j];
    };
    Eigen::MatrixXd& gram = regression.gram.emplace_back(count, count);
    for (int j = 0; j < count; ++j) {
      for (int i = j; i < count; ++i) gram(i, j) = gram(j, i) = product(i, j);
      regression.xy(j, t) = product(j, count);
      regression.x_sum(j, t) = samples * means[j];
    }
    regression.yy[t] = product(count, count);
    regression.y_sum[t] = samples * means[count];
  }
  return regression;
}

}  // namespace tvnet
