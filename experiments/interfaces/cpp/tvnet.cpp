#include "experiments/interfaces/cpp/include/tvnet/tvnet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <stdexcept>
#include <type_traits>

#include "analysis/scoring/metric.hpp"
#include "model/base/error.hpp"
#include "model/methods/method.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

using SampleRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// InputError is not part of the installed interface.
template <typename Call>
auto with_standard_errors(const Call& call) {
  try {
    return call();
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
}

Value parameter_value(const Options::mapped_type& option) {
  return std::visit(
      []<typename T>(const T& value) {
        return Value(std::conditional_t<std::is_same_v<T, int>, double, T>(value));
      },
      option);
}

/// Removes the key that chooses among the entries, and returns its entry: by default the first.
template <typename Entry>
const Entry& take_choice(Options& options, const std::string& key, const std::vector<Entry>& entries) {
  const auto option = options.extract(key);
  if (!option) return entries.front();
  Parameter choice{.key = key, .type = ParameterType::text};
  for (const Entry& entry : entries) choice.words.push_back(entry.name);
  const std::string name = Settings({&choice, 1}).set(key, parameter_value(option.mapped())).text(key);
  return *std::ranges::find(entries, name, &Entry::name);
}

Settings settings_from(const std::vector<Parameter>& parameters, const Options& options) {
  Settings settings(parameters);
  for (const auto& [key, option] : options) settings.set(key, parameter_value(option));
  return settings;
}

std::vector<int> every_gene(int genes) {
  std::vector<int> all(genes);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void check_targets(const std::vector<int>& targets, int genes) {
  std::set<int> seen;
  for (const int target : targets) {
    if (target < 0 || target >= genes || !seen.insert(target).second) {
      throw InputError(fmt::format("target {} must be a gene from 0 to {}, given once", target, genes - 1));
    }
  }
}

void check_finite(const std::vector<double>& values, std::string_view name) {
  const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
  if (bad != values.end()) {
    throw InputError(fmt::format("{}[{}] is {}; it must be finite", name, bad - values.begin(), *bad));
  }
}

void check_shape(const EdgeValues& edges, std::string_view name) {
  if (edges.genes < 2 || edges.time_points < 1 || edges.targets.empty() ||
      edges.values.size() != edges.targets.size() * edges.genes * edges.time_points) {
    throw InputError(fmt::format("{} must have a value for each target, gene and time point", name));
  }
  check_targets(edges.targets, edges.genes);
}

GroupedData grouped_by_time(const TimeCourse& data) {
  const auto samples = std::ssize(data.times);
  const auto genes = std::ssize(data.genes);
  if (samples < 2 || genes < 2 || std::ssize(data.values) != samples * genes) {
    throw InputError(
        fmt::format("there are {} values for {} samples of {} genes; there must be one for each, and at "
                    "least 2 samples and 2 genes",
                    data.values.size(), samples, genes));
  }
  check_finite(data.times, "times");
  check_finite(data.values, "values");
  std::map<double, std::vector<Eigen::Index>> groups;
  for (Eigen::Index sample = 0; sample < samples; ++sample) groups[data.times[sample]].push_back(sample);
  if (groups.size() > max_time_groups) {
    throw InputError(
        fmt::format("there are {} distinct times; at most {} are allowed", groups.size(), max_time_groups));
  }

  const Eigen::Map<const SampleRows> values(data.values.data(), samples, genes);
  GroupedData grouped{Eigen::MatrixXd(samples, genes), {}, data.genes};
  Eigen::Index row = 0;
  for (const auto& [time, members] : groups) {
    grouped.groups.times.push_back(time);
    grouped.groups.sizes.push_back(static_cast<int>(members.size()));
    for (const Eigen::Index sample : members) grouped.values.row(row++) = values.row(sample);
  }
  return grouped;
}

TimeCourse as_time_course(const GroupedData& data) {
  const SampleRows rows = data.values;
  TimeCourse course{data.names, {}, {rows.data(), rows.data() + rows.size()}};
  for (int t = 0; t < data.groups.count(); ++t) {
    course.times.insert(course.times.end(), data.groups.sizes[t], data.groups.times[t]);
  }
  return course;
}

EdgeValues standardized_truth(const TrueNetwork& truth) {
  EdgeValues edges{truth.nodes, truth.time_points, every_gene(truth.nodes), {}};
  for (const int target : edges.targets) {
    for (const int predictor : edges.targets) {
      for (int t = 0; t < truth.time_points; ++t) {
        edges.values.push_back(truth.standardized_weight(target, predictor, t));
      }
    }
  }
  return edges;
}

EdgeValues as_edge_values(const EdgeEstimates& estimates, const std::vector<float>& values) {
  if (values.empty()) return {};
  return {estimates.nodes, estimates.time_points, estimates.targets, {values.begin(), values.end()}};
}

EdgeEstimates as_estimates(const FittedNetwork& network) {
  const EdgeValues& scores = network.scores;
  const std::vector<double>& coefficients = network.coefficients.values;
  check_shape(scores, "scores");
  if (!coefficients.empty() && coefficients.size() != scores.values.size()) {
    throw InputError("coefficients must be empty or have the shape of scores");
  }
  EdgeEstimates estimates;
  estimates.targets = scores.targets;
  estimates.nodes = scores.genes;
  estimates.time_points = scores.time_points;
  estimates.score.assign(scores.values.begin(), scores.values.end());
  estimates.estimate.assign(coefficients.begin(), coefficients.end());
  return estimates;
}

}  // namespace

inline namespace v1 {

SimulatedData generate(const Options& options, std::int64_t seed) {
  return with_standard_errors([&] {
    Options rest = options;
    const Generator& generator = take_choice(rest, "generator", generators());
    const Settings settings = settings_from(generator.parameters, rest);
    const Key key = settings.hashed_into(Key().with("seed", seed).with("generator", generator.name));
    const Simulation simulation = simulate(generator, settings, key);
    return SimulatedData{as_time_course(simulation.data), standardized_truth(simulation.truth)};
  });
}

FittedNetwork fit(const TimeCourse& data, const Options& options, const std::vector<int>& targets,
                  std::int64_t seed) {
  return with_standard_errors([&] {
    Options rest = options;
    Options sampling;
    const MethodKind& kind = take_choice(rest, "kind", method_kinds());
    for (const Parameter& parameter : sampler_parameters()) sampling.insert(rest.extract(parameter.key));
    const Settings settings = settings_from(kind.parameters, rest);
    if (kind.check != nullptr) kind.check(settings);

    const GroupedData grouped = grouped_by_time(data);
    const int genes = static_cast<int>(data.genes.size());
    check_targets(targets, genes);
    const MethodInput input{.data = &grouped,
                            .targets = targets.empty() ? every_gene(genes) : targets,
                            .sampler = sampler_options(settings_from(sampler_parameters(), sampling)),
                            .key = settings.hashed_into(Key().with("seed", seed).with("kind", kind.name))};
    const EdgeEstimates estimates = kind.fit(input, settings);
    return FittedNetwork{as_edge_values(estimates, estimates.score),
                         as_edge_values(estimates, estimates.estimate),
                         {estimates.chosen.begin(), estimates.chosen.end()}};
  });
}

std::map<std::string, double> score(const FittedNetwork& network, const EdgeValues& truth) {
  return with_standard_errors([&] {
    check_shape(truth, "truth");
    if (truth.targets != every_gene(truth.genes))
      throw InputError("truth must have a row for every gene, in order");
    check_finite(truth.values, "truth.values");
    const Scores scores =
        score_estimates(as_estimates(network),
                        {truth.genes, truth.time_points, truth.values, std::vector<double>(truth.genes, 1)});
    std::map<std::string, double> defined;
    for (std::size_t i = 0; i < scores.values.size(); ++i) {
      if (!std::isnan(scores.values[i])) defined.emplace(metrics()[i].name, scores.values[i]);
    }
    return defined;
  });
}

std::string version() { return TVNET_VERSION; }

}  // namespace v1
}  // namespace tvnet
