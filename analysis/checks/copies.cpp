#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <unordered_map>

#include "analysis/checks/rules.hpp"
#include "model/base/key.hpp"
#include "model/base/random.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

struct Copies {
  int count = 0;
  /// The first cell that has a copy, and that copy.
  int original = 0;
  int copy = 0;
};

/// Counts the cells that repeat an earlier one in the probes. `apart` first shuffles each gene within its
/// time groups, which breaks up all copies and leaves what agrees by chance.
Copies count_copies(const Survey& survey, bool apart) {
  constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
  const TimeGroups& groups = survey.data.groups;
  std::vector<std::uint64_t> hashes(survey.cells());
  std::vector<int> seen(survey.cells());
  Rng rng(Key().with("checks"));
  bool has_floor = survey.counts;
  for (Eigen::Index k = 0; k < survey.values.cols(); ++k) {
    const Extreme& lowest = survey.genes[survey.probes[k]].lowest;
    has_floor = has_floor || lowest.cells > std::max(10, survey.cells() / 50);
    const auto gene = survey.values.col(k);
    std::vector<float> values(gene.data(), gene.data() + gene.size());
    for (int t = 0; apart && t < groups.count(); ++t)
      rng.shuffle(std::span(values).subspan(groups.start(t), groups.sizes[t]));
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
      hashes[cell] = std::rotl((hashes[cell] ^ std::bit_cast<std::uint32_t>(values[cell])) * odd + 1, 29);
      seen[cell] += values[cell] != lowest.value ? 1 : 0;
    }
  }
  Copies copies;
  std::unordered_map<std::uint64_t, int> first;
  for (int cell = 0; cell < survey.cells(); ++cell) {
    // Cells with hardly any counts are alike by chance, and more often than shuffled genes show.
    if (seen[cell] < (has_floor ? 8 : 4)) continue;
    const auto [known, added] = first.try_emplace(hashes[cell], cell);
    if (added || (!apart && survey.totals[known->second] != survey.totals[cell])) continue;
    if (copies.count++ == 0) copies = {1, known->second, cell};
  }
  return copies;
}

}  // namespace

Finding copied_cells(const Survey& survey) {
  const Copies copies = count_copies(survey, false);
  // So few change no answer.
  if (copies.count < std::max(5, survey.cells() / 50)) return std::nullopt;
  if (copies.count < 20 * count_copies(survey, true).count) return std::nullopt;
  const std::span<const std::string> cells = survey.data.cells;
  return fmt::format(
      "{} of the {} cells are copies of others{}. Copies count as new evidence, so chance patterns are "
      "called "
      "as edges and changes. Keep one of each.",
      copies.count, survey.cells(),
      cells.empty()
          ? ""
          : fmt::format(", as {} is of {}", cite(cells[copies.copy]), cite(cells[copies.original])));
}

}  // namespace tvnet
