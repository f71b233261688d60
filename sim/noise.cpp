#include "sim/noise.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <map>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "sim/gibbs_chain.hpp"

namespace tvnet {
namespace {

/// The sets of connected nodes at time t, each in increasing order. They are independent of each other.
std::vector<std::vector<int>> connected_blocks(const TrueNetwork& network, int t) {
  std::vector<std::vector<int>> blocks;
  std::vector<char> placed(network.nodes);
  for (int root = 0; root < network.nodes; ++root) {
    if (placed[root] != 0) continue;
    std::vector<int>& block = blocks.emplace_back(1, root);
    for (std::size_t visited = 0; visited < block.size(); ++visited) {
      for (int other = root + 1; other < network.nodes; ++other) {
        if (placed[other] != 0 || !network.has_edge(block[visited], other, t)) continue;
        placed[other] = 1;
        block.push_back(other);
      }
    }
    std::ranges::sort(block);
  }
  return blocks;
}

Eigen::MatrixXd block_weights(const TrueNetwork& network, const std::vector<int>& block, int t) {
  Eigen::MatrixXd weights(block.size(), block.size());
  for (int j = 0; j < std::ssize(block); ++j) {
    for (int i = 0; i < std::ssize(block); ++i)
      weights(i, j) = network.weight[network.index(block[i], block[j], t)];
  }
  return weights;
}

Eigen::MatrixXd lower_cholesky(const Eigen::MatrixXd& matrix) {
  const Eigen::LLT<Eigen::MatrixXd> cholesky(matrix);
  if (cholesky.info() != Eigen::Success)
    throw InputError("the network's edges are too strong to have a joint law");
  return cholesky.matrixL();
}

/// The law of one block's samples in one time group, at noise level 1.
class BlockLaw {
 public:
  BlockLaw(Eigen::MatrixXd weights, int samples, const NoiseOptions& options)
      : weights_(std::move(weights)), samples_(samples), chain_(options.chain) {
    const Eigen::Index size = weights_.rows();
    precision_root_ = lower_cholesky(Eigen::MatrixXd::Identity(size, size) - weights_);
    if (!chain_) return;
    const std::int64_t skipped = std::max(0, options.chain_steps / options.chain_thin - samples);
    const std::int64_t burn_in = (skipped + 1) * options.chain_thin - 1;
    first_root_ = gibbs_transition(weights_, burn_in).covariance;
    if (burn_in > 0) first_root_ = lower_cholesky(first_root_);
    const Transition step = gibbs_transition(weights_, options.chain_thin);
    step_matrix_ = step.matrix;
    step_root_ = lower_cholesky(step.covariance);
  }

  [[nodiscard]] bool serves(const Eigen::MatrixXd& weights, int samples) const {
    return samples == samples_ && weights == weights_;
  }

  /// Nodes x samples.
  Eigen::MatrixXd draw(Rng& rng) const {
    Eigen::MatrixXd normals(weights_.rows(), samples_);
    std::generate_n(normals.data(), normals.size(), [&] { return rng.normal(); });
    if (!chain_) {
      precision_root_.transpose().triangularView<Eigen::Upper>().solveInPlace(normals);
      return normals;
    }
    Eigen::MatrixXd states = step_root_ * normals;
    states.col(0) = first_root_.lazyProduct(normals.col(0));
    for (int k = 1; k < samples_; ++k) {
      for (int j = 0; j < states.rows(); ++j) states.col(k) += states(j, k - 1) * step_matrix_.col(j);
    }
    return states;
  }

 private:
  Eigen::MatrixXd weights_;
  int samples_;
  bool chain_;
  Eigen::MatrixXd precision_root_;
  Eigen::MatrixXd first_root_;
  Eigen::MatrixXd step_matrix_;
  Eigen::MatrixXd step_root_;
};

}  // namespace

std::vector<Parameter> noise_parameters(const NoiseOptions& defaults) {
  using enum ParameterType;
  const std::string sampling = defaults.chain ? "chain" : "exact";
  return {
      {"noise_sd", real, defaults.sd, 1e-6, 1e6, {}, "a node's standard deviation, given all the others"},
      {"sampling",
       text,
       sampling,
       0,
       0,
       {"chain", "exact"},
       "the paper's Markov chain, or independent draws"},
      {"chain_steps", integer, 1.0 * defaults.chain_steps, 1, 1e9, {}, "the length of that chain"},
      {"chain_thin", integer, 1.0 * defaults.chain_thin, 1, 1e9, {}, "the steps from one sample to the next"},
  };
}

NoiseOptions noise_options(const Settings& settings) {
  return {.sd = settings.real("noise_sd"),
          .chain = settings.text("sampling") == "chain",
          .chain_steps = settings.integer("chain_steps"),
          .chain_thin = settings.integer("chain_thin")};
}

Eigen::MatrixXd draw_noise(const TrueNetwork& network, const TimeGroups& groups, const NoiseOptions& options,
                           const Key& key) {
  Rng rng(key);
  Eigen::MatrixXd values(groups.samples(), network.nodes);
  std::map<std::size_t, BlockLaw> latest_of_size;
  for (int t = 0; t < groups.count(); ++t) {
    const int samples = groups.sizes[t];
    auto rows = values.middleRows(groups.start(t), samples);
    for (const std::vector<int>& block : connected_blocks(network, t)) {
      Eigen::MatrixXd weights = block_weights(network, block, t);
      auto law = latest_of_size.find(block.size());
      if (law == latest_of_size.end() || !law->second.serves(weights, samples)) {
        law = latest_of_size.insert_or_assign(block.size(), BlockLaw(std::move(weights), samples, options))
                  .first;
      }
      const Eigen::MatrixXd states = law->second.draw(rng);
      for (int i = 0; i < std::ssize(block); ++i) rows.col(block[i]) = options.sd * states.row(i);
    }
  }
  return values;
}

}  // namespace tvnet
