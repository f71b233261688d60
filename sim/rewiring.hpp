#pragma once

#include "sim/generator.hpp"

namespace tvnet {

/// A Gaussian graphical model whose graph changes, and whose means are all 0.
///
/// Each edge has a random sign. It is persistent, or switches off, or switches on, at a moment that is
/// uniform between the first and the last time. With A_t the signed adjacency matrix, the precision at time t
/// is (I - c A_t) / noise_sd², where c = strength / (the largest eigenvalue of any A_t). The true weights are
/// c A_t.
Generator rewiring_generator();

}  // namespace tvnet
