#include <fmt/format.h>

#include <algorithm>

#include "experiments/jobs/study/config/blocks.hpp"
#include "experiments/jobs/study/config/command_keys.hpp"
#include "experiments/jobs/study/config/selection.hpp"
#include "experiments/jobs/study/external/command_metric.hpp"
#include "model/base/text.hpp"

namespace tvnet {

void read_own_metrics(const Section& top, Experiment& experiment) {
  constexpr std::size_t most_metrics = 50;
  std::vector<Design::OwnMetric>& known = experiment.design.own_metrics;
  for (const Section& block : top.blocks("metric")) {
    const Parameter timeout = timeout_parameter();
    block.allow({"name", "command", "function", "better"}, {&timeout, 1});
    block.require("name");
    const std::string name = block.text("name");
    check_column_name(block, "name", "metric", name, {"ess", "chosen", "data_file", "stated_fdr"});
    if (std::ranges::count(known, name, &Design::OwnMetric::name) > 0)
      block.refuse("name", fmt::format("a second metric is named {}", cite(name)));
    if (known.size() == most_metrics)
      block.refuse("name", fmt::format("a study may have {} metrics of its own at most", most_metrics));
    OutsideCommand command =
        read_outside(block, metric_files, std::get<double>(block.value(timeout)), {}, experiment);
    command.has_stable_seed = true;
    known.push_back({command.code_into(Key().with("metric", name)).hex(), name, outside_text(block),
                     block.choice("better", {"higher", "lower"}) == "lower"});
    experiment.metrics.emplace(name, std::move(command));
  }
}

void check_own_metric_names(const Section& top, const Design& design) {
  const std::vector<std::string> keys = filter_keys(design);
  for (const Section& block : top.blocks("metric")) {
    if (std::ranges::count(keys, block.text("name")) == 0) continue;
    block.refuse("name",
                 fmt::format("the metric {} needs another name: a parameter of the study has that one",
                             cite(block.text("name"))));
  }
}

}  // namespace tvnet
