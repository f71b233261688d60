#pragma once

#include "sim/generator.hpp"

namespace tvnet {

/// A Gaussian graphical model whose graph changes, and whose means are all 0.
///
/// Each edge has a random sign and size. It is persistent, or changes as sim/edge_course.hpp describes. With
/// A_t the signed sizes, the precision at time t is (I - c A_t) / noise_sd², where c = strength / (the
/// largest eigenvalue of any A_t). The true weights are c A_t. Modules are cliques beside that graph, and
/// never change.
Generator rewiring_generator();

}  // namespace tvnet
