#include "experiments/io/grouping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "experiments/io/time_labels.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

struct CellGroup {
  std::string label;
  double time = 0;
  std::vector<int> cells;
};

CellsByLabel collect_labels(const CellTimes& times, const InputOptions& options, RawData& data) {
  CellsByLabel cells;
  std::vector<std::string> timeless;
  for (std::size_t cell = 0; cell < times.size(); ++cell) {
    if (!times[cell]) continue;
    const std::string& time = *times[cell];
    const bool listed = std::ranges::find(options.order, time) != options.order.end();
    std::string label = canonical_label(time);
    if (!listed && ((parse_number(time) && !is_number(time)) || label == missing_integer)) {
      timeless.push_back(data.cells[cell]);
    } else {
      cells[std::move(label)].push_back(static_cast<int>(cell));
    }
  }
  if (cells.empty()) {
    throw InputError(fmt::format("no cell is left with a time: column {} is missing or infinite for {}",
                                 cite(options.time), count_of(timeless.size(), "cell")));
  }
  warn_of(data.warnings, "Left out", timeless, "cell", "with a missing or infinite time");
  return cells;
}

/// The labels that cells have, in the order of the file's categories.
std::vector<std::string> stored_order(const CellsByLabel& cells, const InputOptions& options, RawData& data) {
  std::vector<std::string> order;
  std::set<std::string> seen;
  for (const std::string& category : data.time_order) {
    const std::string label = canonical_label(category);
    if (cells.contains(label) && seen.insert(label).second) order.push_back(label);
  }
  if (times_of_labels(order) && !rising_times(order)) {
    data.warnings.push_back(
        fmt::format("Kept the order that the file stores for column {} ({}), though the numbers in it do not "
                    "rise; for another, use <<order>>.",
                    cite(options.time), cite_some(order, 12)));
  }
  return order;
}

std::vector<CellGroup> in_given_order(CellsByLabel cells, const std::vector<std::string>& labels,
                                      const InputOptions& options, RawData& data) {
  const std::vector<std::string> present = labels_of(cells);
  const std::string_view flag = options.tree.empty() ? "<<order>>" : "<<tree>>";
  std::vector<std::string> order;
  std::vector<CellGroup> groups;
  for (const std::string& given : labels) {
    const std::string label = canonical_label(given);
    if (!cells.contains(label) && std::ranges::find(order, label) != order.end())
      throw InputError(fmt::format("{} has {} twice", flag, cite(given)));
    auto members = cells.extract(label);
    if (!members) {
      const bool may_be_header =
          order.empty() && !options.tree.empty() && options.tree.find('>') == std::string::npos;
      throw InputError(
          fmt::format("{} has {}, but no cell has that label in column {} (it has {}){}{}", flag, cite(given),
                      cite(options.time), cite_some(present, 12),
                      may_be_header ? "; if it is a header, name the columns parent and child" : "",
                      did_you_mean(label, present)));
    }
    order.push_back(label);
    groups.push_back({label, static_cast<double>(order.size()), std::move(members.mapped())});
  }
  if (const auto times = rising_times(order)) {
    for (std::size_t group = 0; group < groups.size(); ++group) groups[group].time = (*times)[group];
  }
  if (!cells.empty()) {
    std::size_t others = 0;
    for (const auto& [label, members] : cells) others += members.size();
    data.warnings.push_back(fmt::format("Left out {} with a label that is not in {}: {}.",
                                        count_of(others, "cell"), flag, cite_some(labels_of(cells), 12)));
  }
  return groups;
}

std::vector<CellGroup> in_time_order(const CellsByLabel& cells, const InputOptions& options, RawData& data) {
  std::vector<std::string> labels = labels_of(cells);
  const auto times =
      labels.size() == 1 && !times_of_labels(labels) ? std::vector{1.0} : times_of_labels(labels);
  if (!times) {
    std::stable_partition(labels.begin(), labels.end(),
                          [](const std::string& label) { return !is_number(label); });
    throw InputError(fmt::format(
        "column {} has labels that are not times on one scale ({}); {}", cite(options.time),
        cite_some(labels, 12),
        options.bins ? "<<bins>> needs numbers" : "list them from first to last with <<order A,B,C>>"));
  }
  std::map<double, CellGroup> by_time;
  for (std::size_t position = 0; position < labels.size(); ++position) {
    const std::string& label = labels[position];
    const double time = (*times)[position];
    const auto [place, added] = by_time.try_emplace(time, CellGroup{label, time, {}});
    CellGroup& group = place->second;
    group.cells.insert(group.cells.end(), cells.at(label).begin(), cells.at(label).end());
    if (!added)
      data.warnings.push_back(fmt::format("Took {} as the same time as {}.", cite(label), cite(group.label)));
  }
  std::vector<CellGroup> groups;
  groups.reserve(by_time.size());
  for (auto& [time, group] : by_time) groups.push_back(std::move(group));
  return groups;
}

/// Cells with one time stay together, in the bin that their middle rank falls in.
std::vector<CellGroup> in_bins(const std::vector<CellGroup>& points, std::size_t bins, RawData& data) {
  std::size_t cells = 0;
  for (const CellGroup& point : points) cells += point.cells.size();
  if (cells == 0) return {};
  std::vector<CellGroup> groups(bins);
  std::size_t before = 0;
  for (const CellGroup& point : points) {
    const std::size_t size = point.cells.size();
    CellGroup& bin = groups[(2 * before + size) * bins / (2 * cells)];
    bin.cells.insert(bin.cells.end(), point.cells.begin(), point.cells.end());
    const double share = static_cast<double>(size) / static_cast<double>(bin.cells.size());
    const double mean = (1 - share) * bin.time + share * point.time;
    bin.time = share == 1 ? point.time : std::clamp(mean, bin.time, point.time);
    before += size;
  }
  std::erase_if(groups, [](const CellGroup& bin) { return bin.cells.empty(); });
  for (std::size_t bin = 0; bin < groups.size(); ++bin) groups[bin].label = std::to_string(bin + 1);
  if (groups.size() < bins) {
    data.warnings.push_back(fmt::format("Made {} and not {}, as cells that share a time stay together.",
                                        count_of(groups.size(), "bin"), bins));
  }
  return groups;
}

}  // namespace

std::string canonical_label(std::string_view text) {
  text = trim_blanks(text);
  return is_number(text) ? fmt::format("{}", *parse_number(text) + 0.0) : std::string(text);
}

std::vector<std::string> labels_of(const CellsByLabel& cells) {
  std::vector<std::string> labels;
  for (const auto& [label, members] : cells) labels.push_back(label);
  return labels;
}

std::vector<std::string> rejoin_labels(const std::vector<std::string>& pieces, const CellsByLabel& cells) {
  const auto is_label = [&](const std::string& piece) { return cells.contains(canonical_label(piece)); };
  if (std::ranges::all_of(pieces, is_label) && all_differ(pieces)) return pieces;
  const auto bare = [](std::string text) {
    std::erase_if(text, [](char c) { return c == ' ' || c == '"' || c == '\\'; });
    return text;
  };
  std::map<std::string, std::string> by_bare_form;
  for (const auto& [label, members] : cells) by_bare_form.emplace(bare(label), label);
  std::vector<std::string> labels;
  for (std::size_t first = 0; first < pieces.size();) {
    labels.push_back(pieces[first]);
    std::size_t next = first + 1;
    std::string joined;
    for (std::size_t last = first; last < pieces.size(); ++last) {
      joined += (last > first ? "," : "") + bare(pieces[last]);
      const auto label = by_bare_form.find(joined);
      if (label == by_bare_form.end() || (last == first && is_label(pieces[first]))) continue;
      labels.back() = label->second;
      next = last + 1;
    }
    first = next;
  }
  return labels;
}

std::vector<int> Grouping::sorted_cells() const {
  std::vector<int> cells = first_numbers(static_cast<int>(group_of_cell.size()));
  std::erase_if(cells, [&](int cell) { return group_of_cell[cell] < 0; });
  std::ranges::stable_sort(cells, {}, [&](int cell) { return group_of_cell[cell]; });
  return cells;
}

std::vector<int> unless_a_chain(std::vector<int> parents) {
  for (int t = 0; t < std::ssize(parents); ++t) {
    if (parents[t] != t - 1) return parents;
  }
  return {};
}

Grouping group_cells(const CellTimes& times, const InputOptions& options, RawData& data) {
  CellsByLabel cells = collect_labels(times, options, data);
  const std::vector<std::string> order = options.order.empty() && !options.bins
                                             ? stored_order(cells, options, data)
                                             : rejoin_labels(options.order, cells);
  std::vector<CellGroup> groups = order.empty() ? in_time_order(cells, options, data)
                                                : in_given_order(std::move(cells), order, options, data);
  if (options.bins) groups = in_bins(groups, *options.bins, data);
  if (std::ssize(groups) > max_time_groups) {
    throw InputError(
        fmt::format("column {} has {} different times, and at most {} groups are allowed; cut a continuous "
                    "time into groups with <<bins N>>",
                    cite(options.time), groups.size(), max_time_groups));
  }

  Grouping grouping;
  grouping.group_of_cell.assign(times.size(), -1);
  std::vector<std::string> lonely;
  for (const CellGroup& group : groups) {
    for (const int cell : group.cells) grouping.group_of_cell[cell] = grouping.groups.count();
    grouping.groups.sizes.push_back(static_cast<int>(group.cells.size()));
    grouping.groups.times.push_back(group.time);
    grouping.labels.push_back(group.label);
    if (group.cells.size() == 1) lonely.push_back(group.label);
  }
  grouping.times_are_ranks = !order.empty() && !rising_times(grouping.labels);
  warn_of(data.warnings, "Found", lonely, "time group",
          "of a single cell (for a continuous time, use <<bins>>)");
  return grouping;
}

}  // namespace tvnet
