#include "experiments/jobs/study/check_cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "analysis/report/html/markup.hpp"
#include "analysis/report/tables/sheet.hpp"
#include "model/base/message.hpp"

namespace tvnet {
namespace {

/// A comment on a pull request may have 65,536 characters.
constexpr std::size_t most_markdown_cases = 100;

std::string cases_table(const CheckOutcome& outcome, bool passed) {
  Sheet sheet{.name = "check", .header = {passed ? "Passed" : "Failed", "Found"}, .text_columns = 2};
  std::size_t count = 0;
  for (const CheckCase& it : outcome.cases) {
    if (it.passed == passed && ++count <= most_markdown_cases)
      sheet.rows.push_back({"", {{it.name}, {it.detail}}});
  }
  if (count > most_markdown_cases) sheet.caption = fmt::format("And {} more.", count - most_markdown_cases);
  return count == 0 ? "" : "\n" + markdown_table(sheet);
}

}  // namespace

bool CheckOutcome::passed() const { return std::ranges::all_of(cases, &CheckCase::passed); }

std::string junit_xml(const CheckOutcome& outcome) {
  struct Suite {
    std::string markup;
    int tests = 0;
    int failures = 0;
  };
  std::map<std::string, Suite> suites;
  for (const CheckCase& it : outcome.cases) {
    const std::string name = escape_html(outcome.study + "." + it.group);
    Suite& suite = suites[name];
    ++suite.tests;
    if (!it.passed) ++suite.failures;
    const std::string detail = escape_html(it.detail);
    suite.markup +=
        fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", name, escape_html(it.name),
                    it.passed ? fmt::format("<system-out>{}</system-out>", detail)
                              : fmt::format("<failure message=\"{0}\">{0}</failure>", detail));
  }
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"{}\" tests=\"{}\" failures=\"{}\">\n",
      escape_html(outcome.study), outcome.cases.size(),
      std::ranges::count(outcome.cases, false, &CheckCase::passed));
  for (const auto& [name, suite] : suites) {
    xml +=
        fmt::format("  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\">\n{}  </testsuite>\n",
                    name, suite.tests, suite.failures, suite.markup);
  }
  return xml + "</testsuites>\n";
}

std::string check_markdown(const CheckOutcome& outcome) {
  std::string text = fmt::format("### {}: the check {}\n", escape_markdown(outcome.study),
                                 outcome.passed() ? "passed" : "failed");
  text += cases_table(outcome, false);
  if (!outcome.notes.empty()) text += "\n";
  for (const std::string& note : outcome.notes)
    text += "- " + escape_markdown(spelled(note, Spelling::flags)) + "\n";
  return text + fmt::format("\n<details><summary>{} of {} cases passed</summary>\n{}\n</details>\n",
                            std::ranges::count(outcome.cases, true, &CheckCase::passed), outcome.cases.size(),
                            cases_table(outcome, true));
}

}  // namespace tvnet
