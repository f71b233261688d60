#include "analysis/network/pair_courses.hpp"

#include <algorithm>
#include <cstddef>
#include <map>

#include "analysis/network/listed_pairs.hpp"

namespace tvnet {

float PairCourse::lowest_fdr() const {
  return std::min(std::ranges::min(fdr), change ? change->fdr : uncalled);
}

std::vector<PairCourse> pair_courses(const Estimate& estimate, double fdr, const std::vector<bool>& listed) {
  return pair_courses(estimate, call_edges(estimate, fdr), call_changes(estimate, fdr), listed);
}

std::vector<PairCourse> pair_courses(const Estimate& estimate, std::span<const EdgeCall> edges,
                                     std::span<const ChangeCall> changes, const std::vector<bool>& listed) {
  const std::vector<const TargetEstimate*> by_node = estimate.rows_by_node();
  const bool intervals = estimate.offers(&TargetEstimate::lower);
  std::vector<PairCourse> courses;
  std::map<GenePair, std::size_t> positions;
  const auto course_of = [&](int gene1, int gene2) -> PairCourse& {
    const auto [position, is_new] = positions.try_emplace({gene1, gene2}, courses.size());
    if (!is_new) return courses[position->second];
    const PairEstimate pair(estimate, by_node, gene1, gene2);
    PairCourse& course =
        courses.emplace_back(PairCourse{gene1, gene2, pair_means(pair, &TargetEstimate::weight),
                                        pair_means(pair, &TargetEstimate::probability)});
    course.fdr.assign(estimate.time_points, PairCourse::uncalled);
    if (intervals) {
      course.lower = pair_means(pair, &TargetEstimate::lower);
      course.upper = pair_means(pair, &TargetEstimate::upper);
    }
    return course;
  };
  for (const ChangeCall& change : changes) {
    if (listed[change.gene1] && listed[change.gene2]) course_of(change.gene1, change.gene2).change = change;
  }
  for (const EdgeCall& edge : edges) {
    if (listed[edge.gene1] && listed[edge.gene2]) course_of(edge.gene1, edge.gene2).fdr[edge.time] = edge.fdr;
  }
  return courses;
}

}  // namespace tvnet
