#include "analysis/report/study/study_findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include <tuple>
#include "analysis/report/study/study_labels.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr const char* headline_metric = "ap";
constexpr std::size_t most_single_findings = 4;

/// A scenario's best row, and its runner-up, if any.
struct Contest {
  const StudyReport::Row* first = nullptr;
  const StudyReport::Row* second = nullptr;
  StudyReport::Metric lead{};
  /// The settings of the first one's name in this scenario.
  int settings = 0;

  [[nodiscard]] bool is_clear() const { return lead.interval.lower > 0; }
};

std::map<int, Contest> scenario_contests(const StudyReport& report) {
  // A ranking is the same at every rate.
  const auto competes = [&](const StudyReport::Row& row) {
    return !std::isnan(row_metric(row, headline_metric).mean) &&
           report.methods[row.method].rate == report.methods.front().rate;
  };
  const auto standing = [](const StudyReport::Row& row) {
    const StudyReport::Metric metric = row_metric(row, headline_metric);
    return std::tuple(-metric.beaten_by, metric.count, metric.mean);
  };
  std::map<int, Contest> contests;
  for (const auto& row : report.rows) {
    if (!competes(row)) continue;
    const StudyReport::Row*& first = contests[row.scenario].first;
    if (first == nullptr || standing(row) > standing(*first)) first = &row;
  }
  for (const auto& row : report.rows) {
    if (!competes(row)) continue;
    Contest& contest = contests[row.scenario];
    const auto is_other = [&](const StudyReport::Row& it) {
      return report.methods[it.method].name != report.methods[contest.first->method].name;
    };
    const auto claim = [&](const StudyReport::Row& it) { return std::pair(is_other(it), standing(it)); };
    contest.settings += is_other(row) ? 0 : 1;
    if (&row != contest.first && (contest.second == nullptr || claim(row) > claim(*contest.second)))
      contest.second = &row;
  }
  for (const auto& pair : report.comparisons) {
    const auto found = contests.find(pair.scenario);
    if (pair.difference.name != headline_metric || found == contests.end() || found->second.second == nullptr)
      continue;
    Contest& contest = found->second;
    if (std::minmax(pair.method, pair.other) != std::minmax(contest.first->method, contest.second->method))
      continue;
    contest.lead = pair.other == contest.first->method ? pair.difference.reversed() : pair.difference;
  }
  return contests;
}

std::string contest_sentence(const StudyLabels& labels, int scenario, const Contest& contest) {
  const std::string where =
      labels.scenario(scenario).empty() ? "" : "With " + labels.scenario(scenario) + ", ";
  const StudyReport::Metric best = row_metric(*contest.first, headline_metric);
  std::string highest = fmt::format("{}“{}” has the highest average precision, {}.", where,
                                    labels.method(contest.first->method), mean_and_error(best));
  if (std::isnan(contest.lead.mean)) return highest;
  const std::string rival = labels.method(contest.second->method);
  const bool all_paired =
      contest.lead.count >= std::max(best.count, row_metric(*contest.second, headline_metric).count);
  const std::string paired =
      all_paired ? "" : fmt::format(" on the {} that both scored", count_of(contest.lead.count, "data set"));
  if (std::abs(contest.lead.mean) < least_spread)
    return fmt::format("{}“{}” and “{}” tie for the highest average precision{}.", where,
                       labels.method(contest.first->method), rival, paired);
  return fmt::format("{} It leads “{}” by {}{}{}.", highest, rival, mean_and_error(contest.lead), paired,
                     contest.is_clear() ? "" : ", which may be chance");
}

/// Of the scenarios that one setting wins.
std::string narrowest_lead_sentences(const StudyLabels& labels, std::vector<const Contest*> won) {
  std::erase_if(won, [](const Contest* it) { return std::isnan(it->lead.mean); });
  if (won.empty()) return {};
  const Contest& closest = *std::ranges::min(won, {}, [](const Contest* it) { return it->lead.mean; });
  const std::string rival = labels.method(closest.second->method);
  const std::string scenario = labels.scenario(closest.first->scenario);
  const std::string lead = fmt::format("leads “{}” by {}{}", rival, mean_and_error(closest.lead),
                                       scenario.empty() ? "" : ", with " + scenario);
  if (won.size() == 1)
    return fmt::format(" It {}.{}", lead, closest.is_clear() ? "" : " That may be chance.");
  return fmt::format(" At its closest it {}. The 95% interval of its lead is above 0 in {} of them.", lead,
                     std::ranges::count_if(won, &Contest::is_clear));
}

std::vector<std::string> tally_sentences(const StudyLabels& labels, const std::map<int, Contest>& contests) {
  std::map<std::string, std::vector<const Contest*>> by_setting;
  for (const auto& [scenario, contest] : contests)
    by_setting[labels.method(contest.first->method)].push_back(&contest);
  std::vector<std::pair<std::string, std::vector<const Contest*>>> wins(by_setting.begin(), by_setting.end());
  std::ranges::stable_sort(wins, std::greater(), [](const auto& entry) { return entry.second.size(); });
  wins.resize(std::min(wins.size(), most_single_findings));
  std::vector<std::string> sentences;
  for (const auto& [name, won] : wins) {
    const auto [low, high] = std::ranges::minmax(
        won, {}, [](const Contest* it) { return row_metric(*it->first, headline_metric).mean; });
    sentences.push_back(fmt::format(
        "In {} of {} scenarios, “{}” has the highest average precision: {:.3f}{}.{}", won.size(),
        contests.size(), name, row_metric(*low->first, headline_metric).mean,
        won.size() > 1 ? fmt::format(" to {:.3f}", row_metric(*high->first, headline_metric).mean) : "",
        narrowest_lead_sentences(labels, won)));
  }
  return sentences;
}

}  // namespace

std::vector<std::string> study_findings(const StudyReport& report) {
  const std::map<int, Contest> contests = scenario_contests(report);
  const StudyLabels labels(report);
  std::vector<std::string> sentences;
  if (contests.size() > most_single_findings) {
    sentences = tally_sentences(labels, contests);
  } else {
    for (const auto& [scenario, contest] : contests)
      sentences.push_back(contest_sentence(labels, scenario, contest));
  }
  if (std::ranges::any_of(contests, [](const auto& entry) { return entry.second.settings > 1; })) {
    sentences.emplace_back(
        "The best setting of a grid was picked on the same repetitions that score it, so its score is "
        "optimistic. The key select tunes on other data.");
  }
  if (report.expectations.empty()) return sentences;
  const auto held =
      std::ranges::count_if(report.expectations, [](const auto& it) { return it.held == true; });
  const auto close = std::ranges::count_if(report.expectations, &StudyReport::Expectation::within_error);
  sentences.push_back(
      fmt::format("Expectations that held: {} of {}.{}", held, report.expectations.size(),
                  close > 0 ? fmt::format(" Verdicts within Monte Carlo error: {}.", close) : ""));
  return sentences;
}

Sheet leaders_sheet(const StudyReport& report) {
  Sheet sheet{
      .name = "leaders",
      .caption =
          "The setting with the highest average precision in each scenario, and its lead on the same data "
          "sets: mean ± Monte Carlo standard error. The runner-up is of another method, if there is one.",
      .group_header = "Scenario",
      .header = {"Best", "Runner-up", "Average precision", "Lead"},
      .text_columns = 2};
  const std::map<int, Contest> contests = scenario_contests(report);
  if (contests.size() <= most_single_findings ||
      std::ranges::all_of(contests, [](const auto& entry) { return entry.second.second == nullptr; }))
    return sheet;
  const StudyLabels labels(report);
  const auto method_cell = [&](const StudyReport::Row* row) {
    if (row == nullptr) return Sheet::Cell{"none"};
    return Sheet::Cell{.text = labels.method(row->method), .unconverged = !row->convergence_warning.empty()};
  };
  for (const auto& [scenario, contest] : contests) {
    sheet.rows.push_back({fmt::format("{}: {}", scenario + 1, labels.scenario(scenario)),
                          {method_cell(contest.first),
                           method_cell(contest.second),
                           {mean_and_error(row_metric(*contest.first, headline_metric))},
                           {mean_and_error(contest.lead)}}});
  }
  return sheet;
}

std::vector<int> leading_methods(const StudyReport& report) {
  std::vector<int> leaders(report.scenarios.size(), -1);
  for (const auto& [scenario, contest] : scenario_contests(report)) leaders[scenario] = contest.first->method;
  return leaders;
}

}  // namespace tvnet
