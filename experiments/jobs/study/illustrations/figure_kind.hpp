#pragma once

#include <string>
#include <vector>

#include "analysis/report/figures/figure.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"

namespace tvnet {

/// A `kind` of [[figure]]: a picture of a prior or a generator, which needs no fit. Its parameters are never
/// axes of the grid: those that take several values have the type `reals`, where one number is a list of one.
/// A file may hold [[figure]] blocks alone, with no [data] and no [[method]].
struct FigureKind {
  std::string name;
  std::vector<Parameter> parameters;
  /// The key covers the study's seed. The result depends on nothing else, so a store keeps only the settings.
  std::vector<Figure> (*make)(const Settings& settings, const Key& key) = nullptr;
  /// Throws InputError for values that are valid alone but not together. May be null.
  void (*check)(const Settings& settings) = nullptr;
};

const std::vector<FigureKind>& figure_kinds();

}  // namespace tvnet
