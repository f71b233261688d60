#pragma once

#include <string>
#include <vector>

#include "experiments/validate/cases.hpp"
#include "model/data/regression.hpp"
#include "model/sampler/chain.hpp"

namespace tvnet {

/// A draw from the model's joint distribution of parameters and data, made with no Markov chain.
struct JointDraw {
  JointDraw(const ValidationCase& of, Rng& rng);

  /// Draws the parameters from the prior.
  void draw_parameters(Rng& rng);
  /// Draws y given the parameters.
  void draw_response(Rng& rng);
  /// Takes the parameters from a chain.
  void copy_parameters(const Chain& chain);

  /// The functions of parameters and data that the tests compare. They have light tails under every prior.
  [[nodiscard]] std::vector<double> quantities() const;

  const ValidationCase* setting;
  ChainStart parameters;
  Eigen::MatrixXd x;
  Eigen::VectorXd y;

 private:
  void update_means();

  Eigen::VectorXd means_;
};

/// In the order of JointDraw::quantities.
std::vector<std::string> quantity_names(const ValidationCase& setting);

}  // namespace tvnet
