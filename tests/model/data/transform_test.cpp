#include "model/data/transform.hpp"

#include <doctest/doctest.h>

#include <Eigen/Core>
#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "model/base/error.hpp"
#include "model/base/random.hpp"
#include "model/data/grouped_data.hpp"
#include "model/data/scores.hpp"
#include "model/data/variable_genes.hpp"
#include "model/data/views.hpp"

namespace tvnet {
namespace {

GroupedData drawn_cells(const std::vector<int>& sizes, int genes,
                        const std::function<double(int, int)>& draw) {
  GroupedData data{{}, evenly_spaced(sizes), {}};
  data.values.resize(data.groups.samples(), genes);
  for (int gene = 0; gene < genes; ++gene) {
    data.names.push_back("g" + std::to_string(gene));
    for (int cell = 0; cell < data.values.rows(); ++cell) data.values(cell, gene) = draw(cell, gene);
  }
  return data;
}

/// Independent given the cells' depths. Means run from `mean` / 4 to 4 `mean`.
GroupedData independent_counts(const std::vector<int>& sizes, int genes, double mean, double depth_sd) {
  Rng rng(Key().with("counts"));
  std::vector<double> depths(evenly_spaced(sizes).samples());
  for (double& depth : depths) depth = std::exp(depth_sd * rng.normal());
  return drawn_cells(sizes, genes, [&](int cell, int gene) {
    const double rate = mean * std::pow(16, (gene + 0.5) / genes - 0.5);
    return static_cast<double>(rng.poisson(rate * depths[cell] * rng.gamma(4) / 4));
  });
}

Eigen::MatrixXd all_values(const MatrixView& view) {
  Eigen::MatrixXd values(view.samples(), view.genes());
  for (int gene = 0; gene < view.genes(); ++gene)
    view.read(gene, 0, std::span(&values(0, gene), view.samples()));
  return values;
}

Eigen::MatrixXd transformed_values(const DataView& data, const std::string& transform, int threads = 1) {
  Context context({.threads = threads});
  return all_values(transform_data(data, transform, context).data.values);
}

std::string chosen_transform(const DataView& data) {
  Context context;
  return transform_data(data, "auto", context).transform;
}

/// Each pair's correlation times the root of the number of cells: standard normal for independent normal
/// genes.
Eigen::ArrayXd pair_statistics(Eigen::MatrixXd values) {
  values.rowwise() -= values.colwise().mean();
  values.colwise().normalize();
  std::vector<double> pairs;
  for (int a = 0; a < values.cols(); ++a) {
    for (int b = 0; b < a; ++b) pairs.push_back(values.col(a).dot(values.col(b)) * std::sqrt(values.rows()));
  }
  return Eigen::Map<Eigen::ArrayXd>(pairs.data(), std::ssize(pairs));
}

}  // namespace

TEST_CASE("the moments of a count's cube root are those of a direct sum") {
  for (const double mean : {1e-4, 0.3, 5.0, 400.0}) {
    for (const double dispersion : {0.005, 0.4, 8.0}) {
      double probability = std::pow(1 + dispersion * mean, -1 / dispersion);
      double first = 0;
      double second = 0;
      for (int y = 0; y < 50 * (1 + mean) * (1 + dispersion); ++y) {
        first += probability * std::cbrt(y + 0.5);
        second += probability * std::cbrt((y + 0.5) * (y + 0.5));
        probability *= (1 + dispersion * y) * mean / (1 + dispersion * mean) / (y + 1);
      }
      const RootMoments moments = root_moments(mean, dispersion);
      CHECK(moments.mean / first == doctest::Approx(1).epsilon(1e-6));
      CHECK(moments.deviation / std::sqrt(second - first * first) == doctest::Approx(1).epsilon(1e-3));
    }
  }
}

TEST_CASE("rank scores are the normal means that scipy gives") {
  // scipy.stats.truncnorm.mean between norm.ppf of 0, 0.2, 0.6, 0.8 and 1
  const std::vector<double> values{0, 7, -3, 0, 2.5};
  const std::vector<double> expected{-0.2659515, 1.3998096, -1.3998096, -0.2659515, 0.5319031};
  Context context;
  const Eigen::MatrixXd scores =
      all_values(rank_scores(dense_view(values.data(), 5, 1), Strata(evenly_spaced({5}), {}), context));
  for (int i = 0; i < 5; ++i) CHECK(scores(i, 0) == doctest::Approx(expected[i]).epsilon(1e-6));
}

TEST_CASE("interpolated rank scores stay close to the exact ones") {
  const GroupedData data =
      drawn_cells({2000}, 1, [](int cell, int) { return std::exp((cell - 500) / 100.0); });
  Context context;
  const Eigen::MatrixXd scores =
      all_values(rank_scores(data.view().values, Strata(data.groups, {}), context));
  double largest = 0;
  for (int i = 0; i < 2000; ++i)
    largest = std::max(largest, std::abs(scores(i, 0) - normal_mean_between(i / 2000.0, (i + 1) / 2000.0)));
  CHECK(largest < 0.05);
}

TEST_CASE("covariates leave the residuals of dense least squares, and the groups' means") {
  Rng rng(Key().with("covariates"));
  GroupedData data = drawn_cells({30, 20, 2}, 4, [&](int, int) { return 5 + rng.normal(); });
  std::vector<Covariate> covariates{
      {"score", {}}, {"batch", {}, true}, {"donor", {}, true}, {"twice", {}}, {"day", {}}};
  for (int i = 0; i < 52; ++i) {
    const double score = rng.normal();
    const std::vector<double> row{score, 1.0 * (i % 2), i == 40 ? 9.0 : i % 3, 2 * score + 1e3,
                                  i < 30 ? 1.0 : 2.0};
    for (std::size_t c = 0; c < row.size(); ++c) covariates[c].values.push_back(row[c]);
    data.values(i, 2) = i < 30 ? 0.1 : data.values(i, 2);
    data.values(i, 3) = 3 * score + i % 2;
  }
  DataView view = data.view();
  view.covariates = covariates;
  std::vector<std::string> notes;
  Context context({.note = [&](const std::string& note) { notes.push_back(note); }});
  const Transformed result = transform_data(view, "none", context);
  CHECK(result.spent_degrees == std::vector{4, 5, 1});
  REQUIRE(notes.size() == 3);
  CHECK(notes[0].find("\"twice\" adds nothing") != std::string::npos);
  CHECK(notes[1].find("\"day\" adds nothing") != std::string::npos);
  CHECK(notes[2].find("1 of the 3 time groups") != std::string::npos);

  const Eigen::MatrixXd found = all_values(result.data.values);
  for (int t = 0; t < 3; ++t) {
    const int start = data.groups.start(t);
    const int size = data.groups.sizes[t];
    Eigen::MatrixXd design = Eigen::MatrixXd::Zero(size, 12);
    for (int i = 0; i < size; ++i) {
      design(i, static_cast<int>(covariates[2].values[start + i])) = 1;
      design.row(i).tail(2) << covariates[0].values[start + i], covariates[1].values[start + i];
    }
    const Eigen::MatrixXd own = data.values.middleRows(start, size);
    const Eigen::MatrixXd expected =
        (own - design * design.completeOrthogonalDecomposition().solve(own)).rowwise() + own.colwise().mean();
    CHECK((found.middleRows(start, size) - expected).cwiseAbs().maxCoeff() < 1e-5);
    CHECK((found.col(3).segment(start, size).array() == found(start, 3)).all());
  }
  CHECK((found.col(2).head(30).array() == found(0, 2)).all());
}

TEST_CASE("a stretch of a view that is not cached has the values of the whole") {
  const GroupedData data = independent_counts({25, 40}, 12, 0.2, 0.5);
  std::vector<Covariate> covariates{{"batch", {}, true}, {"score", {}}};
  for (int i = 0; i < 65; ++i) {
    covariates[0].values.push_back(i % 2);
    covariates[1].values.push_back(1 + i * i / 1e3);
  }
  const Strata strata(data.groups, covariates);
  Context context;
  const DataView raw = data.view();
  for (const MatrixView& scores : {count_scores(raw.values, strata, covariates[1].values, context),
                                   rank_scores(raw.values, strata, context)}) {
    const MatrixView view =
        project_out(jittered_scores(scores, raw, strata, context), data.groups, covariates, context).values;
    const Eigen::MatrixXd whole = all_values(cached_view(view, context));
    Eigen::VectorXd part(31);
    for (int gene = 0; gene < 12; ++gene) {
      view.read(gene, 13, std::span(part.data(), part.size()));
      CHECK((part - whole.col(gene).segment(13, 31)).cwiseAbs().maxCoeff() < 1e-6);
    }
  }
}

TEST_CASE("unusable covariates and values are refused") {
  const GroupedData data = drawn_cells({3, 3}, 2, [](int cell, int gene) { return cell * cell - gene; });
  const auto with = [&](const std::vector<Covariate>& covariates) {
    DataView view = data.view();
    view.covariates = covariates;
    return transformed_values(view, "none");
  };
  CHECK_THROWS_WITH_AS(with({{"a", {1, 2}}}), doctest::Contains("has 2 values"), InputError);
  CHECK_THROWS_WITH_AS(with({{"a", {1, 2, 3, 4, 5, NAN}}}), doctest::Contains("missing"), InputError);
  CHECK_THROWS_WITH_AS(with({{"a", {1, 2, 3, 4, 5, 6}, true}}), doctest::Contains("nothing to fit"),
                       InputError);
  CHECK_THROWS_WITH_AS(transformed_values(data.view(), "counts"), doctest::Contains("negative"), InputError);
  const GroupedData pairs = drawn_cells({2, 2}, 2, [](int cell, int) { return cell; });
  CHECK_THROWS_WITH_AS(transformed_values(pairs.view(), "ranks"), doctest::Contains("3 cells"), InputError);
  CHECK(chosen_transform(pairs.view()) == "none");
}

TEST_CASE("auto leaves normal values alone, also in batches, and ranks heavy tails") {
  Rng rng(Key().with("auto"));
  const auto normal = drawn_cells({25, 25, 25, 25}, 40,
                                  [&](int cell, int) { return std::floor(cell / 25.0) + rng.normal(); });
  CHECK(transformed_values(normal.view(), "auto") == normal.values);

  const auto batched =
      drawn_cells({100, 100}, 20, [&](int cell, int) { return (cell % 10 == 0 ? 9 : 0) + rng.normal(); });
  DataView view = batched.view();
  CHECK(chosen_transform(view) == "ranks");
  std::vector<Covariate> covariates{{"batch", {}, true}};
  for (int cell = 0; cell < 200; ++cell) covariates[0].values.push_back(cell % 10 == 0 ? 1 : 0);
  view.covariates = covariates;
  CHECK(chosen_transform(view) == "none");

  const auto heavy =
      drawn_cells({100, 100}, 20, [&](int, int) { return rng.normal() / std::sqrt(rng.gamma(2)); });
  CHECK(chosen_transform(heavy.view()) == "ranks");
  const auto zeros = drawn_cells({100, 100}, 20, [&](int, int) { return std::max(rng.normal(), 0.0); });
  CHECK(chosen_transform(zeros.view()) == "ranks");
}

TEST_CASE("auto finds the counts behind normalised values and their logarithms") {
  const GroupedData counts = independent_counts({60, 60}, 80, 1, 0.3);
  const Eigen::MatrixXd expected = transformed_values(counts.view(), "counts");
  const Eigen::ArrayXXd normalized =
      1e4 * (counts.values.array().colwise() / counts.values.rowwise().sum().array());
  for (const Eigen::ArrayXXd& values :
       std::vector<Eigen::ArrayXXd>{normalized, normalized.log1p(), (1 + normalized).log2()}) {
    GroupedData data = counts;
    data.values = (values * 1e4).round() / 1e4;
    CHECK((transformed_values(data.view(), "auto") - expected).cwiseAbs().maxCoeff() == 0);
  }
}

TEST_CASE("a gene that is constant in a time group stays so") {
  GroupedData data = independent_counts({40, 40}, 20, 2, 0.5);
  data.values.col(0).head(40).setZero();
  data.values.col(1).tail(40).setConstant(3);
  std::vector<Covariate> covariates{{"batch", {}, true}};
  for (int cell = 0; cell < 80; ++cell) covariates[0].values.push_back(cell % 2);
  DataView view = data.view();
  view.covariates = covariates;
  for (const std::string transform : {"counts", "ranks", "none"}) {
    const Eigen::ArrayXXd values = transformed_values(view, transform);
    CHECK((values.col(0).head(40) == values(0, 0)).all());
    CHECK((values.col(1).tail(40) == values(40, 1)).all());
    CHECK((values.col(1).head(40) != values(0, 1)).any());
  }
}

TEST_CASE("a gene's scores follow its name and the seed, not its place, the choice of genes or the threads") {
  const GroupedData data = independent_counts({50, 50}, 30, 0.5, 0.6);
  for (const std::string transform : {"counts", "ranks"}) {
    const Eigen::MatrixXd all = transformed_values(data.view(), transform);
    CHECK(transformed_values(data.view(), transform, 3) == all);
    const std::vector<std::string> names{"g29", "g0"};
    DataView two{view_of_genes(data.view().values, {29, 0}), data.groups, names, {}, data.view().values};
    const Eigen::MatrixXd some = transformed_values(two, transform);
    CHECK(some.col(0) == all.col(29));
    CHECK(some.col(1) == all.col(0));
    two.noise = Key().with("seed", 2);
    CHECK(transformed_values(two, transform).col(1) != all.col(0));
  }
}

TEST_CASE("a small panel with uneven depth shows neither that depth nor the cost of estimating it") {
  // Left in, depth puts the mean near +10; estimated and taken out, near -sqrt(4000) / 15 = -4.
  // The draw of depth gives the mean a standard error of about 1/4.
  const GroupedData data = independent_counts({4000}, 16, 2, 0.4);
  CHECK(pair_statistics(data.values).mean() > 8);
  for (const std::string transform : {"counts", "ranks"}) {
    CAPTURE(transform);
    const Eigen::ArrayXd pairs = pair_statistics(transformed_values(data.view(), transform));
    CHECK(std::abs(pairs.mean()) < 1);
    CHECK(pairs.abs().maxCoeff() < 4.5);
  }
}

TEST_CASE("rare genes that meet in a cell are no strong pair") {
  const GroupedData data = independent_counts({200}, 150, 0.03, 0.5);
  CHECK(pair_statistics(data.values).maxCoeff<Eigen::PropagateNumbers>() > 9);
  for (const std::string transform : {"counts", "ranks"})
    CHECK(pair_statistics(transformed_values(data.view(), transform)).maxCoeff<Eigen::PropagateNumbers>() <
          6);
}

TEST_CASE("the variable genes are those that vary more than their mean explains, on any scale") {
  GroupedData data = independent_counts({300}, 120, 3, 0.5);
  const std::vector<int> planted{10, 45, 80, 115};
  for (const int gene : planted) {
    data.values.col(gene).head(200).setZero();
    data.values.col(gene) *= 3;
  }
  Context context;
  const auto chosen = [&] { return most_variable_genes(data.view().values, first_numbers(120), 4, context); };
  CHECK(chosen() == planted);
  Rng rng(Key().with("lengths"));
  for (double& value : data.values.reshaped()) value = std::log1p(value * (1 + rng.uniform() / 4));
  CHECK(std::ranges::includes(most_variable_genes(data.view().values, first_numbers(120), 6, context),
                              std::span(planted).subspan(1)));
}

}  // namespace tvnet
