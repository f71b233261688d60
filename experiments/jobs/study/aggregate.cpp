#include "experiments/jobs/study/aggregate.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <array>
#include "analysis/scoring/metric.hpp"
#include "analysis/scoring/monte_carlo.hpp"
#include "analysis/scoring/reliability.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/records/records.hpp"
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/effective_samples.hpp"
#include "experiments/jobs/study/own_part_notes.hpp"
#include "experiments/jobs/study/pilots.hpp"
#include "experiments/jobs/study/repeated_data.hpp"
#include "experiments/jobs/study/replay.hpp"
#include "experiments/jobs/study/result.hpp"
#include "experiments/jobs/study/row_table.hpp"
#include "experiments/jobs/study/sampler_noise.hpp"
#include "experiments/jobs/study/tuning_notes.hpp"
#include "experiments/jobs/study/undefined_notes.hpp"
#include "model/base/key.hpp"
#include "model/base/message.hpp"
#include "model/base/parameter.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// A sentence without its numbers and from its first quoted name on, which differ between data sets.
std::string kind_of_warning(const std::string& sentence) {
  std::string kind = sentence.substr(0, sentence.find('"'));
  std::erase_if(kind, [](char c) { return c == 's' || c == '.' || (c >= '0' && c <= '9'); });
  return kind;
}

/// The running sums of one row.
struct RowTally {
  int row = 0;
  Key key{};
  std::vector<MeanAccumulator> measures{};
  CurveAccumulator roc{};
  CurveAccumulator precision_recall{};
  ReliabilityAccumulator reliability{};
  MeanAccumulator seconds{};
  MeanAccumulator cpu_seconds{};
  MeanAccumulator ess{};
  MeanAccumulator ess_per_cpu_second{};
  std::array<PairedAccumulator, halved_metrics.size()> doubling{};
  /// The measures of the repetition in hand; empty if it has no result.
  std::vector<double> latest{};
};

/// Two rows in one metric, on the data sets that both scored.
struct PairTally {
  PairedAccumulator difference;
  double first_sum = 0;

  void add(double first, double second) {
    difference.add(first, second);
    if (!std::isnan(first - second)) first_sum += first;
  }
};

/// The first of a kind that a method gave, and how many of its fits gave that kind.
struct FitWarning {
  int scenario = 0;
  int repetition = 0;
  std::string text{};
  std::int64_t fits = 0;
};

class Aggregator {
 public:
  Aggregator(const Store& store, const Design& design, const std::string& file)
      : store_(store),
        design_(design),
        file_(file),
        measures_(measures(design)),
        names_files_(std::ranges::any_of(design.scenarios,
                                         [](const Design::Scenario& it) { return !it.files.empty(); })),
        repetitions_(store.folder() / "repetitions.csv", design, repetition_columns()),
        failures_(store.folder() / "failures.csv", design, {"repetition", "message", "replay"}) {
    summary_.rows.resize(design.rows.size(), {.values = std::vector<std::vector<double>>(measures_.size())});
    for (const Design::Illustration& figure : design.illustrations) {
      if (figure.kind != "spread") continue;
      const auto measure = std::ranges::find(measures_, to_text(find_field(figure.fields, "metric")->value));
      if (measure != measures_.end()) spread_measures_.insert(measure - measures_.begin());
    }
    std::ranges::transform(measures_, std::back_inserter(ranges_), measure_range);
    for (const std::string& name : design.metrics) metrics_.push_back(study_metric(design, name));
    summary_.planned = planned_fits(design);
  }

  void add_scenario(int scenario) {
    std::vector<RowTally> tallies;
    for (const int row : rows_of_scenario(design_, scenario)) {
      tallies.push_back(
          {row, row_key(design_, design_.rows[row]), std::vector<MeanAccumulator>(measures_.size())});
    }
    std::vector<PairTally> pairs(tallies.size() * tallies.size() * design_.metrics.size() / 2);
    for (int repetition = 1; repetition <= scenario_repetitions(design_, scenario); ++repetition) {
      for (RowTally& tally : tallies) read(tally, repetition);
      for_each_pair(tallies,
                    [&](std::size_t pair, const RowTally& first, const RowTally& second, int metric) {
                      if (first.latest.empty() || second.latest.empty()) return;
                      pairs[pair].add(first.latest[metric], second.latest[metric]);
                    });
    }
    for (const RowTally& tally : tallies) close(tally);
    for_each_pair(tallies, [&](std::size_t pair, const RowTally& first, const RowTally& second, int metric) {
      compare(first.row, second.row, metric, pairs[pair]);
    });
  }

  StudySummary finish() {
    for (const auto& [kind, warning] : fit_warnings_) {
      summary_.warnings.push_back(
          fmt::format("Warning for {}, in {}, first in scenario {}, repetition {}: {}", kind.first,
                      count_of(warning.fits, "fit"), warning.scenario + 1, warning.repetition,
                      spelled(warning.text, Spelling::keys)));
    }
    std::ranges::move(below_chance_warnings(design_, summary_), std::back_inserter(summary_.warnings));
    summary_.notes = replicate_notes(design_);
    std::ranges::move(ranking_notes(design_, summary_), std::back_inserter(summary_.notes));
    std::ranges::move(undefined_notes(design_, summary_), std::back_inserter(summary_.notes));
    std::ranges::move(unseen_notes(summary_), std::back_inserter(summary_.notes));
    std::ranges::move(repeated_.warnings(), std::back_inserter(summary_.warnings));
    report_sampler_noise(store_.folder(), design_, summary_);
    report_tuning(store_, design_, summary_);
    repetitions_.commit();
    failures_.commit();
    return std::move(summary_);
  }

 private:
  [[nodiscard]] std::vector<std::string> repetition_columns() const {
    std::vector<std::string> columns{"repetition", "failed"};
    std::ranges::copy(measures_, std::back_inserter(columns));
    if (names_files_) columns.emplace_back("data_file");
    return columns;
  }

  template <typename Visit>
  void for_each_pair(const std::vector<RowTally>& tallies, const Visit& visit) const {
    std::size_t pair = 0;
    for (auto first = tallies.begin(); first != tallies.end(); ++first) {
      for (auto second = first + 1; second != tallies.end(); ++second) {
        for (int metric = 0; metric < std::ssize(design_.metrics); ++metric)
          visit(pair++, *first, *second, metric);
      }
    }
  }

  void compare(int first, int second, int metric, const PairTally& pair) {
    const MeanEstimate difference = pair.difference.estimate(ranges_[metric]);
    summary_.comparisons.push_back({first, second, metric, difference});
    const double mean = pair.first_sum / static_cast<double>(difference.count);
    const std::optional<Metric>& known = metrics_[metric];
    const double lead = known ? merit(*known, mean) - merit(*known, mean - difference.mean) : 0;
    if (std::abs(lead) > least_spread) ++summary_.rows[lead > 0 ? second : first].beaten_by[metric];
  }

  void read(RowTally& tally, int repetition) {
    tally.latest.clear();
    std::optional<StoredResult> stored = stored_result(store_, design_, tally.key, repetition);
    if (!stored) return;
    CsvWriter& line = repetitions_.line(tally.row).integer(repetition).integer(stored->failure ? 1 : 0);
    if (stored->failure) {
      add_failure(tally.row, repetition, *stored->failure);
      for (std::size_t i = 0; i < measures_.size(); ++i) line.missing();
    } else {
      RepetitionResult& result = stored->result;
      if (std::ranges::any_of(result.names, [](const std::string& name) {
            return name.starts_with(chosen_prefix) && name != "chosen_dropout_omega";
          }))
        summary_.rows[tally.row].tunes_itself = true;
      add_selected_values(design_, design_.rows[tally.row], result);
      add_result(tally, result);
      repeated_.add(design_.rows[tally.row].scenario, repetition, result.value(data_hash_name));
      add_warnings(design_.rows[tally.row].scenario, repetition, result.warnings);
      count_fit_warnings(tally.row, repetition, result.fit_warnings);
      for (const double value : tally.latest) line.number(value);
    }
    if (const auto& files = design_.scenarios[design_.rows[tally.row].scenario].files; names_files_)
      line.text(repetition <= std::ssize(files) ? files[repetition - 1] : "NA");
    line.end_row();
  }

  void add_result(RowTally& tally, const RepetitionResult& result) {
    for (std::size_t i = 0; i < measures_.size(); ++i) {
      tally.measures[i].add(tally.latest.emplace_back(result.value(measures_[i])));
    }
    for (const std::size_t measure : spread_measures_) {
      std::vector<double>& values = summary_.rows[tally.row].values[measure];
      if (values.size() < max_spread_values && !std::isnan(tally.latest[measure]))
        values.push_back(tally.latest[measure]);
    }
    if (result.value(static_truth_mark) > 0) summary_.rows[tally.row].static_truth = true;
    for (std::size_t i = 0; i < halved_metrics.size(); ++i)
      tally.doubling[i].add(tally.latest[i],
                            result.value(fmt::format("{}{}", half_prefix, halved_metrics[i])));
    tally.roc.add(result.roc);
    tally.precision_recall.add(result.precision_recall);
    if (const auto bins = result.reliability()) tally.reliability.add(*bins);
    tally.seconds.add(result.seconds);
    tally.cpu_seconds.add(result.cpu_seconds);
    tally.ess.add(result.value(ess_measure));
    tally.ess_per_cpu_second.add(result.ess_per_cpu_second);
    std::ranges::copy(result.convergence, std::back_inserter(summary_.rows[tally.row].traces));
    ++summary_.rows[tally.row].scored;
    ++summary_.scored;
  }

  void add_warnings(int scenario, int repetition, const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
      if (!warned_.insert(kind_of_warning(warning)).second) continue;
      summary_.warnings.push_back(fmt::format("Warning, first in scenario {}, repetition {}: {}",
                                              scenario + 1, repetition, spelled(warning, Spelling::keys)));
    }
  }

  /// The rows of several rates share a fit, which counts once.
  void count_fit_warnings(int row, int repetition, const std::vector<std::string>& warnings) {
    const Design::Method& method = design_.methods[design_.rows[row].method];
    if (method.fdr != design_.methods.front().fdr) return;
    std::set<std::string> counted;
    for (const std::string& warning : warnings) {
      const std::pair kind(method.name, kind_of_warning(warning));
      if (!counted.insert(kind.second).second) continue;
      ++fit_warnings_.try_emplace(kind, FitWarning{design_.rows[row].scenario, repetition, warning})
            .first->second.fits;
    }
  }

  void add_failure(int row, int repetition, const std::string& message) {
    const FailedFit failure{row, repetition, spelled(message, Spelling::keys),
                            replay_command(design_, file_, design_.rows[row], repetition)};
    failures_.line(row).integer(repetition).text(failure.message).text(failure.replay).end_row();
    if (summary_.failures.size() < max_listed_failures) summary_.failures.push_back(failure);
    ++summary_.rows[row].failed;
    ++summary_.failed;
  }

  void close(const RowTally& tally) {
    RowSummary& row = summary_.rows[tally.row];
    std::ranges::transform(tally.measures, ranges_, std::back_inserter(row.measures),
                           &MeanAccumulator::estimate);
    row.roc = tally.roc.rising_average();
    row.beaten_by.resize(design_.metrics.size());
    for (std::size_t i = 0; i < halved_metrics.size(); ++i)
      row.doubling_gains[i] = tally.doubling[i].estimate(ranges_[i]);
    row.precision_recall = tally.precision_recall.average();
    row.reliability = tally.reliability.pooled();
    row.seconds_per_fit = tally.seconds.mean();
    row.seconds_mcse = tally.seconds.mcse();
    row.cpu_seconds = tally.cpu_seconds.estimate(nonnegative_range);
    row.ess = tally.ess.estimate(nonnegative_range);
    row.ess_per_cpu_second = tally.ess_per_cpu_second.estimate(nonnegative_range);
  }

  const Store& store_;
  const Design& design_;
  const std::string& file_;
  std::vector<std::string> measures_;
  std::vector<ValueRange> ranges_;
  std::vector<std::optional<Metric>> metrics_;
  std::set<std::size_t> spread_measures_;
  std::set<std::string> warned_;
  std::map<std::pair<std::string, std::string>, FitWarning> fit_warnings_;
  bool names_files_;
  RepeatedData repeated_;
  RowTable repetitions_;
  RowTable failures_;
  StudySummary summary_;
};

}  // namespace

StudySummary aggregate_results(const Store& store, const Design& design, const std::string& file) {
  Aggregator aggregator(store, design, file);
  for (int scenario = 0; scenario < std::ssize(design.scenarios); ++scenario)
    aggregator.add_scenario(scenario);
  return aggregator.finish();
}

}  // namespace tvnet
