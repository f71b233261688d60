#include "analysis/scoring/module_scores.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace tvnet {

ModuleJudgements judge_module_changes(std::span<const ModuleChange> changes, const Expression& expression,
                                      const TrueNetwork& truth, const Eigen::MatrixXd& profiles,
                                      std::span<const int> planted, const TimeGroups& groups) {
  constexpr double rounding = 1e-9;
  const auto true_difference = [&](std::span<const int> nodes, ModuleAspect aspect, int from, int to) {
    double sum = 0;
    for (const int node : nodes) {
      if (aspect == ModuleAspect::level) sum += profiles(to, node) - profiles(from, node);
      for (const int other : nodes.first(aspect == ModuleAspect::level ? 0 : nodes.size()))
        sum += std::abs(truth.weight(node, other, to) - truth.weight(node, other, from));
    }
    return sum;
  };
  std::map<int, std::vector<int>> members;
  for (int node = 0; node < std::ssize(planted); ++node) {
    if (planted[node] > 0) members[planted[node]].push_back(node);
  }
  std::map<std::tuple<int, ModuleAspect, int>, std::size_t> truths;
  for (const auto& [number, nodes] : members) {
    for (const ModuleAspect aspect : {ModuleAspect::level, ModuleAspect::coherence}) {
      for (int t = 0; t < groups.count(); ++t) {
        if (groups.parent(t) >= 0 && std::abs(true_difference(nodes, aspect, groups.parent(t), t)) > rounding)
          truths.emplace(std::tuple(number, aspect, t), truths.size());
      }
    }
  }

  ModuleJudgements judged{.planted = std::vector<double>(truths.size(), 2)};
  for (const ModuleChange& change : changes) {
    const std::vector<int>& nodes = expression.modules[change.number - 1].genes;
    const double difference = true_difference(nodes, change.aspect, change.from, change.to);
    const bool is_true =
        (change.aspect == ModuleAspect::level && change.difference < 0 ? -difference : difference) > rounding;
    (is_true ? judged.right : judged.wrong).push_back(change.fdr);
    std::map<int, std::size_t> shares;
    for (const int node : nodes) ++shares[planted[node]];
    for (const auto& [number, share] : shares) {
      const auto found = truths.find({number, change.aspect, change.to});
      if (is_true && 2 * share > nodes.size() && found != truths.end())
        judged.planted[found->second] = std::min(judged.planted[found->second], change.fdr);
    }
  }
  return judged;
}

}  // namespace tvnet
