#include "analysis/report/study/study_findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "analysis/report/study/study_labels.hpp"

namespace tvnet {
namespace {

constexpr const char* headline_metric = "ap";
constexpr std::size_t most_single_findings = 4;

/// A scenario's best row, and the best of another name, if any.
struct Contest {
  const StudyReport::Row* first = nullptr;
  const StudyReport::Row* second = nullptr;
  StudyReport::Metric lead{};

  [[nodiscard]] bool is_clear() const { return lead.interval.lower > 0; }
};

std::map<int, Contest> scenario_contests(const StudyReport& report) {
  const auto score = [](const StudyReport::Row& row) { return row_metric(row, headline_metric).mean; };
  std::map<int, Contest> contests;
  for (const auto& row : report.rows) {
    if (std::isnan(score(row))) continue;
    const StudyReport::Row*& first = contests[row.scenario].first;
    if (first == nullptr || score(row) > score(*first)) first = &row;
  }
  for (const auto& row : report.rows) {
    if (std::isnan(score(row))) continue;
    Contest& contest = contests[row.scenario];
    if (report.methods[row.method].name == report.methods[contest.first->method].name) continue;
    if (contest.second == nullptr || score(row) > score(*contest.second)) contest.second = &row;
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
  const std::string where = labels.scenario(scenario);
  std::string text = fmt::format(
      "{}“{}” has the highest average precision, {}.", where.empty() ? "" : "With " + where + ", ",
      labels.method(contest.first->method), mean_and_error(row_metric(*contest.first, headline_metric)));
  if (std::isnan(contest.lead.mean)) return text;
  return fmt::format("{} It leads “{}” by {}{}.", text, labels.method(contest.second->method),
                     mean_and_error(contest.lead), contest.is_clear() ? "" : ", which may be chance");
}

std::vector<std::string> tally_sentences(const StudyReport& report, const std::map<int, Contest>& contests) {
  std::map<std::string, std::vector<const Contest*>> by_name;
  for (const auto& [scenario, contest] : contests)
    by_name[report.methods[contest.first->method].name].push_back(&contest);
  std::vector<std::pair<std::string, std::vector<const Contest*>>> wins(by_name.begin(), by_name.end());
  std::ranges::stable_sort(wins, std::greater(), [](const auto& entry) { return entry.second.size(); });
  wins.resize(std::min(wins.size(), most_single_findings));
  std::vector<std::string> sentences;
  for (const auto& [name, won] : wins) {
    const bool has_rival = std::ranges::any_of(won, [](const Contest* it) { return it->second != nullptr; });
    const auto [low, high] = std::ranges::minmax(
        won, {}, [](const Contest* it) { return row_metric(*it->first, headline_metric).mean; });
    sentences.push_back(fmt::format(
        "In {} of {} scenarios, “{}” has the highest average precision: {:.3f}{}.{}", won.size(),
        contests.size(), name, row_metric(*low->first, headline_metric).mean,
        won.size() > 1 ? fmt::format(" to {:.3f}", row_metric(*high->first, headline_metric).mean) : "",
        has_rival ? fmt::format(" The 95% interval of its lead is above 0 in {} of them.",
                                std::ranges::count_if(won, &Contest::is_clear))
                  : ""));
  }
  return sentences;
}

}  // namespace

std::vector<std::string> study_findings(const StudyReport& report) {
  const std::map<int, Contest> contests = scenario_contests(report);
  std::vector<std::string> sentences;
  if (contests.size() > most_single_findings) {
    sentences = tally_sentences(report, contests);
  } else {
    const StudyLabels labels(report);
    for (const auto& [scenario, contest] : contests)
      sentences.push_back(contest_sentence(labels, scenario, contest));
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

}  // namespace tvnet
