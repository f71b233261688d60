#include "experiments/jobs/study/config/targets_key.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"
#include "sim/generator.hpp"

namespace tvnet {

Key TargetChoice::hashed_into(const Key& key) const {
  Key result = key.with("targets", to_text(value));
  for (const std::string& name : names) result = result.with("target", name);
  return result;
}

std::vector<int> TargetChoice::among(const std::vector<std::string>& nodes) const {
  if (names.empty()) return choose_targets({.nodes = static_cast<int>(nodes.size()), .groups = {}}, value);
  std::vector<int> positions;
  positions.reserve(names.size());
  for (const std::string& name : names) {
    const auto node = std::ranges::find(nodes, name);
    if (node == nodes.end()) {
      throw InputError(fmt::format("targets names {}, but the nodes are {}{}", cite(name), cite_some(nodes),
                                   did_you_mean(name, nodes)));
    }
    positions.push_back(static_cast<int>(node - nodes.begin()));
  }
  std::ranges::sort(positions);
  return positions;
}

Section targets_section(const Section& block, const Section& evaluate) {
  return block.find("targets") != nullptr ? block : evaluate;
}

TargetChoice read_targets(const Section& section) {
  const TomlNode* node = section.find("targets");
  if (node == nullptr || node->type != TomlNode::Type::list) return {section.value(targets_parameter())};
  std::vector<std::string> names = section.texts("targets");
  std::ranges::sort(names);
  if (const auto twin = std::ranges::adjacent_find(names); twin != names.end())
    section.refuse("targets", fmt::format("targets lists {} twice", cite(*twin)));
  return {fmt::format("{}", fmt::join(names, " ")), names};
}

}  // namespace tvnet
