#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <variant>
#include <vector>

#define TVNET_API __attribute__((visibility("default")))

/// The public interface of libtvnet: generate, fit, score. The functions may run on many threads at once.
/// They throw std::invalid_argument for bad input and std::runtime_error if a sampler fails.
namespace tvnet {
inline namespace v1 {

/// Keys and values as in an experiment file. A key that is left out has its default.
using Options = std::map<std::string, std::variant<bool, int, double, std::string, std::vector<double>>>;

struct TimeCourse {
  /// One name per gene.
  std::vector<std::string> genes;
  /// One time per sample, in any order. Samples with the same time form a group.
  std::vector<double> times;
  /// Sample after sample, each with one value per gene.
  std::vector<double> values;
};

/// A number for each target, predictor and time group. All three count from 0, and time groups ascend.
struct EdgeValues {
  int genes = 0;
  int time_points = 0;
  /// The gene of each row.
  std::vector<int> targets;
  std::vector<double> values;

  [[nodiscard]] double at(int row, int predictor, int time) const {
    return values.at((static_cast<std::size_t>(row) * genes + predictor) * time_points + time);
  }
};

struct SimulatedData {
  TimeCourse data;
  /// Each gene's true coefficients on the standardised scale, exactly 0 where there is no edge.
  EdgeValues truth;
};

struct FittedNetwork {
  /// Larger means more likely an edge.
  EdgeValues scores;
  /// On the standardised scale: posterior medians for the model. Empty for a method that estimates none.
  EdgeValues coefficients;
  /// The values that the method picked for itself, as with {"lambda", "auto"}.
  std::map<std::string, double> chosen;
};

/// Takes the keys of [data].
TVNET_API SimulatedData generate(const Options& options = {}, std::int64_t seed = 1);

/// Standardises the data and regresses each target (every gene, if none is given) on all other genes. Takes
/// the keys of [[method]] and of [sampler].
TVNET_API FittedNetwork fit(const TimeCourse& data, const Options& options = {},
                            const std::vector<int>& targets = {}, std::int64_t seed = 1);

/// The metrics that are defined for this fit, by their names in summary.csv: "auc", "ap", ... The truth must
/// have a row for every gene, in order.
TVNET_API std::map<std::string, double> score(const FittedNetwork& network, const EdgeValues& truth);

/// "0.1.0"
TVNET_API std::string version();

}  // namespace v1
}  // namespace tvnet
