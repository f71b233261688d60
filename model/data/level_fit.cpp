#include "model/data/level_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

namespace tvnet {
namespace {

/// A normal prior on the logarithm of a spread.
struct SpreadPrior {
  double spread;
  double precision;
};
/// It decides only for a gene that is seen too seldom to tell.
constexpr SpreadPrior usual_spread{0.7, 2};
/// Of a time group's log spread about the gene's own.
constexpr double precision_between_times = 16;

/// Fisher scoring for one gene.
class LevelFitter {
 public:
  LevelFitter(std::span<const float> counts, const DepthClasses& cells)
      : cells_(cells), tallies_(cells.strata->count()), fits_(tallies_.size()) {
    constexpr int tallied_counts = 12;
    std::vector<std::array<int, tallied_counts>> small(cells.classes.size());
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const auto whole = static_cast<int>(std::min<float>(counts[i], tallied_counts - 1));
      if (static_cast<float>(whole) == counts[i]) {
        ++small[cells.of_sample[i]][whole];
      } else {
        tallies_[cells.strata->of_sample[i]].push_back({counts[i], cells.log_depths[i], 1});
      }
    }
    for (std::size_t c = 0; c < small.size(); ++c) {
      const DepthClasses::Class& own = cells.classes[c];
      for (int count = 0; count < tallied_counts; ++count) {
        if (small[c][count] > 0) {
          tallies_[own.stratum].push_back(
              {static_cast<float>(count), own.log_depth, static_cast<float>(small[c][count])});
        }
      }
    }
    start();
  }

  /// Fits these strata with one spread, and returns it.
  double fit(int first, int end, SpreadPrior prior) {
    constexpr int most_rounds = 12;
    std::vector<int> seen;
    for (int s = first; s < end; ++s) {
      if (fits_[s].law != nullptr) seen.push_back(s);
    }
    if (seen.empty()) return prior.spread;
    for (int round = 0; round < most_rounds; ++round) {
      // Late steps are shorter, since counts that break the law can make full ones swing.
      if (!step(seen, prior, round < most_rounds / 2 ? 1 : 0.5)) break;
    }
    return fits_[seen.front()].law->spread();
  }

  [[nodiscard]] std::vector<LevelFit::Stratum> take() { return std::move(fits_); }

 private:
  struct Tally {
    float count;
    float log_depth;
    float cells;
  };

  /// From the mean counts.
  void start() {
    const CountLaw& law = CountLaw::nearest(usual_spread.spread);
    std::vector<double> depths(fits_.size());
    for (const DepthClasses::Class& own : cells_.classes)
      depths[own.stratum] += own.cells * std::exp(double{own.log_depth});
    for (std::size_t s = 0; s < fits_.size(); ++s) {
      double sum = 0;
      for (const Tally& tally : tallies_[s]) sum += double{tally.cells} * tally.count;
      if (sum > 0)
        fits_[s] = {&law, static_cast<float>(std::log(sum / depths[s])) - law.spread() * law.spread() / 2};
    }
  }

  /// The sums over a stratum's cells of E[z | y] and E[z^2 | y] - 1, which are the likelihood's slopes. Also
  /// sets its information.
  std::pair<double, double> slopes(int s) {
    LevelFit::Stratum& fit = fits_[s];
    double level = 0;
    double spread = 0;
    CountLaw::Information sums;
    for (const auto& [count, log_depth, cells] : tallies_[s]) {
      const auto [mean, variance] = fit.law->given(count, fit.centre + log_depth);
      level += cells * mean;
      spread += cells * (mean * mean + variance - 1);
      const CountLaw::Information& own = fit.law->information(fit.centre + log_depth);
      sums = {sums.level + cells * own.level, sums.cross + cells * own.cross,
              sums.spread + cells * own.spread};
    }
    const auto size = static_cast<float>(cells_.strata->sizes[s]);
    fit.information = {sums.level / size, sums.cross / size, sums.spread / size};
    return {level, spread};
  }

  /// False once nothing moves.
  bool step(std::span<const int> strata, SpreadPrior prior, double length) {
    const CountLaw* law = fits_[strata.front()].law;
    double slope = -prior.precision * std::log(law->spread() / prior.spread);
    double curvature = prior.precision;
    shifts_.clear();
    for (const int s : strata) {
      const auto [level, spread] = slopes(s);
      const CountLaw::Information& own = fits_[s].information;
      const double size = cells_.strata->sizes[s];
      // The last term gives back the degree of freedom that the centre takes.
      slope += spread - own.cross / own.level * level + own.level;
      curvature += size * std::max(own.spread - own.cross * own.cross / own.level, 0.F);
      shifts_.push_back(level / (size * own.level));
    }
    // Where counts are large, this lands on the likeliest variance at once.
    const double growth = std::clamp(1 + 2 * length * slope / curvature, 0.3, 4.0);
    const CountLaw& next = CountLaw::nearest(law->spread() * std::sqrt(growth));
    const double log_growth = std::log(next.spread() / law->spread());
    bool moved = &next != law;
    for (std::size_t i = 0; i < strata.size(); ++i) {
      LevelFit::Stratum& fit = fits_[strata[i]];
      const double shift = length * shifts_[i] - fit.information.cross / fit.information.level * log_growth;
      const double change = std::clamp(law->spread() * shift, -2.0, 2.0);
      moved = moved || std::abs(change) > 0.02;
      fit.centre += static_cast<float>(change);
      fit.law = &next;
    }
    return moved;
  }

  const DepthClasses& cells_;
  /// Per stratum.
  std::vector<std::vector<Tally>> tallies_;
  std::vector<LevelFit::Stratum> fits_;
  std::vector<double> shifts_;
};

}  // namespace

DepthClasses::DepthClasses(const Strata& all, std::span<const float> logs) : strata(&all), log_depths(logs) {
  constexpr float width = 0.15F;
  std::map<std::pair<int, long>, int> numbers;
  for (std::size_t i = 0; i < logs.size(); ++i) {
    const int s = all.of_sample[i];
    const auto [entry, is_new] = numbers.try_emplace({s, std::lround(logs[i] / width)}, classes.size());
    if (is_new) classes.push_back({s});
    Class& own = classes[of_sample.emplace_back(entry->second)];
    own.log_depth += (logs[i] - own.log_depth) / static_cast<float>(++own.cells);
  }
}

LevelFit::LevelFit(std::span<const float> counts, const DepthClasses& cells) {
  LevelFitter fitter(counts, cells);
  const std::vector<int>& groups = cells.strata->group;
  const int count = cells.strata->count();
  const double spread = fitter.fit(0, count, usual_spread);
  for (int first = 0, end = 0; first < count && groups.front() != groups.back(); first = end) {
    while (end < count && groups[end] == groups[first]) ++end;
    fitter.fit(first, end, {spread, precision_between_times});
  }
  strata = fitter.take();
}

}  // namespace tvnet
