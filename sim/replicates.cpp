#include "sim/replicates.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

#include "model/base/random.hpp"
#include "sim/graph.hpp"
#include "sim/noise.hpp"

namespace tvnet {
namespace {

/// One replicate's samples.
struct ReplicateCells {
  std::vector<int> cells;
  std::vector<int> times;
};

/// An edge that one replicate has, at the times from `first_time` up to but not with `end_time`.
struct OwnEdge {
  int first = 0;
  int second = 0;
  double sign = 1;
  int first_time = 0;
  int end_time = 0;
};

std::vector<OwnEdge> draw_own_edges(int nodes, int times, int count, Rng rng) {
  const auto most = static_cast<int>(std::min<std::int64_t>(count, std::int64_t{nodes} * (nodes - 1) / 2));
  std::vector<OwnEdge> edges;
  for (const auto& [first, second] : random_graph(nodes, most, rng)) {
    OwnEdge& edge = edges.emplace_back(OwnEdge{first, second, rng.uniform() < 0.5 ? -1.0 : 1.0, 0, times});
    const int turn = 1 + static_cast<int>(rng.uniform() * (times - 1));
    if (edges.size() % 2 == 0 && times > 1) (rng.uniform() < 0.5 ? edge.first_time : edge.end_time) = turn;
  }
  return edges;
}

/// With a column u of U for each edge, the precision matrix gains U U', which joins those pairs and no
/// others. That is the law of x given noisy views U'x + e of 0, so x becomes x - cov(x, U'x) (cov(U'x) +
/// I)^-1 (U'x + e). `centred` holds the whole time group, whose covariances these are, and `own` its rows
/// from `first` on.
void add_own_edges(const Eigen::MatrixXd& centred, std::span<const OwnEdge> edges, Eigen::Index first,
                   Eigen::Ref<Eigen::MatrixXd> own, Rng rng) {
  const auto cells = static_cast<double>(centred.rows());
  const auto standard = [&](int node) -> Eigen::VectorXd {
    return centred.col(node) * std::sqrt(cells / std::max(centred.col(node).squaredNorm(), 1e-300));
  };
  Eigen::MatrixXd views(centred.rows(), std::ssize(edges));
  for (int k = 0; k < views.cols(); ++k)
    views.col(k) = standard(edges[k].first) - edges[k].sign * standard(edges[k].second);
  const Eigen::MatrixXd by_row = views.transpose();
  const Eigen::MatrixXd spread =
      by_row * views / cells + Eigen::MatrixXd::Identity(views.cols(), views.cols());
  const Eigen::MatrixXd slopes =
      Eigen::LLT<Eigen::MatrixXd>(spread).solve(Eigen::MatrixXd(by_row * centred / cells));
  const Eigen::MatrixXd noisy =
      views.middleRows(first, own.rows()) + standard_normals(own.rows(), static_cast<int>(views.cols()), rng);
  own -= Eigen::MatrixXd(noisy * slopes);
}

void add_own_levels(Simulation& simulation, const ReplicateCells& own, double sd, Rng rng) {
  const int times = simulation.data.groups.count();
  const int modules = simulation.modules.empty() ? 0 : std::ranges::max(simulation.modules);
  std::vector<std::vector<double>> of_module(modules + 1, std::vector<double>(times));
  for (int number = 1; number <= modules; ++number) {
    const double lasting = rng.normal();
    for (double& shift : of_module[number]) shift = lasting + rng.normal() / 2;
  }
  for (int node = 0; node < simulation.data.values.cols(); ++node) {
    const double shift = rng.normal();
    const std::vector<double>& shared = of_module[modules == 0 ? 0 : simulation.modules[node]];
    for (std::size_t i = 0; i < own.cells.size(); ++i)
      simulation.data.values(own.cells[i], node) += sd * (shift + shared[own.times[i]]);
  }
}

}  // namespace

std::vector<Parameter> replicate_parameters() {
  using enum ParameterType;
  return listed_if_set({
      {"replicates", integer, 1.0, 1, 100, {}, "the donors or animals that each time group is dealt to"},
      {"shared_replicates", boolean, true, 0, 0, {}, "with replicates: all times have the same ones"},
      {"replicate_edges", integer, 10.0, 0, 1000, {}, "with replicates: the edges that each has of its own"},
      {"replicate_sd", real, 0.3, 0, 1e6, {}, "with replicates: the standard deviation of their own levels"},
  });
}

void add_replicates(Simulation& simulation, const Settings& settings, const Key& key) {
  const TimeGroups& groups = simulation.data.groups;
  const int each = settings.integer("replicates");
  const bool shared = settings.flag("shared_replicates");
  std::vector<ReplicateCells> replicates(shared ? each : each * groups.count());
  Covariate& covariate =
      simulation.covariates.emplace_back(Covariate{std::string(replicate_covariate), {}, true});
  Eigen::MatrixXd& values = simulation.data.values;
  const Eigen::MatrixXd means = group_means(simulation.data);
  for (int t = 0; t < groups.count(); ++t) {
    const int start = groups.start(t);
    const Eigen::MatrixXd centred = values.middleRows(start, groups.sizes[t]).rowwise() - means.row(t);
    for (int i = 0, first = 0; i < each; ++i) {
      const int number = i + (shared ? 0 : t * each);
      const auto end = static_cast<int>(std::int64_t{i + 1} * groups.sizes[t] / each);
      std::vector<OwnEdge> edges =
          draw_own_edges(static_cast<int>(values.cols()), groups.count(), settings.integer("replicate_edges"),
                         Rng(key.with("edges", number)));
      std::erase_if(
          edges, [&](const OwnEdge& edge) { return shared && (t < edge.first_time || t >= edge.end_time); });
      if (!edges.empty() && first < end)
        add_own_edges(centred, edges, first, values.middleRows(start + first, end - first),
                      Rng(key.with("noise", number).with("time", t)));
      for (; first < end; ++first) {
        replicates[number].cells.push_back(start + first);
        replicates[number].times.push_back(t);
        covariate.values.push_back(number + 1);
      }
    }
  }
  for (int number = 0; number < std::ssize(replicates); ++number)
    add_own_levels(simulation, replicates[number], settings.real("replicate_sd"),
                   Rng(key.with("levels", number)));
}

}  // namespace tvnet
