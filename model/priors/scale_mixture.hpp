#pragma once

#include "model/priors/correlations.hpp"

namespace tvnet {

/// A prior of the form b_j ~ N(0, s_j R(rho_j)). The priors of this form differ only in the law of s_j, whose
/// conditional density is that law times s^(-T/2) exp(-q_j / 2s).
class ScaleMixture : public GaussianPrior {
 public:
  ScaleMixture(const ModelOptions& model, const TimeGroups& groups, int predictors);

  void start(int j, const PathDraw& path) final;
  void update(const float* paths, LaneRandom& random) final;
  [[nodiscard]] std::span<const float> rho() const final { return correlations_.rho(); }

 protected:
  /// Updates `inverse_scales_` given `norms_`.
  virtual void update_scales(LaneRandom& random) = 0;
  /// The arguments of a slice step on a conditional density that holds s to this power.
  ScaleUpdate slice_update(double power, LaneRandom& random);

  /// sqrt(q_j).
  AlignedVector<float> norms_;
  /// 1 / s_j.
  AlignedVector<float> inverse_scales_;

 private:
  Correlations correlations_;
};

/// The rest of a prior draw, given s.
PathDraw draw_scaled_path(const ModelOptions& model, const TimeGroups& groups, double scale, Rng& rng);

}  // namespace tvnet
