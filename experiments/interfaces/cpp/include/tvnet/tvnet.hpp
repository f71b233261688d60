#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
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

/// For real data: views of the caller's matrix, threads, progress, cancellation and sparse results. Its
/// defaults and its numbers are those of the command line.
namespace v2 {

/// An array of numbers that the caller owns.
using Numbers = std::variant<const double*, const float*, const std::int32_t*, const std::int64_t*>;

/// Samples x genes. The value of sample i and gene j is `values[i * sample_stride + j * gene_stride]`.
struct DenseMatrix {
  Numbers values{};
  std::ptrdiff_t sample_stride = 0;
  std::ptrdiff_t gene_stride = 0;
};

/// Samples x genes, compressed by gene or by sample. Gene (or sample) k has the entries from `starts[k]` up
/// to `starts[k + 1]`, and `indices` holds their samples (or genes). Both arrays hold integers.
struct SparseMatrix {
  Numbers values{};
  Numbers starts{};
  Numbers indices{};
  bool by_gene = true;
};

/// Something known of each sample, such as its batch, that is taken out of every gene within each time group.
struct Covariate {
  std::string name{};
  /// One per sample.
  std::vector<double> values{};
  /// The values only tell levels apart.
  bool categorical = false;
};

struct Data {
  /// Values are rounded to single precision, as when they are read from a file.
  std::variant<DenseMatrix, SparseMatrix> matrix{};
  /// One name per gene, each different.
  std::vector<std::string> genes{};
  /// One time per sample, in any order. Samples with the same time form a group.
  std::vector<double> times{};
  std::vector<Covariate> covariates{};
  /// For a tree of lineages or conditions, whose groups each need a time of their own: for each group in
  /// ascending time, the position of the earlier one that it descends from, and -1 for a root.
  std::vector<int> parents{};
};

/// Prior evidence about one gene as a predictor of another.
struct PairLambda {
  int predictor = 0;
  int target = 0;
  double lambda = 0;
};

/// How to run, beside the method's options. Genes are given by number, from 0.
struct Run {
  /// Every gene that varies, if none is given.
  std::vector<int> targets{};
  /// The only genes that may be predictors; all if none is given.
  std::vector<int> regulators{};
  std::vector<PairLambda> lambdas{};
  /// Adds the columns "q05" and "q95", where the method has intervals.
  bool intervals = false;
  std::int64_t seed = 1;
  int threads = 1;
  /// The callbacks may be empty, and are only called on the calling thread. `unit` is such as "targets".
  std::function<void(const std::string& unit, std::int64_t done, std::int64_t total)> progress{};
  /// Asked about ten times a second. Once it answers true, the call throws `Stopped`.
  std::function<bool()> cancelled{};
  /// If not 0, only so many genes are used: those that vary most for their mean. Genes keep their numbers.
  int variable_genes = 0;
};

class TVNET_API Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("the fit was cancelled") {}
};

/// A path over time for each pair of target and predictor that was fitted. All other pairs are 0.
struct Network {
  /// Of the groups, ascending.
  std::vector<double> times{};
  /// One entry per path.
  std::vector<int> targets{};
  std::vector<int> predictors{};
  /// "weight" and whatever else the method offers. Path k at time t is entry `k * times.size() + t`.
  std::map<std::string, std::vector<float>> columns{};
  /// The values that the method picked for itself.
  std::map<std::string, double> chosen{};
  /// What the user should know, a sentence each.
  std::vector<std::string> notes{};
};

/// `tvnet fit`. The options are its flags with underscores, such as "burn_in", and "symmetrize".
TVNET_API Network fit(const Data& data, const Options& options = {}, const Run& run = {});

/// A pair at one time, with gene1 < gene2. `time` is a position in `Inference::times`.
struct Edge {
  int gene1 = 0;
  int gene2 = 0;
  int time = 0;
  float weight = 0;
  float probability = 0;
  /// The lowest rate at which it is called.
  float fdr = 0;
  float q05 = 0;
  float q95 = 0;
};

/// A pair that changes, with its likeliest change: "on", "off" or "sign", between two positions in `times`.
struct Change {
  int gene1 = 0;
  int gene2 = 0;
  float probability = 0;
  float fdr = 0;
  std::string change{};
  int from = 0;
  int to = 0;
  float step_probability = 0;
};

/// A gene at one time, as in genes.csv.
struct Gene {
  int gene = 0;
  int time = 0;
  /// From 1 in order of size, and 0 for none. It is the same at every time.
  int module = 0;
  /// The expected number of its edges.
  float degree = 0;
  float degree_sd = 0;
  /// The expected number of its edges that change in the step to this time.
  float rewiring = 0;
  float rewiring_sd = 0;
  int called_edges = 0;
  int called_changes = 0;
};

/// A set of co-expressed genes, with their mean correlation at each time.
struct Module {
  std::vector<int> genes{};
  std::vector<float> correlations{};
};

struct Controls {
  /// Called with each gene shuffled among the samples of each time.
  std::int64_t shuffled_pairs = 0;
  std::int64_t shuffled_changes = 0;
  /// False if the groups are too small to halve. The counts below are then 0.
  bool halved = false;
  /// The pairs that each random half calls, and those of them that the other half's correlations confirm.
  std::array<std::int64_t, 2> half_pairs{};
  std::array<std::int64_t, 2> half_confirmed{};
  std::int64_t called_in_both_halves = 0;
  /// Found in shuffled values.
  int shuffled_modules = 0;
  /// The genes that both halves place in a module, and the adjusted Rand index over them, or NaN.
  int placed_by_both_halves = 0;
  double module_agreement = 0;
};

struct Inference {
  /// Of the groups, ascending.
  std::vector<double> times{};
  /// Both are surest first.
  std::vector<Edge> edges{};
  std::vector<Change> changes{};
  std::optional<Controls> controls{};
  std::map<std::string, double> chosen{};
  /// What was found, and what else the user should know, a sentence each.
  std::vector<std::string> findings{};
  std::vector<std::string> notes{};
  /// Gene after gene, each at every time.
  std::vector<Gene> genes{};
  /// From module 1 on.
  std::vector<Module> modules{};
};

/// `tvnet infer`. The options are its flags with underscores, among them "fdr" and "controls" (a bool).
TVNET_API Inference infer(const Data& data, const Options& options = {}, const Run& run = {});

}  // namespace v2
}  // namespace tvnet
