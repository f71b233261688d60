#include "model/methods/graphical/dense_algebra.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "model/kernels/precision_kernel.hpp"

namespace tvnet {
namespace {

constexpr Eigen::Index panel_columns = strip_width<double>;
using PanelRows = Eigen::Map<Eigen::Matrix<double, Eigen::Dynamic, panel_columns, Eigen::RowMajor>>;

/// The inverse of a small block's lower triangle.
Eigen::MatrixXd invert_triangle(const MatrixBlock& block) {
  const Eigen::Index size = block.rows();
  Eigen::MatrixXd inverse = Eigen::MatrixXd::Identity(size, size);
  for (Eigen::Index k = 0; k < size; ++k) {
    for (Eigen::Index j = 0; j <= k; ++j) {
      inverse(k, j) /= block(k, k);
      for (Eigen::Index i = k + 1; i < size; ++i) inverse(i, j) -= block(i, k) * inverse(k, j);
    }
  }
  return inverse;
}

}  // namespace

Eigen::MatrixXd matrix_product(const MatrixBlock& left, const MatrixBlock& right) {
  if (left.size() == 0) return Eigen::MatrixXd::Zero(left.rows(), right.cols());
  const auto count = [](Eigen::Index number) { return static_cast<std::size_t>(number); };
  const StridedMatrix<double> matrix{left.data(), count(left.rows()), count(left.cols()), 1,
                                     count(left.outerStride())};
  AlignedVector<double> strips((right.rows() + padded(static_cast<int>(left.rows()))) * panel_columns);
  PanelRows in(strips.data(), right.rows(), panel_columns);
  PanelRows out(strips.data() + in.size(), left.rows(), panel_columns);
  Eigen::MatrixXd result(left.rows(), right.cols());
  for (Eigen::Index first = 0; first < right.cols(); first += panel_columns) {
    const Eigen::Index width = std::min(panel_columns, right.cols() - first);
    in.leftCols(width) = right.middleCols(first, width);
    precision_kernels().doubles_by_strip(matrix, in.data(), out.data());
    result.middleCols(first, width) = out.leftCols(width);
  }
  return result;
}

bool factorise(const Eigen::MatrixXd& matrix, Eigen::MatrixXd& factor) {
  const Eigen::Index size = matrix.rows();
  factor.resize(size, size);
  for (Eigen::Index first = 0; first < size; first += panel_columns) {
    const Eigen::Index rows = size - first;
    const Eigen::Index width = std::min(panel_columns, rows);
    const auto before = factor.bottomLeftCorner(rows, first);
    auto panel = factor.block(first, first, rows, width);
    panel =
        matrix.block(first, first, rows, width) - matrix_product(before, before.topRows(width).transpose());
    for (Eigen::Index j = 0; j < width; ++j) {
      auto column = panel.col(j).tail(rows - j);
      for (Eigen::Index k = 0; k < j; ++k) column -= panel(j, k) * panel.col(k).tail(rows - j);
      if (!(column[0] > 0)) return false;
      column *= 1 / std::sqrt(column[0]);
    }
  }
  return true;
}

void invert_from_factor(const Eigen::MatrixXd& factor, Eigen::MatrixXd& inverse) {
  const Eigen::Index size = factor.rows();
  inverse.resize(size, size);
  for (Eigen::Index end = size; end > 0; end -= panel_columns) {
    const Eigen::Index width = std::min(panel_columns, end);
    const Eigen::Index first = end - width;
    const Eigen::Index rest = size - end;
    const Eigen::MatrixXd own = invert_triangle(factor.block(first, first, width, width));
    const Eigen::MatrixXd m = matrix_product(factor.block(end, first, rest, width), own);
    const Eigen::MatrixXd zm = matrix_product(inverse.bottomRightCorner(rest, rest), m);
    const Eigen::MatrixXd corner = matrix_product(own.transpose(), own) + matrix_product(m.transpose(), zm);
    inverse.block(first, first, width, width) = (corner + corner.transpose()) / 2;
    inverse.block(end, first, rest, width) = -zm;
    inverse.block(first, end, width, rest) = -zm.transpose();
  }
}

}  // namespace tvnet
