#pragma once

#include <string>
#include <vector>

#include "analysis/report/network/shown_inference.hpp"

namespace tvnet {

/// A figure of an inference, with the pairs that it draws. It has none if there is nothing to draw.
struct PaperFigure {
  std::string name{};
  std::string title{};
  std::string caption{};
  /// For gnuplot.
  std::string script{};
  std::vector<PairCourse> pairs{};
};

/// A panel for each time, with the genes in the same places. It holds up to 60 genes and 12 times.
PaperFigure network_figure(const ShownInference& shown);

/// A heat map of the weights of the 50 surest changing pairs.
PaperFigure changes_figure(const ShownInference& shown);

}  // namespace tvnet
