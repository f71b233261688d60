#include "analysis/report/study/study_panels.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

namespace tvnet {
namespace {

constexpr std::size_t most_curves_in_a_panel = 10;
constexpr std::size_t curves_in_a_split_panel = 7;
/// So many curves of other methods are repeated in each panel of a grid, to compare it with.
constexpr std::size_t most_repeated_curves = 3;

/// Positions of scenarios or method settings, in bundles.
using Bundles = std::vector<std::vector<int>>;

/// Those with the same `identity` together, in the order in which they first come.
template <typename Identity>
Bundles bundled(const std::vector<int>& items, const Identity& identity) {
  std::map<std::string, std::size_t> places;
  Bundles bundles;
  for (const int item : items) {
    const auto [place, is_new] = places.emplace(identity(item), bundles.size());
    if (is_new) bundles.emplace_back();
    bundles[place->second].push_back(item);
  }
  return bundles;
}

/// How many bundles pass before a second of the keys changes.
template <typename Entry>
std::size_t first_run(const Bundles& bundles, const std::vector<Entry>& entries, const Keys& keys) {
  std::set<std::string> changed;
  for (std::size_t i = 1; i < bundles.size(); ++i) {
    for (const std::string& key : keys) {
      if (entry_value(entries[bundles[i][0]].parameters, key) !=
          entry_value(entries[bundles[0][0]].parameters, key))
        changed.insert(key);
    }
    if (changed.size() > 1) return i;
  }
  return bundles.size();
}

int columns_for(std::size_t run, std::size_t panels) {
  if (run < 2 || run > 4 || panels % run != 0 || panels == run) return 0;
  return run == 2 && panels > 8 ? 4 : static_cast<int>(run);
}

class MethodGrouper {
 public:
  MethodGrouper(const StudyGrid& grid, std::string along, const std::vector<int>& methods)
      : grid_(&grid), along_(std::move(along)) {
    const Bundles names = bundled(methods, [&](int it) { return grid.report->methods[it].name; });
    const auto is_large_grid = [&](const std::vector<int>& settings) {
      return curves(settings).size() > curves_in_a_split_panel && !keys_between_panels(settings[0]).empty();
    };
    if (curves(methods).size() <= most_curves_in_a_panel && std::ranges::none_of(names, is_large_grid)) {
      add(methods, groups.emplace_back());
      return;
    }
    Bundles small;
    std::vector<int> others;
    for (const std::vector<int>& settings : names) {
      if (curves(settings).size() > curves_in_a_split_panel) {
        spread(settings);
      } else {
        small.push_back(settings);
        others.insert(others.end(), settings.begin(), settings.end());
      }
    }
    if (curves(others).size() <= most_repeated_curves) {
      for (MethodGroup& group : groups) add(others, group);
    } else {
      pack(small);
    }
  }

  std::vector<MethodGroup> groups;
  /// How many groups make a row of a grid; 0 if they are no grid.
  std::size_t run = 0;

 private:
  /// What its label leaves out, beside `shared`. Among numbers, a word such as "auto" is not on the axis.
  [[nodiscard]] Keys unsaid(int method, Keys shared = {}) const {
    const StudyLabels& labels = grid_->labels;
    const Value& value = entry_value(grid_->report->methods[method].parameters, along_);
    if (std::ranges::count(labels.method_keys(method), along_) > 0 &&
        (std::holds_alternative<double>(value) || labels.numbers(method, along_) < 2))
      shared.push_back(along_);
    return shared;
  }

  [[nodiscard]] Bundles curves(const std::vector<int>& methods) const {
    return bundled(methods, [&](int method) { return grid_->labels.method(method, unsaid(method)); });
  }

  void add(const std::vector<int>& methods, MethodGroup& group, const Keys& shared = {}) const {
    for (const int method : methods) {
      group.methods.push_back(method);
      group.looks.push_back(grid_->labels.series(method, unsaid(method, shared)));
    }
  }

  /// The parameter with the most numbers varies within a panel, and the others between panels.
  [[nodiscard]] Keys keys_between_panels(int method) const {
    Keys keys = grid_->labels.method_keys(method);
    std::erase(keys, along_);
    if (std::erase(keys, grid_->labels.shaded_key(method, {along_})) == 0 && !keys.empty()) keys.pop_back();
    return keys;
  }

  void spread(const std::vector<int>& settings) {
    const Keys shared = keys_between_panels(settings[0]);
    const auto title = [&](int method) {
      return settings_text(grid_->report->methods[method].parameters, shared);
    };
    const Bundles parts = bundled(settings, title);
    if (groups.empty()) run = first_run(parts, grid_->report->methods, shared);
    for (const std::vector<int>& part : parts) {
      const Bundles all = curves(part);
      for (std::span rest(all); !rest.empty();) {
        const std::size_t count = rest.size() / ((rest.size() - 1) / curves_in_a_split_panel + 1);
        MethodGroup& group = groups.emplace_back(MethodGroup{title(part[0])});
        for (std::size_t i = 0; i < count; ++i) {
          const std::size_t first = group.looks.size();
          add(rest[i], group, shared);
          if (all.size() == count) continue;
          // Neighbours among so many values would look alike.
          for (Series& look : std::span(group.looks).subspan(first)) {
            look.shade = ordered_shade(static_cast<std::ptrdiff_t>(i), static_cast<std::ptrdiff_t>(count));
            look.variant = static_cast<int>(i);
          }
        }
        rest = rest.subspan(count);
      }
    }
  }

  /// The settings of one name stay together.
  void pack(const Bundles& names) {
    std::size_t filled = curves_in_a_split_panel;
    for (const std::vector<int>& settings : names) {
      const std::size_t count = curves(settings).size();
      if (filled + count > curves_in_a_split_panel) {
        groups.emplace_back();
        filled = 0;
      }
      filled += count;
      add(settings, groups.back());
    }
  }

  const StudyGrid* grid_;
  std::string along_;
};

Bundles differing_only_in(const StudyGrid& grid, const std::string& key) {
  return bundled(grid.scenarios,
                 [&](int scenario) { return grid.labels.scenario_settings(scenario, {key}); });
}

bool is_alone(const std::vector<int>& bundle) { return bundle.size() < 2; }

Bundles scenario_bundles(const StudyGrid& grid, const std::string& along) {
  if (along == "scenario") return {grid.scenarios};
  if (std::ranges::count(grid.labels.scenario_keys(), along) == 0)
    return bundled(grid.scenarios, [](int scenario) { return std::to_string(scenario); });
  Bundles bundles = differing_only_in(grid, along);
  if (!std::ranges::all_of(bundles, is_alone)) {
    std::erase_if(bundles, is_alone);
    return bundles;
  }
  // Other parameters change with this one, as the edges do with the nodes.
  const auto value = [&](int scenario) {
    return to_text(entry_value(grid.report->scenarios[scenario].parameters, along));
  };
  return bundled(grid.scenarios, value).size() == grid.scenarios.size() ? Bundles{grid.scenarios} : bundles;
}

std::vector<int> methods_with(const StudyGrid& grid, const std::string& metric) {
  std::vector<int> methods = grid.methods;
  std::erase_if(methods, [&](int method) {
    return !metric.empty() && std::ranges::none_of(grid.scenarios, [&](int scenario) {
      const StudyReport::Row* row = grid.row(scenario, method);
      return row != nullptr && !std::isnan(row_metric(*row, metric).mean);
    });
  });
  return methods;
}

}  // namespace

PanelPlan plan_panels(const StudyGrid& grid, const std::string& along, const std::string& metric) {
  const MethodGrouper grouper(grid, along, methods_with(grid, metric));
  const Bundles bundles = scenario_bundles(grid, along);
  PanelPlan plan;
  for (const std::vector<int>& scenarios : bundles) {
    const std::string title = along == "scenario" ? "" : grid.labels.shared_title(scenarios, {along});
    for (const MethodGroup& group : grouper.groups)
      plan.panels.push_back({joined_labels(group.title, title), scenarios, group});
  }
  Keys others = grid.labels.scenario_keys();
  std::erase(others, along);
  const std::size_t groups = grouper.groups.size();
  const std::size_t run = groups == 1       ? first_run(bundles, grid.report->scenarios, others)
                          : grouper.run > 1 ? grouper.run
                                            : groups;
  plan.columns = grid.labels.varies_one_factor() && groups == 1 ? 0 : columns_for(run, plan.panels.size());
  return plan;
}

bool varies_alone(const StudyGrid& grid, const std::string& key) {
  return !std::ranges::all_of(differing_only_in(grid, key), is_alone);
}

Figure fill_panels(const StudyGrid& grid, const PanelPlan& plan, const AddRow& add) {
  Figure figure{.columns = plan.columns};
  for (const auto& [title, scenarios, group] : plan.panels) {
    Panel& panel = figure.panels.emplace_back(Panel{.title = title});
    for (const int scenario : scenarios) {
      for (std::size_t i = 0; i < group.methods.size(); ++i) {
        if (const StudyReport::Row* row = grid.row(scenario, group.methods[i])) add(panel, group, i, *row);
      }
    }
  }
  return figure;
}

Axis method_axis(const StudyGrid& grid, const MethodGroup& group) {
  const std::vector<int>& methods = group.methods;
  Axis axis{.min = 0.4, .max = static_cast<double>(methods.size()) + 0.6};
  const auto name = [&](int method) { return grid.report->methods[method].name; };
  for (auto first = methods.begin(); first != methods.end();) {
    const auto end =
        std::find_if(first, methods.end(), [&](int method) { return name(method) != name(*first); });
    axis.ticks.push_back(
        {static_cast<double>((first - methods.begin()) + (end - methods.begin()) + 1) / 2, name(*first)});
    first = end;
  }
  return axis;
}

}  // namespace tvnet
