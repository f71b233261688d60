#pragma once

#include <string>
#include <vector>

#include "experiments/jobs/study/config/design.hpp"
#include "model/base/description.hpp"

namespace tvnet {

/// A scenario or a method setting, with what its generator or kind says of it. The stored fields are all that
/// this needs, so it serves `report` and `merge` too.
struct Described {
  FieldList fields;
  Description text;
  /// A scenario's number, from 1; 0 for a method.
  int scenario = 0;
};

Described described_scenario(const Design& design, int scenario);
Described described_method(const FieldList& fields);

/// The sentences of several, each said once with all the values that it has, and for which of them it holds
/// if not for all. Then come the keys that are set, have an effect, and are not yet told.
std::vector<std::string> joint_sentences(const std::vector<Described>& all);

/// A sentence of a Description, with each {KEY} replaced by the values that these fields give it.
std::string filled_sentence(std::string_view sentence, const std::vector<const FieldList*>& lists);

}  // namespace tvnet
