#pragma once

#include <Eigen/Core>

/// Eigen's own routines are compiled for the oldest processors. These use the widest vectors.
namespace tvnet {

/// Any block of a matrix.
using MatrixBlock = Eigen::Ref<const Eigen::MatrixXd>;

Eigen::MatrixXd matrix_product(const MatrixBlock& left, const MatrixBlock& right);

/// Puts L in the lower triangle of `factor`, where L L' is the symmetric `matrix`. Returns false unless that
/// is positive definite.
[[nodiscard]] bool factorise(const Eigen::MatrixXd& matrix, Eigen::MatrixXd& factor);

/// Sets `inverse` to (L L')^-1, for L in the lower triangle of `factor`. It grows from the last corner Z:
/// with the block A before it on L's diagonal, and M the rows of L below A times A^-1, the next columns of
/// the inverse are (A A')^-1 + M' Z M above -Z M. That is a third of the work of two triangular solves.
void invert_from_factor(const Eigen::MatrixXd& factor, Eigen::MatrixXd& inverse);

}  // namespace tvnet
