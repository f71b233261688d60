#include "experiments/jobs/study/result.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "experiments/engine/records/blob.hpp"

namespace tvnet {
namespace {

constexpr std::array reliability_sums{std::pair{"bin_items_", &ReliabilityBin::items},
                                      std::pair{"bin_expected_", &ReliabilityBin::expected},
                                      std::pair{"bin_edges_", &ReliabilityBin::edges}};

}  // namespace

void RepetitionResult::add(std::string name, double value) {
  names.push_back(std::move(name));
  values.push_back(value);
}

void RepetitionResult::add(const RepetitionResult& own_metric) {
  names.insert(names.end(), own_metric.names.begin(), own_metric.names.end());
  values.insert(values.end(), own_metric.values.begin(), own_metric.values.end());
  fit_warnings.insert(fit_warnings.end(), own_metric.fit_warnings.begin(), own_metric.fit_warnings.end());
}

void RepetitionResult::add_reliability(const Reliability& bins) {
  for (int bin = 0; bin < reliability_bins; ++bin) {
    for (const auto& [name, sum] : reliability_sums) add(name + std::to_string(bin), bins[bin].*sum);
  }
}

std::optional<Reliability> RepetitionResult::reliability() const {
  Reliability bins;
  for (int bin = 0; bin < reliability_bins; ++bin) {
    for (const auto& [name, sum] : reliability_sums) {
      bins[bin].*sum = value(name + std::to_string(bin));
      if (std::isnan(bins[bin].*sum)) return std::nullopt;
    }
  }
  return bins;
}

double RepetitionResult::value(std::string_view name) const {
  for (std::size_t i = 0; i < names.size() && i < values.size(); ++i) {
    if (names[i] == name) return values[i];
  }
  return std::numeric_limits<double>::quiet_NaN();
}

std::string pack_result(const RepetitionResult& result) {
  BlobWriter blob;
  blob.put(result.names).put(result.values).put(result.roc).put(result.precision_recall);
  blob.put(result.convergence).put(result.seconds);
  blob.put(result.warnings).put(result.fit_warnings);
  blob.put(result.preview).put(result.cpu_seconds).put(result.ess_per_cpu_second);
  return blob.take();
}

RepetitionResult unpack_result(std::string_view bytes) {
  RepetitionResult result;
  BlobReader blob(bytes);
  blob.read(result.names).read(result.values).read(result.roc).read(result.precision_recall);
  blob.read(result.convergence).read(result.seconds);
  if (!blob.at_end()) blob.read(result.warnings).read(result.fit_warnings);
  if (!blob.at_end()) blob.read(result.preview);
  if (!blob.at_end()) blob.read(result.cpu_seconds).read(result.ess_per_cpu_second);
  return result;
}

Key row_key(const Design& design, const Design::Row& row) {
  Key key = Key()
                .with("seed", design.seed)
                .with("scenario", design.scenarios[row.scenario].id)
                .with("method", fitted_setting(design, row).id);
  if (const double rate = stated_rate(design, row.method); rate != default_fdr) key = key.with("fdr", rate);
  return wants_intervals(design, row.method) ? key.with("intervals") : key;
}

std::optional<StoredResult> stored_result(const Records& records, const Design& design, const Key& row,
                                          int repetition) {
  const std::optional<Record> scores = records.find(result_key(row, repetition));
  if (!scores) return std::nullopt;
  if (scores->failed) return StoredResult{scores->value};
  std::optional<StoredResult> stored{{.result = unpack_result(scores->value)}};
  for (const Design::OwnMetric& metric : design.own_metrics) {
    const std::optional<Record> own = records.find(result_key(own_metric_key(row, metric), repetition));
    if (own && own->failed) return StoredResult{own->value};
    if (!own) stored.reset();
    if (stored) stored->result.add(unpack_result(own->value));
  }
  return stored;
}

std::optional<RepetitionResult> scored_result(const Records& records, const Design& design, const Key& row,
                                              int repetition) {
  std::optional<StoredResult> stored = stored_result(records, design, row, repetition);
  return stored && !stored->failure ? std::optional(std::move(stored->result)) : std::nullopt;
}

}  // namespace tvnet
