#pragma once

#include <string_view>

#include "model/base/key.hpp"

namespace tvnet {

/// Each step whose results are stored has a revision, which is part of their keys. A change that corrects a
/// step raises it, so that a resumed run computes that step again. A faster way to the same results does not.
/// Methods, priors and generators have theirs where they are registered.
struct Revisions {
  /// Of the values: transforms and covariates.
  int transform = 1;
  int screening = 1;
  /// A target's summaries and diagnostics.
  int summaries = 1;
  /// The shuffled data and the halves.
  int controls = 1;
  int modules = 1;
  int shown_cells = 1;
  /// A study's metrics and curves.
  int scoring = 1;
};

/// Name here each step that is past its first revision.
inline constexpr Revisions current_revisions{.modules = 2};

/// The first revision stays out of a key.
inline Key with_revision(const Key& key, std::string_view label, int revision) {
  return revision == 1 ? key : key.with(label, revision);
}

}  // namespace tvnet
