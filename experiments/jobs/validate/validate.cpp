#include "experiments/jobs/validate/validate.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "experiments/engine/drawing/write_figures.hpp"
#include "experiments/engine/files/csv.hpp"
#include "experiments/engine/files/files.hpp"
#include "experiments/engine/runner/terminal.hpp"
#include "experiments/jobs/validate/cases.hpp"
#include "experiments/jobs/validate/sampler_tests.hpp"
#include "experiments/jobs/validate/verdict.hpp"
#include "model/base/context.hpp"
#include "model/base/error.hpp"
#include "model/base/key.hpp"
#include "model/base/parameter.hpp"
#include "model/kernels/instruction_set.hpp"
#include "model/methods/switching/method.hpp"

namespace tvnet {
namespace {

void claim_validation_folder(const std::filesystem::path& folder) {
  make_output_folder(folder);
  if (!std::filesystem::is_empty(folder) && !std::filesystem::exists(folder / "validation.csv")) {
    throw InputError(fmt::format("{} holds other files; name a new folder with <<out>>", folder.string()));
  }
}

std::vector<Verdict> run_sampler_tests(const std::vector<ValidationCase>& cases,
                                       const ValidateOptions& options) {
  std::vector<Verdict> verdicts;
  for (const ValidationCase& setting : cases) {
    verdicts.push_back({setting, "calibration"});
    verdicts.push_back({setting, "joint"});
  }
  Context context(terminal_options(resolve_threads(options.threads)));
  context.for_each(std::ssize(verdicts), "tests", [&](std::int64_t i) {
    Verdict& verdict = verdicts[i];
    const Key key = Key()
                        .with("seed", options.seed.value_or(1))
                        .with(verdict.test)
                        .with(verdict.setting.model.prior, verdict.setting.option);
    const auto test = verdict.test == "joint" ? test_joint_distribution : test_calibration;
    try {
      verdict.results = test(verdict.setting, options.simulations, key);
    } catch (const std::runtime_error& error) {
      verdict.error = error.what();
    }
  });
  judge(verdicts);
  return verdicts;
}

void write_validation_tables(const std::filesystem::path& folder, const std::vector<Verdict>& verdicts) {
  CsvWriter summary(folder / "validation.csv",
                    {"prior", "option", "test", "worst_quantity", "adjusted_p", "verdict"});
  CsvWriter details(folder / "quantities.csv", {"prior", "option", "test", "quantity", "statistic", "p"});
  CsvWriter ranks(folder / "ranks.csv", {"prior", "option", "quantity", "rank", "count"});
  for (const Verdict& verdict : verdicts) {
    const auto row = [&verdict](CsvWriter& table) -> CsvWriter& {
      return table.text(verdict.setting.model.prior).text(verdict.setting.option);
    };
    row(summary)
        .text(verdict.test)
        .text(verdict.worst)
        .number(verdict.adjusted_p, 4)
        .text(verdict.passed() ? "pass" : "fail")
        .end_row();
    for (const QuantityResult& result : verdict.results) {
      row(details)
          .text(verdict.test)
          .text(result.quantity)
          .number(result.statistic, 4)
          .number(result.p_value, 4)
          .end_row();
      for (int rank = 0; rank < std::ssize(result.ranks); ++rank)
        row(ranks).text(result.quantity).integer(rank + 1).integer(result.ranks[rank]).end_row();
    }
  }
  summary.commit();
  details.commit();
  ranks.commit();
}

}  // namespace

bool validate_samplers(const ValidateOptions& options) {
  Settings known(switching_method().parameters);
  for (const std::string& prior : options.priors) known.set("prior", prior);
  std::vector<ValidationCase> cases = validation_cases();
  std::erase_if(cases, [&](const ValidationCase& setting) {
    return (options.plain_only && setting.option != "plain") ||
           (!options.priors.empty() && std::ranges::count(options.priors, setting.model.prior) == 0);
  });
  const std::filesystem::path folder = options.out;
  claim_validation_folder(folder);
  const std::vector<Verdict> verdicts = run_sampler_tests(cases, options);

  fmt::print("{:<12} {:<17} {:<12} {:<15} {:>10}  {}\n", "prior", "option", "test", "worst quantity",
             "adjusted p", "verdict");
  for (const Verdict& verdict : verdicts) {
    fmt::print("{:<12} {:<17} {:<12} {:<15} {:>10.3g}  {}{}\n", verdict.setting.model.prior,
               verdict.setting.option, verdict.test, verdict.worst, verdict.adjusted_p,
               verdict.passed() ? "pass" : "FAIL", verdict.error.empty() ? "" : ": " + verdict.error);
  }
  write_validation_tables(folder, verdicts);
  write_figures(folder / "figures", validation_figures(verdicts));
  const auto passed = std::ranges::count_if(verdicts, &Verdict::passed);
  fmt::print("\n{} of {} tests pass, at {} simulations each on {} kernels. Tables and figures: {}\n", passed,
             verdicts.size(), options.simulations, active_instruction_set(), folder.string());
  return passed == std::ssize(verdicts);
}

}  // namespace tvnet
