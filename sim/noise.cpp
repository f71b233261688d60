#include "sim/noise.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <map>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "sim/gibbs_chain.hpp"
#include "sim/sparse_law.hpp"

namespace tvnet {
namespace {

/// In a network of any size, blocks up to this size take dense algebra.
constexpr int small_block = 100;
constexpr double max_chain_work = 2e10;

/// The sweeps before the first sample of a group.
std::int64_t burn_in_sweeps(const NoiseOptions& options, int samples) {
  const std::int64_t skipped = std::max(0, options.chain_steps / options.chain_thin - samples);
  return (skipped + 1) * options.chain_thin - 1;
}

Eigen::MatrixXd lower_cholesky(const Eigen::MatrixXd& matrix) {
  const Eigen::LLT<Eigen::MatrixXd> cholesky(matrix);
  if (cholesky.info() != Eigen::Success) refuse_strong_edges();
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
    const std::int64_t burn_in = burn_in_sweeps(options, samples);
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
    Eigen::MatrixXd normals = standard_normals(weights_.rows(), samples_, rng);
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

/// Nodes x samples, at noise level 1.
Eigen::MatrixXd draw_large_block(const SparseWeights& weights, int samples, const NoiseOptions& options,
                                 Rng& rng) {
  if (options.chain)
    return sweep_chain(weights, samples, burn_in_sweeps(options, samples), options.chain_thin, rng);
  return apply_covariance_root(weights, standard_normals(weights.rows(), samples, rng));
}

bool same_as_time_before(const TrueNetwork& network, int t) {
  for (int node = 0; node < network.nodes; ++node) {
    for (const TrueNetwork::Neighbour other : network.neighbours(node)) {
      if (network.path(other)[t] != network.path(other)[t - 1]) return false;
    }
  }
  return true;
}

}  // namespace

Eigen::MatrixXd standard_normals(Eigen::Index nodes, int samples, Rng& rng) {
  Eigen::MatrixXd normals(nodes, samples);
  std::generate_n(normals.data(), normals.size(), [&] { return rng.normal(); });
  return normals;
}

std::vector<std::vector<int>> connected_blocks(const TrueNetwork& network, int t) {
  std::vector<std::vector<int>> blocks;
  std::vector<char> placed(network.nodes);
  for (int root = 0; root < network.nodes; ++root) {
    if (placed[root] != 0) continue;
    std::vector<int>& block = blocks.emplace_back(1, root);
    placed[root] = 1;
    for (std::size_t visited = 0; visited < block.size(); ++visited) {
      for (const TrueNetwork::Neighbour other : network.neighbours(block[visited])) {
        if (placed[other.node] != 0 || network.path(other)[t] == 0) continue;
        placed[other.node] = 1;
        block.push_back(other.node);
      }
    }
    std::ranges::sort(block);
  }
  return blocks;
}

bool suits_dense_algebra(int nodes, int time_points) {
  return nodes <= 2000 && 1.0 * nodes * nodes * time_points <= 2e7;
}

Eigen::MatrixXd dense_weights(const TrueNetwork& network, std::span<const int> block, int t) {
  Eigen::MatrixXd weights = Eigen::MatrixXd::Zero(std::ssize(block), std::ssize(block));
  for (int i = 0; i < std::ssize(block); ++i) {
    auto place = block.begin();
    for (const TrueNetwork::Neighbour other : network.neighbours(block[i])) {
      const double weight = network.path(other)[t];
      if (weight == 0) continue;
      place = std::find(place, block.end(), other.node);
      weights(i, place - block.begin()) = weight;
    }
  }
  return weights;
}

void check_chain_work(const NoiseOptions& options, const TimeGroups& groups, const NetworkBounds& bounds) {
  if (!options.chain || bounds.largest_block <= small_block ||
      suits_dense_algebra(bounds.nodes, groups.count()))
    return;
  double sweeps = 0;
  for (const int samples : groups.sizes)
    sweeps += std::max(1.0 * options.chain_steps, 1.0 * samples * options.chain_thin);
  if (sweeps * (bounds.nodes + bounds.edges) <= max_chain_work) return;
  throw InputError(
      fmt::format("sampling is \"chain\", which takes {:.0f} sweeps over all times, but a network of this "
                  "size may take {:.0f} at most; "
                  "lower chain_steps or chain_thin, or use sampling = \"exact\"",
                  sweeps, max_chain_work / (bounds.nodes + bounds.edges)));
}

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
  const auto draw_block = [&](const std::vector<int>& block, int t) {
    const int samples = groups.sizes[t];
    if (std::ssize(block) > small_block && !suits_dense_algebra(network.nodes, network.time_points))
      return draw_large_block(sparse_weights(network, block, t), samples, options, rng);
    Eigen::MatrixXd weights = dense_weights(network, block, t);
    auto law = latest_of_size.find(block.size());
    if (law == latest_of_size.end() || !law->second.serves(weights, samples))
      law =
          latest_of_size.insert_or_assign(block.size(), BlockLaw(std::move(weights), samples, options)).first;
    return law->second.draw(rng);
  };
  std::vector<std::vector<int>> blocks;
  for (int t = 0; t < groups.count(); ++t) {
    if (t == 0 || !same_as_time_before(network, t)) blocks = connected_blocks(network, t);
    auto rows = values.middleRows(groups.start(t), groups.sizes[t]);
    for (const std::vector<int>& block : blocks) {
      const Eigen::MatrixXd states = draw_block(block, t);
      for (int i = 0; i < std::ssize(block); ++i) rows.col(block[i]) = options.sd * states.row(i);
    }
  }
  return values;
}

}  // namespace tvnet
