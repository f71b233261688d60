#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "analysis/scoring/metric.hpp"
#include "experiments/interfaces/cpp/arguments.hpp"
#include "model/methods/pipeline.hpp"
#include "sim/generator.hpp"

namespace tvnet {
namespace {

using SampleRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

void check_shape(const EdgeValues& edges, std::string_view name) {
  if (edges.genes < 2 || edges.time_points < 1 || edges.targets.empty() ||
      edges.values.size() != edges.targets.size() * edges.genes * edges.time_points) {
    throw InputError(fmt::format("{} must have a value for each target, gene and time point", name));
  }
  check_genes(edges.targets, edges.genes, "target");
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
  const SampleOrder order = order_by_time(data.times);
  check_finite(data.values, "values");
  return {
      Eigen::Map<const SampleRows>(data.values.data(), samples, genes)(order.samples, Eigen::indexing::all),
      order.groups, data.genes};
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
  EdgeValues edges{truth.nodes, truth.time_points, first_numbers(truth.nodes), {}};
  for (const int target : edges.targets) {
    for (const int predictor : edges.targets) {
      for (int t = 0; t < truth.time_points; ++t) {
        edges.values.push_back(truth.standardized_weight(target, predictor, t));
      }
    }
  }
  return edges;
}

/// `value(row, entry)` is for a listed entry. All others are 0.
template <typename Read>
EdgeValues dense_values(const Estimate& estimate, const Read& value) {
  const std::size_t times = estimate.time_points;
  EdgeValues edges{estimate.nodes,
                   estimate.time_points,
                   {},
                   std::vector<double>(estimate.rows.size() * estimate.nodes * times)};
  for (const TargetEstimate& row : estimate.rows) {
    double* const out = &edges.values[edges.targets.size() * estimate.nodes * times];
    for (std::size_t entry = 0; entry < row.predictors.size() * times; ++entry)
      out[row.predictors[entry / times] * times + entry % times] = value(row, entry);
    edges.targets.push_back(row.target);
  }
  return edges;
}

Estimate as_estimate(const FittedNetwork& network) {
  const EdgeValues& scores = network.scores;
  const std::vector<double>& coefficients = network.coefficients.values;
  check_shape(scores, "scores");
  if (!coefficients.empty() && coefficients.size() != scores.values.size())
    throw InputError("coefficients must be empty or have the shape of scores");
  Estimate estimate{.nodes = scores.genes,
                    .time_points = scores.time_points,
                    .weights_are_coefficients = !coefficients.empty()};
  std::size_t at = 0;
  for (const int target : scores.targets) {
    TargetEstimate& row = estimate.rows.emplace_back(TargetEstimate{target});
    for (int gene = 0; gene < scores.genes; ++gene, at += scores.time_points) {
      if (gene == target) continue;
      row.predictors.push_back(gene);
      for (int t = 0; t < scores.time_points; ++t) {
        row.score.push_back(static_cast<float>(scores.values[at + t]));
        if (!coefficients.empty()) row.weight.push_back(static_cast<float>(coefficients[at + t]));
      }
    }
  }
  return estimate;
}

/// Takes the option "regulators", a list of gene numbers, out of the values.
std::vector<int> take_regulators(Values& values, int genes) {
  const Parameter key{.key = "regulators", .type = ParameterType::reals, .min = 0, .max = genes - 1.0};
  const auto given = values.extract(key.key);
  if (!given) return {};
  std::vector<int> regulators;
  for (const double number : Settings({&key, 1}).set(key.key, given.mapped()).reals(key.key)) {
    if (number != std::trunc(number))
      throw InputError(fmt::format("regulators holds {}, but must hold whole numbers", number));
    regulators.push_back(static_cast<int>(number));
  }
  check_genes(regulators, genes, "regulator");
  std::ranges::sort(regulators);
  return regulators;
}

}  // namespace

inline namespace v1 {

SimulatedData generate(const Options& options, std::int64_t seed) {
  return with_standard_errors([&] {
    Values values = parameter_values(options);
    const auto name = values.extract("generator");
    const Generator& generator = name ? find_generator(to_text(name.mapped())) : generators().front();
    Settings settings(generator.parameters);
    for (const auto& [key, value] : values) settings.set(key, value);
    const Key key = settings.hashed_into(Key().with("seed", seed).with("generator", generator.name));
    const Simulation simulation = simulate(generator, settings, key);
    return SimulatedData{as_time_course(simulation.data), standardized_truth(simulation.truth)};
  });
}

FittedNetwork fit(const TimeCourse& data, const Options& options, const std::vector<int>& targets,
                  std::int64_t seed) {
  return with_standard_errors([&] {
    const int genes = static_cast<int>(data.genes.size());
    Values values = parameter_values(options);
    std::vector<int> regulators = take_regulators(values, genes);
    // The keys of the sampler may come with any kind, as [sampler] may in a study.
    Values sampling;
    for (const Parameter& parameter : sampler_parameters()) sampling.insert(values.extract(parameter.key));
    Settings checked(sampler_parameters());
    for (const auto& [key, value] : sampling) checked.set(key, value);
    const MethodSpec spec = make_method_spec(values, sampling);

    const GroupedData grouped = grouped_by_time(data);
    check_genes(targets, genes, "target");
    Context context;
    Workspaces workspaces;
    const Estimate estimate = Pipeline(spec, {.data = grouped.view(),
                                              .targets = targets.empty() ? first_numbers(genes) : targets,
                                              .regulators = std::move(regulators),
                                              .streams = {spec.own_settings_into(
                                                  Key().with("seed", seed).with("kind", spec.kind->name))}})
                                  .run(context, workspaces);
    FittedNetwork network{dense_values(estimate, std::mem_fn(&TargetEstimate::score_at)),
                          {},
                          {estimate.chosen.begin(), estimate.chosen.end()}};
    if (spec.traits().coefficients)
      network.coefficients = dense_values(
          estimate, [](const TargetEstimate& row, std::size_t entry) { return row.weight[entry]; });
    return network;
  });
}

std::map<std::string, double> score(const FittedNetwork& network, const EdgeValues& truth) {
  return with_standard_errors([&] {
    check_shape(truth, "truth");
    if (truth.targets != first_numbers(truth.genes))
      throw InputError("truth must have a row for every gene, in order");
    check_finite(truth.values, "truth.values");
    const Scores scores = score_estimates(
        as_estimate(network), TrueNetwork::from_dense(truth.genes, truth.time_points, truth.values));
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
