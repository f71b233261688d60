#include "experiments/jobs/study/recompute.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <vector>

#include "experiments/engine/files/interrupt.hpp"
#include "experiments/jobs/study/found_measures.hpp"
#include "experiments/jobs/study/kept_fit.hpp"
#include "experiments/jobs/study/plan.hpp"
#include "experiments/jobs/study/result.hpp"
#include "experiments/jobs/study/row_table.hpp"
#include "experiments/jobs/study/target_error.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::size_t most_named_rows = 10;
/// Threads that are interrupted leave shorter gaps than this among a row's repetitions.
constexpr int longest_gap = 2000;

bool is_same_number(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

class Recomputation {
 public:
  Recomputation(const Experiment& experiment, Store& store, const Store& fresh)
      : experiment_(experiment),
        design_(experiment.design),
        store_(store),
        fresh_(fresh),
        measures_(measures(with_found_measures(fresh, design_))),
        changes_(store.folder() / "recomputed.csv", design_,
                 {"repetition", "measure", "stored", "recomputed"}) {}

  void take_row(int row) {
    const Key key = row_key(design_, design_.rows[row]);
    const int count = scenario_repetitions(design_, design_.rows[row].scenario);
    std::vector<Key> parts{key, fit_key(experiment_, design_.rows[row])};
    for (const Design::OwnMetric& metric : design_.own_metrics) parts.push_back(own_metric_key(key, metric));
    std::vector<Key> outdated;
    std::vector<Record> records;
    const auto set_aside = [&](int repetition) {
      for (const Key& part : parts) outdated.push_back(result_key(part, repetition));
    };
    int stored = 0;
    int differing = 0;
    for (int repetition = 1; repetition <= count; ++repetition) {
      const std::optional<StoredResult> now = stored_result(fresh_, design_, key, repetition);
      if (!now) continue;
      std::optional<RepetitionResult> then = scored_result(store_, design_, key, repetition);
      // A metric of the user's may be new.
      if (const auto bytes = store_.result(result_key(key, repetition)); bytes && !then)
        then = unpack_result(*bytes);
      if (then) ++stored;
      const bool differs = then && !reproduces(*now, *then, row, repetition);
      if (differs) {
        ++differing;
        set_aside(repetition);
      }
      for (const Key& part : parts) {
        const Key own = result_key(part, repetition);
        if (!differs && store_.has_result(own)) continue;
        if (std::optional<Record> record = fresh_.find(own)) records.push_back(std::move(*record));
      }
    }
    stored_ += stored;
    differing_ += differing;
    if (differing > 0) {
      rows_.push_back(
          fmt::format("  {}: {} of {}\n", describe(design_, design_.rows[row]), differing, stored));
      for (int repetition = count + 1, last = count; repetition <= last + longest_gap; ++repetition) {
        if (!store_.has_result(result_key(key, repetition))) continue;
        set_aside(repetition);
        last = repetition;
      }
    }
    store_.supersede(outdated, records);
  }

  std::string finish() {
    changes_.commit();
    if (stored_ == 0) return "Recomputed: no fit was stored, so there was nothing to reproduce.\n";
    if (differing_ == 0) return fmt::format("Recomputed: all {} stored fits were reproduced.\n", stored_);
    std::string text =
        fmt::format("Recomputed: {} of {} stored fits were not reproduced.\n", differing_, stored_);
    for (std::size_t i = 0; i < std::min(rows_.size(), most_named_rows); ++i) text += rows_[i];
    if (rows_.size() > most_named_rows)
      text += fmt::format("  and in {}\n", count_of(rows_.size() - most_named_rows, "more row"));
    return text +
           "The tables now hold the new numbers, and recomputed.csv has both. The code or the processor has "
           "changed, or a command does not draw from its seed.\n";
  }

 private:
  /// A result that failed has no value for anything.
  bool reproduces(const StoredResult& again, const RepetitionResult& then, int row, int repetition) {
    const RepetitionResult& now = again.result;
    for (const std::string& name : measures_) {
      if (is_same_number(then.value(name), now.value(name)) || std::ranges::count(then.names, name) == 0)
        continue;
      changes_.line(row)
          .integer(repetition)
          .text(name)
          .number(then.value(name))
          .number(now.value(name))
          .end_row();
    }
    // The store also has the metrics that the study does not report today.
    return !again.failure && now.roc == then.roc &&
           std::ranges::all_of(then.names, [&](const std::string& name) {
             return is_same_number(then.value(name), now.value(name));
           });
  }

  const Experiment& experiment_;
  const Design& design_;
  Store& store_;
  const Store& fresh_;
  std::vector<std::string> measures_;
  RowTable changes_;
  std::int64_t stored_ = 0;
  std::size_t differing_ = 0;
  std::vector<std::string> rows_;
};

}  // namespace

void check_recomputed_method(const Design& design, const std::string& method) {
  if (method == all_methods || std::ranges::count(design.methods, method, &Design::Method::name) > 0) return;
  std::set<std::string> names;
  for (const Design::Method& known : design.methods) names.insert(known.name);
  throw InputError(fmt::format("<<recompute>> names {}, but the methods of {} are {}", cite(method),
                               cite(design.name), cite_some(std::vector(names.begin(), names.end()), 20)));
}

std::string recompute_results(const Experiment& experiment, const std::string& method, Store& store,
                              int threads) {
  Experiment part = experiment;
  part.design = with_needed_repetitions(store, with_found_measures(store, experiment.design));
  std::erase_if(part.design.rows, [&](const Design::Row& row) {
    return method != all_methods && part.design.methods[row.method].name != method;
  });
  if (part.design.rows.empty()) return {};

  // What an earlier attempt left there may be of other code again.
  const std::filesystem::path scratch = store.folder() / ".recompute";
  std::filesystem::remove_all(scratch);
  std::string text;
  {
    Store fresh = Store::begin(scratch, store.job());
    const StudyPlan plan(part);
    try {
      run_tasks(fresh, plan.tasks(fresh, store.folder() / "logs"), {.threads = threads});
    } catch (const Interrupted&) {
      if (!store.in_place()) throw;
      throw Interrupted("interrupted. The stored results are as they were, and <<recompute>> starts afresh");
    }
    Recomputation recomputation(part, store, fresh);
    for (int row = 0; row < std::ssize(part.design.rows); ++row) recomputation.take_row(row);
    for (const RunRecord& run : fresh.runs()) store.record_run(run);
    text = recomputation.finish();
  }
  std::filesystem::remove_all(scratch);
  return text;
}

}  // namespace tvnet
