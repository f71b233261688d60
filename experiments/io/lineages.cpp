#include "experiments/io/lineages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "experiments/io/kept_cells.hpp"
#include "experiments/io/text/fields.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {
namespace {

/// The lineages that a cell may still become, as ascending positions in `CellLineages::names`.
using LineageSet = std::vector<int>;

struct CellLineages {
  std::vector<std::string> names;
  /// By cell of the file.
  std::vector<LineageSet> of_cell;
};

/// Ordered so that parents come first, and a lineage's groups stand together.
struct LineageGroup {
  LineageSet lineages;
  int time = 0;

  bool operator<(const LineageGroup& other) const {
    if (lineages.size() != other.lineages.size()) return lineages.size() > other.lineages.size();
    return std::tie(lineages, time) < std::tie(other.lineages, other.time);
  }
};

/// How many times the shared start covers. Warns if it pools lineages.
int shared_start(const Grouping& grouping, const CellLineages& lineages, const std::string& column,
                 std::vector<std::string>& warnings) {
  std::vector<std::set<LineageSet>> kinds(grouping.groups.count());
  std::vector<int> on_all(grouping.groups.count());
  for (std::size_t cell = 0; cell < lineages.of_cell.size(); ++cell) {
    const int t = grouping.group_of_cell[cell];
    if (t < 0) continue;
    kinds[t].insert(lineages.of_cell[cell]);
    on_all[t] += lineages.of_cell[cell].size() == lineages.names.size() ? 1 : 0;
  }
  const auto undivided = [&](int t) {
    return kinds[t].size() == 1 || 2 * on_all[t] >= grouping.groups.sizes[t];
  };
  if (!undivided(0) && !column.empty()) {
    warnings.push_back(
        fmt::format("The cells at {} already have {} labels of {}, but <<branch>> pools them as a shared "
                    "start. If they differ "
                    "then, as cell types do, their differences make edges that seem to be lost later. "
                    "<<within>> follows each "
                    "label by itself.",
                    cite(grouping.labels[0]), kinds[0].size(), cite(column)));
  }
  int times = 1;
  while (undivided(0) && times < grouping.groups.count() && undivided(times)) ++times;
  return times;
}

int parent_group(const std::vector<LineageGroup>& groups, const LineageGroup& child) {
  int best = -1;
  const auto nearness = [&](int i) { return std::pair(-std::ssize(groups[i].lineages), groups[i].time); };
  for (int i = 0; i < std::ssize(groups); ++i) {
    if (groups[i].time < child.time && std::ranges::includes(groups[i].lineages, child.lineages) &&
        (best < 0 || nearness(i) > nearness(best)))
      best = i;
  }
  return best;
}

void check_group_count(std::size_t groups) {
  if (groups > max_time_groups) {
    throw InputError(fmt::format("times and lineages make {} groups, and at most {} are allowed", groups,
                                 max_time_groups));
  }
}

std::string branch_name(const LineageSet& set, const std::vector<std::string>& names) {
  if (set.size() == names.size()) return "shared";
  std::string name;
  for (const int lineage : set) name += (name.empty() ? "" : "+") + names[lineage];
  return name;
}

/// From a column of lineages or treatments. A cell whose field is missing is on all of them.
CellLineages lineages_of_labels(const std::vector<std::string>& fields, const CellTimes& times,
                                std::string_view option) {
  // "None" may well be a treatment.
  const auto label = [&](std::size_t cell) {
    const std::string_view text = trim_blanks(fields[cell]);
    if (!times[cell] || (means_missing(text) && fold_case(text) != "none")) return std::string();
    return canonical_label(text);
  };
  std::set<std::string> names;
  for (std::size_t cell = 0; cell < fields.size(); ++cell) names.insert(label(cell));
  names.erase("");
  if (names.empty() || std::ssize(names) > max_time_groups) {
    throw InputError(fmt::format("the column of {} has {}, but must have from 1 to {}", option,
                                 count_of(names.size(), "label"), max_time_groups));
  }
  CellLineages lineages{{names.begin(), names.end()}, {}};
  for (std::size_t cell = 0; cell < fields.size(); ++cell) {
    const auto own = names.find(label(cell));
    lineages.of_cell.push_back(own == names.end()
                                   ? first_numbers(static_cast<int>(names.size()))
                                   : LineageSet{static_cast<int>(std::distance(names.begin(), own))});
  }
  return lineages;
}

/// From a column of pseudotime for each lineage, which `data.cell_columns` holds for all but the first; that
/// is `times`. A cell is on those where it has a number, and its time becomes their mean. Throws InputError.
CellLineages lineages_of_pseudotimes(const std::vector<std::string>& columns, const RawData& data,
                                     CellTimes& times) {
  CellLineages lineages{columns, std::vector<LineageSet>(times.size())};
  for (std::size_t cell = 0; cell < times.size(); ++cell) {
    if (!times[cell]) continue;
    LineageSet& own = lineages.of_cell[cell];
    double sum = 0;
    for (int lineage = 0; lineage < std::ssize(columns); ++lineage) {
      const std::string& field = lineage == 0 ? *times[cell] : data.cell_columns.at(columns[lineage])[cell];
      const std::optional<double> time = parse_number(trim_blanks(field));
      if (!time) {
        throw InputError(
            fmt::format("column {} has {} for cell {}, but pseudotime must be a number or missing",
                        cite(columns[lineage]), cite(field), cite(data.cells[cell])));
      }
      if (!std::isfinite(*time)) continue;
      own.push_back(lineage);
      sum += *time;
    }
    times[cell] = own.empty() ? "NA" : fmt::format("{}", sum / static_cast<double>(own.size()));
  }
  return lineages;
}

/// Splits each time group by lineage, after a shared start: the first time, and those that follow it while
/// their cells are all alike, or mostly on all lineages. A group descends from the latest earlier one of its
/// own lineages or, if there is none, of the fewest that include them. Throws InputError.
void split_by_lineage(Grouping& grouping, const CellLineages& lineages, const std::string& column,
                      std::vector<std::string>& warnings) {
  if (grouping.groups.count() == 1) {
    throw InputError(
        "lineages need more than one time. To compare conditions at one time, give their column as <<time>>, "
        "with <<tree 'control>treated'>>");
  }
  const int start = shared_start(grouping, lineages, column, warnings);
  const LineageSet all = first_numbers(static_cast<int>(lineages.names.size()));
  const auto group_of = [&](std::size_t cell) {
    const int t = grouping.group_of_cell[cell];
    return LineageGroup{t < start ? all : lineages.of_cell[cell], t};
  };
  std::map<LineageGroup, std::vector<int>> members;
  for (std::size_t cell = 0; cell < lineages.of_cell.size(); ++cell) {
    if (grouping.group_of_cell[cell] >= 0) members[group_of(cell)].push_back(static_cast<int>(cell));
  }
  check_group_count(members.size());

  const std::vector<std::string> labels = std::exchange(grouping.labels, {});
  const TimeGroups by_time = std::exchange(grouping.groups, {});
  std::vector<LineageGroup> groups;
  std::vector<int> parents;
  for (const auto& [group, cells] : members) {
    for (const int cell : cells) grouping.group_of_cell[cell] = grouping.groups.count();
    grouping.groups.sizes.push_back(static_cast<int>(cells.size()));
    grouping.groups.times.push_back(by_time.times[group.time]);
    const std::string& branch = grouping.branches.emplace_back(branch_name(group.lineages, lineages.names));
    grouping.labels.push_back(group.lineages == all ? labels[group.time] : branch + ":" + labels[group.time]);
    parents.push_back(parent_group(groups, group));
    groups.push_back(group);
  }
  grouping.groups.parents = unless_a_chain(std::move(parents));
}

/// Gives each label a copy of the groups, so that no step leads from one label to another. Cells without a
/// label are left out. Throws InputError.
void split_by_label(Grouping& grouping, const CellLineages& labels, RawData& data) {
  std::map<std::pair<int, int>, std::vector<int>> members;
  std::vector<std::string> unlabelled;
  for (int cell = 0; cell < std::ssize(labels.of_cell); ++cell) {
    const int t = std::exchange(grouping.group_of_cell[cell], -1);
    if (t >= 0 && labels.of_cell[cell].size() == 1) members[{labels.of_cell[cell][0], t}].push_back(cell);
    if (t >= 0 && labels.of_cell[cell].size() > 1) unlabelled.push_back(data.cells[cell]);
  }
  warn_of(data.warnings, "Left out", unlabelled, "cell", "with no label for <<within>>");
  if (members.empty()) throw InputError("no cell in use has a label for <<within>>");
  check_group_count(members.size());

  const std::vector<std::string> times = std::exchange(grouping.labels, {});
  const TimeGroups whole = std::exchange(grouping.groups, {});
  grouping.branches.clear();
  std::vector<int> parents;
  for (const auto& [group, cells] : members) {
    const auto [label, t] = group;
    for (const int cell : cells) grouping.group_of_cell[cell] = grouping.groups.count();
    grouping.groups.sizes.push_back(static_cast<int>(cells.size()));
    grouping.groups.times.push_back(whole.times[t]);
    grouping.labels.push_back(grouping.branches.emplace_back(labels.names[label]) + ":" + times[t]);
    int earlier = whole.parent(t);
    while (earlier >= 0 && !members.contains({label, earlier})) earlier = whole.parent(earlier);
    parents.push_back(
        earlier < 0 ? -1 : static_cast<int>(std::distance(members.begin(), members.find({label, earlier}))));
  }
  grouping.groups.parents = unless_a_chain(std::move(parents));
}

}  // namespace

LineagePlan::LineagePlan(const InputOptions& options, std::vector<std::string> pseudotimes)
    : options_(options), pseudotimes_(std::move(pseudotimes)) {
  if (!options.tree.empty() && (options.bins || !options.order.empty() || !options.branch.empty()))
    throw InputError(
        "<<tree>> orders the groups itself, and cannot be used with <<order>>, <<bins>> or <<branch>>");
  if (!options.branch.empty() && (options.branch == options.time || !pseudotimes_.empty()))
    throw InputError("<<branch>> must name a column beside the one of <<time>>");
  if (!options.within.empty() && (options.within == options.time || options.within == options.branch))
    throw InputError("<<within>> must name a column beside those of <<time>> and <<branch>>");
  if (!pseudotimes_.empty() && !options.bins)
    throw InputError("a column of pseudotime for each lineage needs <<bins>>");
  if (!pseudotimes_.empty()) options_.time = pseudotimes_.front();
  if (options.tree.empty()) return;
  tree_ = read_group_tree(options.tree, options.encoding);
  options_.order = tree_->labels;
}

std::vector<std::string> LineagePlan::columns() const {
  std::vector<std::string> names = kept_columns(options_);
  if (!pseudotimes_.empty()) names.insert(names.end(), pseudotimes_.begin() + 1, pseudotimes_.end());
  for (const std::string& name : {options_.branch, options_.within}) {
    if (!name.empty() && std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

Grouping LineagePlan::group(CellTimes& times, RawData& data) const {
  std::optional<CellLineages> lineages;
  if (!pseudotimes_.empty()) lineages = lineages_of_pseudotimes(pseudotimes_, data, times);
  if (!options_.branch.empty())
    lineages = lineages_of_labels(data.cell_columns.at(options_.branch), times, "<<branch>>");
  Grouping grouping = group_cells(times, options_, data);
  if (tree_) put_on_tree(grouping, *tree_);
  if (lineages) split_by_lineage(grouping, *lineages, options_.branch, data.warnings);
  if (!options_.within.empty())
    split_by_label(grouping, lineages_of_labels(data.cell_columns.at(options_.within), times, "<<within>>"),
                   data);
  return grouping;
}

std::vector<std::string> listed_time_columns(const InputOptions& options) {
  std::string record = options.time;
  RowFields fields;
  if (!split_fields(record, ',', fields) || fields.size() < 2) return {};
  return {fields.begin(), fields.end()};
}

}  // namespace tvnet
