#pragma once

#include <Eigen/Core>
#include <vector>

#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/base/random.hpp"
#include "sim/generator.hpp"

namespace tvnet {

/// A negative binomial count with the variance mean + dispersion mean². At dispersion 0 it is Poisson.
double draw_count(double mean, double dispersion, Rng& rng);
/// That such a count is 0.
double zero_probability(double mean, double dispersion);

double share_of_zeros(const Eigen::MatrixXd& values);

/// The keys of dropout, and counts, library_size, library_sd, count_transform, dispersion and zero_share.
std::vector<Parameter> observation_parameters();

/// Turns any generator's values (cells x nodes) into what a sequencer would report.
///
/// Counts. The values are log expression. Cell c has the depth d_c = exp(library_sd z_c - library_sd² / 2)
/// with z_c ~ N(0, 1), and its count of node j is Poisson(d_c s exp(x_cj)). The one constant s makes the mean
/// expected total, at depth 1, equal to library_size, or else the expected share of zeros equal to
/// zero_share. With a dispersion the count is negative binomial.
///
/// Dropout follows. The transform of counts comes last, since it is the analyst's work.
void observe(Simulation& simulation, const Settings& settings, const Key& key);

}  // namespace tvnet
