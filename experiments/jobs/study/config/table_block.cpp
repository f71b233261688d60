#include "experiments/jobs/study/config/table_block.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/report/figures/gnuplot.hpp"
#include "experiments/jobs/study/config/metric_names.hpp"
#include "experiments/jobs/study/config/result_figure.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// Some file systems ignore letter case.
std::string read_table_name(const Section& block, const Design& design) {
  std::string name = figure_file_name(block.text("name", "table"));
  const auto is_same = [&](std::string_view other) { return fold_case(other) == fold_case(name); };
  if (std::ranges::any_of(own_table_names, is_same))
    block.refuse("name", fmt::format("every study writes a table \"{}\"; give this one another name", name));
  if (std::ranges::any_of(design.tables, is_same, &Design::Table::name))
    block.refuse("name",
                 fmt::format("a second table is named \"{}\"; give each [[table]] its own name", name));
  return name;
}

}  // namespace

void read_table_blocks(const Section& top, Design& design) {
  for (const Section& block : top.blocks("table")) {
    block.allow({"name", "where", "metrics", "digits"});
    if (design.rows.empty()) block.refuse("", "a [[table]] needs a [[method]]");
    Design::Table table{.name = read_table_name(block, design), .where = read_shown_rows(block, design)};
    if (block.find("metrics") != nullptr) {
      for (const Value& name : block.axis({.key = "metrics",
                               .type = ParameterType::text,
                               .words = measure_choices(design, block.find("metrics"))})) {
        table.metrics.push_back(to_text(name));
        report_metric(table.metrics.back(), design);
      }
    }
    const Value digits = block.value({.key = "digits", .type = ParameterType::integer, .min = 0, .max = 10});
    if (const auto* number = std::get_if<double>(&digits)) table.digits = static_cast<int>(*number);
    design.tables.push_back(std::move(table));
  }
}

}  // namespace tvnet
