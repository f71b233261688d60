#include "experiments/jobs/study/methods_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "analysis/report/tables/prose.hpp"
#include "analysis/scoring/metric.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/files/manifest.hpp"
#include "experiments/jobs/study/citations.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/descriptions.hpp"
#include "experiments/jobs/study/external/outside_function.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

using Paragraphs = std::vector<std::string>;

/// " in scenarios 1 and 3", or nothing if they are all. They count from 0.
std::string in_scenarios(const Design& design, const std::set<int>& scenarios) {
  if (scenarios.size() == design.scenarios.size()) return "";
  std::vector<std::string> numbers;
  numbers.reserve(scenarios.size());
  for (const int scenario : scenarios) numbers.push_back(std::to_string(scenario + 1));
  return fmt::format(" in scenario{} {}", numbers.size() > 1 ? "s" : "", in_series(numbers));
}

std::map<std::string, std::set<int>> scenarios_by_value(const Design& design, std::string_view key) {
  std::map<std::string, std::set<int>> scenarios;
  for (const Design::Row& row : design.rows)
    scenarios[to_text(row_value(design, row, key))].insert(row.scenario);
  return scenarios;
}

std::vector<std::string> distinct_method_names(const Design& design) {
  std::vector<std::string> names;
  for (const Design::Method& method : design.methods) {
    if (std::ranges::count(names, method.name) == 0) names.push_back(method.name);
  }
  return names;
}

Paragraphs aims_text(const Design& design) {
  const std::size_t methods = distinct_method_names(design).size();
  std::string text = fmt::format(
      "This study measured how well {} the edges of a known network. It is reported by aims, "
      "data, estimands, "
      "methods and performance measures (Morris, White and Crowther, 2019).",
      methods == 1 ? "one method finds" : fmt::format("{} methods find", methods));
  if (!design.description.empty()) text += " " + as_text(design.description);
  std::vector<std::string> claims;
  claims.reserve(design.expectations.size());
  for (const Expectation& expectation : design.expectations)
    claims.push_back("“" + as_text(expectation.claim) + "”");
  if (!claims.empty())
    text += fmt::format(" It tested the claim{} {}.", claims.size() > 1 ? "s" : "", in_series(claims));
  return {text};
}

std::string grid_sentence(const Design& design) {
  if (design.scenarios.size() == 1) return "There was one scenario.";
  std::vector<std::string> keys;
  double combinations = 1;
  for (const std::string& key : varying_scenario_keys(design)) {
    keys.push_back(as_code(key));
    combinations *= static_cast<double>(scenarios_by_value(design, key).size());
  }
  const bool is_full = combinations == static_cast<double>(design.scenarios.size());
  return fmt::format("There were {} scenarios{}{}.", design.scenarios.size(),
                     keys.empty() ? "" : ", which varied " + in_series(keys),
                     keys.size() < 2 ? ""
                     : is_full       ? " in all combinations"
                                     : " in the combinations that the results list");
}

Paragraphs data_text(const Design& design) {
  Paragraphs paragraphs;
  std::map<int, std::set<int>> by_count;
  const auto by_generator = scenarios_by_value(design, "generator");
  for (const auto& [generator, scenarios] : by_generator) {
    std::vector<Described> all;
    for (const int scenario : scenarios) {
      all.push_back(described_scenario(design, scenario));
      by_count[scenario_repetitions(design, scenario)].insert(scenario);
    }
    const std::string where = in_scenarios(design, scenarios);
    paragraphs.push_back((where.empty() ? "" : as_name("S" + where.substr(5) + ".") + " ") +
                         fmt::format("{}", fmt::join(joint_sentences(all), " ")));
  }
  std::vector<std::string> counts;
  counts.reserve(by_count.size());
  for (const auto& [count, scenarios] : by_count)
    counts.push_back(count_of(count, "data set") + in_scenarios(design, scenarios));
  std::string text =
      fmt::format("{} Each method was run on the same {}{}.", grid_sentence(design), in_series(counts),
                  counts.size() == 1 && design.scenarios.size() > 1 ? " of each scenario" : "");
  std::map<std::string, std::set<int>> by_label;
  for (int scenario = 0; scenario < std::ssize(design.scenarios); ++scenario)
    by_label[design.scenarios[scenario].label].insert(scenario);
  by_label.erase("");
  for (const auto& [label, scenarios] : by_label)
    text +=
        fmt::format(" The results name the data{} “{}”.", in_scenarios(design, scenarios), as_text(label));
  std::vector<std::string> targets;
  targets.reserve(design.target_mcse.size());
  for (const auto& [metric, error] : design.target_mcse)
    targets.push_back(fmt::format("{} for {}", error, as_code(metric)));
  if (!targets.empty()) {
    text +=
        fmt::format(" Data sets were added, up to {}, until the Monte Carlo standard errors were within {}.",
                    design.repetitions, in_series(targets));
  }
  if (design.paired) text += " The scenarios shared their random numbers.";
  paragraphs.push_back(text);
  return paragraphs;
}

Paragraphs estimands_text(const Design& design, const StudySummary& summary) {
  std::map<bool, std::set<int>> static_by_mean;
  for (std::size_t i = 0; i < design.rows.size(); ++i) {
    if (summary.rows[i].static_truth)
      static_by_mean[to_text(row_value(design, design.rows[i], "over_time")) == "mean"].insert(
          design.rows[i].scenario);
  }
  std::string text =
      "The estimand was the set of true edges, which are those whose weight is not 0. A method gave a score "
      "to each "
      "triple of a target node, another node and a time.";
  for (const auto& [by_mean, scenarios] : static_by_mean) {
    text +=
        fmt::format(" The truth had no times{}, so each pair was ranked once, by {}.",
                    in_scenarios(design, scenarios), by_mean ? "its mean over time" : "its strongest time");
  }
  for (const auto& [targets, scenarios] : scenarios_by_value(design, "targets")) {
    const bool is_count = targets.find_first_not_of("0123456789") == std::string::npos;
    text += fmt::format(" The targets{} were {}.", in_scenarios(design, scenarios),
                        targets == "all"        ? "all nodes"
                        : targets == "per-type" ? "the first node of each type"
                        : is_count              ? targets + " of the nodes, spread evenly"
                                                : as_code(targets));
  }
  if (const auto limited = scenarios_by_value(design, "candidate_pairs"); limited.contains("regulators"))
    text += fmt::format(" Only the truth's regulators counted as predictors{}.",
                        in_scenarios(design, limited.at("regulators")));
  const auto needs_coefficients = [](const std::string& name) {
    return name == "bias" || name == "coefficient_rmse" || name.ends_with("coverage");
  };
  if (std::ranges::any_of(design.metrics, needs_coefficients))
    text += " A further estimand was each regression coefficient, on the scale of standardised nodes.";
  return {text};
}

std::string tuning_sentence(const Design::Method& method) {
  const std::string name = to_text(find_field(method.fields, "select")->value);
  return fmt::format(
      " This method was tuned with the truth: in each scenario, its {} settings were tried on {} pilot data "
      "sets, which no "
      "result includes, and the one with the best mean {} was run.",
      method.candidates.size(), to_text(find_field(method.fields, "pilots")->value), as_code(name));
}

/// The methods that were told in full, by name.
using ToldMethods = std::vector<std::pair<std::string, std::vector<std::string>>>;

/// A variant of an earlier method, such as an ablation, is told by the sentences that take the place of that
/// one's.
std::string told_once(const std::string& name, const std::vector<std::string>& sentences, ToldMethods& told) {
  constexpr std::size_t fewest_shared = 3;
  for (const auto& [other, theirs] : told) {
    if (theirs.size() != sentences.size() || theirs.front() != sentences.front()) continue;
    std::vector<std::string> own;
    bool is_aligned = true;
    for (std::size_t i = 0; i < sentences.size(); ++i) {
      if (sentences[i] == theirs[i]) continue;
      own.push_back(sentences[i]);
      is_aligned = is_aligned && sentences[i].substr(0, 8) == theirs[i].substr(0, 8);
    }
    if (!is_aligned || own.size() + fewest_shared > sentences.size()) continue;
    return own.empty()
               ? fmt::format("The settings were those of {}.", as_name(other))
               : fmt::format("As {}, except for the following. {}", as_name(other), fmt::join(own, " "));
  }
  told.emplace_back(name, sentences);
  return fmt::format("{}", fmt::join(sentences, " "));
}

/// The settings of one name that run in the same scenarios.
std::string method_paragraph(const Design& design, const std::vector<const Design::Method*>& settings,
                             const std::set<int>& scenarios, ToldMethods& told) {
  std::vector<Described> all;
  for (const Design::Method* method : settings) {
    if (method->candidates.empty()) all.push_back(described_method(method->fields));
    for (const Design::Method& candidate : method->candidates)
      all.push_back(described_method(candidate.fields));
  }
  const Design::Method& first = *settings.front();
  const std::string name = (first.label.empty() ? first.name : first.label) + in_scenarios(design, scenarios);
  std::string text = as_name(name + ".") + " " + told_once(name, joint_sentences(all), told);
  if (!first.candidates.empty()) return text + tuning_sentence(first);
  return settings.size() == 1
             ? text
             : fmt::format("{} Each of these {} settings is reported.", text, settings.size());
}

Paragraphs method_paragraphs(const Design& design) {
  std::vector<std::set<int>> scenarios(design.methods.size());
  for (const Design::Row& row : design.rows) scenarios[row.method].insert(row.scenario);
  Paragraphs paragraphs;
  ToldMethods told;
  std::vector<const Design::Method*> settings;
  for (std::size_t i = 0; i < design.methods.size(); ++i) {
    settings.push_back(&design.methods[i]);
    if (i + 1 < design.methods.size() && design.methods[i + 1].name == design.methods[i].name &&
        scenarios[i + 1] == scenarios[i])
      continue;
    paragraphs.push_back(method_paragraph(design, settings, scenarios[i], told));
    settings.clear();
  }
  const auto is_built_in = [](const Design::Method& method) {
    return to_text(find_field(method.fields, "kind")->value) != "command";
  };
  if (std::ranges::any_of(design.methods, is_built_in))
    paragraphs.insert(
        paragraphs.begin(),
        "Unless stated otherwise, tvnet's own methods standardised each node over all samples.");
  return paragraphs;
}

Paragraphs measures_text(const Design& design, const StudySummary& summary) {
  const FieldList rates{{"max_fpr", design.max_fpr.value_or(default_max_fpr)}};
  std::string text = "The measures were computed for each data set, from the scores of all targets together.";
  bool has_calls = false;
  bool has_gaps = false;
  for (std::size_t i = 0; i < design.metrics.size(); ++i) {
    const Metric* metric = find_metric(design.metrics[i]);
    const auto has_value = [&](const RowSummary& row) { return row.measures[i].count > 0; };
    if (std::ranges::none_of(summary.rows, has_value)) continue;
    if (const Design::OwnMetric* own = find_own_metric(design, design.metrics[i])) {
      text +=
          fmt::format(" {} was computed by the {} {}, and is better when {}.", as_code(design.metrics[i]),
                      outside_noun(own->code), as_code(own->code), own->lower_is_better ? "lower" : "higher");
    }
    if (metric == nullptr) continue;
    text += fmt::format(" {} ({}) is {}.", metric->label, as_code(metric->name),
                        filled_sentence(metric->meaning, {&rates}));
    has_calls = has_calls || metric->needs_probabilities;
    has_gaps = has_gaps || std::ranges::any_of(summary.rows, [&](const RowSummary& row) {
                 return has_value(row) && row.measures[i].count < row.scored;
               });
  }
  if (has_calls) {
    std::vector<std::string> stated;
    for (int method = 0; method < std::ssize(design.methods); ++method) {
      if (std::string rate = to_text(stated_rate(design, method)); std::ranges::count(stated, rate) == 0)
        stated.push_back(std::move(rate));
    }
    text += fmt::format(
        " A call names a pair as an edge at one time. A sparse method's calls are the pairs that it selects "
        "in either "
        "direction, and a method with probabilities calls at an estimated false discovery rate of {}.",
        in_series(stated, "or") + (stated.size() > 1 ? ", each from the same fit" : ""));
  }
  std::string means =
      "Each result is a mean over data sets, with its Monte Carlo standard error. Its 95% interval is "
      "Student's, widened for "
      "skew and for values that are too rare to have occurred.";
  if (design.methods.size() > 1) means += " Differences between methods are paired by data set.";
  if (has_gaps) means += " A data set on which a measure is not defined is left out of its mean.";
  return {text, means};
}

Paragraphs computation_text(const Store& store, const Design& design, const StudySummary& summary) {
  std::set<std::string> versions;
  for (const RunRecord& run : store.runs()) versions.insert(as_text(run.version));
  if (versions.empty()) versions.insert(program_version());
  std::string text =
      fmt::format("The study was run with tvnet {}, and all random streams were derived from the seed {}.",
                  in_series({versions.begin(), versions.end()}), design.seed);
  std::map<std::string, int> failed;
  for (std::size_t i = 0; i < design.rows.size(); ++i)
    failed[design.methods[design.rows[i].method].name] += summary.rows[i].failed;
  std::vector<std::string> failures;
  for (const std::string& name : distinct_method_names(design)) {
    if (failed[name] > 0) failures.push_back(fmt::format("{} of {}", failed[name], as_code(name)));
  }
  const std::int64_t ended = summary.scored + summary.failed;
  text += failures.empty() ? fmt::format(" Of {}, none failed.", count_of(ended, "fit"))
                           : fmt::format(" Of {}, {} failed ({}), and no mean includes a failed fit.",
                                         count_of(ended, "fit"), summary.failed, in_series(failures));
  if (summary.partial())
    text += fmt::format(" The study is not finished: {} were planned.", count_of(summary.planned, "fit"));
  return {text};
}

}  // namespace

void write_methods_text(const Store& store, const Design& design, const StudySummary& summary) {
  if (design.rows.empty()) {
    for (const char* name : {"methods.md", "methods.tex"}) std::filesystem::remove(store.folder() / name);
    return;
  }
  std::vector<ProseSection> sections{{"Aims", aims_text(design)},
                                     {"Data-generating mechanisms", data_text(design)},
                                     {"Estimands", estimands_text(design, summary)},
                                     {"Methods", method_paragraphs(design)},
                                     {"Performance measures", measures_text(design, summary)},
                                     {"Computation", computation_text(store, design, summary)}};
  sections.push_back({"References", references_of(sections)});
  const std::string& title = design.title.empty() ? design.name : design.title;
  write_file(store.folder() / "methods.md", markdown_prose(title, sections));
  write_file(store.folder() / "methods.tex", latex_prose(title, sections));
}

}  // namespace tvnet
