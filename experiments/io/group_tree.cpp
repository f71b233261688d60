#include "experiments/io/group_tree.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <utility>

#include "experiments/io/text/delimited_reader.hpp"
#include "experiments/io/text/fields.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/number.hpp"
#include "experiments/io/text/words.hpp"
#include "experiments/io/time_labels.hpp"
#include "model/base/error.hpp"
#include "model/data/data_view.hpp"

namespace tvnet {
namespace {

constexpr std::string_view parent_names = "parent parents from source ancestor";
constexpr std::string_view child_names = "child children to target descendant";
/// Beside a parent, these head its child too.
constexpr std::string_view node_names = "node name label id type celltype group";
constexpr std::string_view tree_forms =
    "write parent>child for each step, or a table whose header names the columns parent and child";

bool is_newick(std::string_view text) {
  text = trim_blanks(text);
  return text.starts_with('(') && text.find('>') == std::string_view::npos &&
         (text.starts_with("((") || (text.ends_with(';') && text.find(';') + 1 == text.size()) ||
          text == "(");
}

[[noreturn]] void refuse_newick() {
  throw InputError(fmt::format("<<tree>> is in Newick's format, which is not read; {}", tree_forms));
}

/// A file holds steps if it has a ">" before any header. Below a header, that is part of a label or a note.
bool holds_steps(const std::filesystem::path& path, const std::string& encoding) {
  LineReader reader(path, encoding);
  while (const auto line = reader.next()) {
    if (line->find('>') != std::string_view::npos) return true;
    if (is_newick(*line) || line->starts_with("#NEXUS")) refuse_newick();
    const std::vector<std::string> words = words_of(*line);
    const auto has = [&](std::string_view names) {
      return std::ranges::any_of(words, [&](const std::string& word) { return is_one_of(word, names); });
    };
    if (has(parent_names) && (has(child_names) || has(node_names))) break;
  }
  return false;
}

/// Gathers steps in any order.
class TreeSteps {
 public:
  /// `line` holds chains of labels.
  void add_line(const std::string& line) {
    for (const std::string& chain : pieces(line, line.find('\t') == std::string::npos ? ',' : '\t')) {
      if (!chain.empty()) add_chain(pieces(chain, '>'), chain);
    }
  }

  /// A parent and its child in each row. A header may name their columns among others.
  void add_table(const std::filesystem::path& path, const std::string& encoding) {
    const auto column = [](const RowFields& row, std::string_view names) {
      return static_cast<std::size_t>(
          std::ranges::find_if(row, [&](std::string_view field) { return is_one_of(field, names); }) -
          row.begin());
    };
    const auto child_column = [&](const RowFields& row) {
      return column(row, column(row, child_names) < row.size() ? child_names : node_names);
    };
    const auto is_header = [&](const RowFields& row) {
      return std::max(column(row, parent_names), child_column(row)) < row.size();
    };
    DelimitedReader reader(path, encoding, is_header);
    const bool named = is_header(reader.row());
    const std::size_t parent = named ? column(reader.row(), parent_names) : 0;
    const std::size_t child = named ? child_column(reader.row()) : 1;
    for (bool more = !named || reader.next(); more; more = reader.next()) {
      const RowFields& row = reader.row();
      const std::string text = fmt::format("{}", fmt::join(row, ","));
      if (!named && row.size() != 2) refuse_step(text);
      // A root may have a row of its own. "None" may well be a treatment.
      if (named && means_missing(row[parent]) && fold_case(row[parent]) != "none") continue;
      add_chain({std::string(row[parent]), std::string(row[child])}, text);
    }
  }

  /// Depth first, so that a lineage's groups stand together.
  [[nodiscard]] GroupTree sorted() const {
    if (labels_.empty()) throw InputError("<<tree>> has no step such as stem>neuron");
    GroupTree tree;
    append_children(tree, -1, -1);
    for (const std::string& label : labels_) {
      if (std::ranges::count(tree.labels, label) == 0)
        throw InputError(fmt::format("<<tree>> has a loop, which leads to {}", cite(label)));
    }
    return tree;
  }

 private:
  [[noreturn]] static void refuse_step(const std::string& text) {
    throw InputError(
        fmt::format("<<tree>> has {}, which is no step such as stem>neuron; {}", cite(text), tree_forms));
  }

  static std::vector<std::string> pieces(const std::string& text, char separator) {
    std::string record = text;
    RowFields fields;
    if (!split_fields(record, separator, fields)) refuse_step(text);
    return {fields.begin(), fields.end()};
  }

  int position_of(const std::string& label) {
    const auto position = static_cast<int>(std::ranges::find(labels_, label) - labels_.begin());
    if (position == max_time_groups)
      throw InputError(fmt::format("<<tree>> has more than {} groups", max_time_groups));
    if (position == std::ssize(labels_)) {
      labels_.push_back(label);
      parents_.push_back(-1);
    }
    return position;
  }

  void add_chain(const std::vector<std::string>& chain, const std::string& text) {
    if (chain.size() < 2 || std::ranges::count(chain, "") > 0) refuse_step(text);
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const int parent = position_of(chain[i - 1]);
      const int child = position_of(chain[i]);
      if (const int known = std::exchange(parents_[child], parent); known >= 0 && known != parent) {
        throw InputError(
            fmt::format("<<tree>> gives {} two parents, {} and {}; the parent comes first, unless a header "
                        "says parent and child",
                        cite(chain[i]), cite(labels_[known]), cite(chain[i - 1])));
      }
    }
  }

  void append_children(GroupTree& tree, int node, int position) const {
    for (int child = 0; child < std::ssize(labels_); ++child) {
      if (parents_[child] != node) continue;
      tree.labels.push_back(labels_[child]);
      tree.parents.push_back(position);
      append_children(tree, child, static_cast<int>(tree.labels.size()) - 1);
    }
  }

  std::vector<std::string> labels_;
  std::vector<int> parents_;
};

}  // namespace

GroupTree read_group_tree(const std::string& text, const std::string& encoding) {
  TreeSteps steps;
  if (std::error_code ignored; !std::filesystem::exists(text, ignored)) {
    if (is_newick(text)) refuse_newick();
    if (text.find('>') == std::string::npos) {
      throw InputError(
          fmt::format("<<tree>> is {}, which is neither a file nor steps such as 'stem>neuron,stem>glia' (a "
                      "shell needs the quotes)",
                      cite(text)));
    }
    steps.add_line(text);
  } else if (holds_steps(text, encoding)) {
    LineReader reader(text, encoding);
    while (const auto line = reader.next()) {
      if (!trim_blanks(*line).empty()) steps.add_line(std::string(*line));
    }
  } else {
    steps.add_table(text, encoding);
  }
  return steps.sorted();
}

void put_on_tree(Grouping& grouping, const GroupTree& tree) {
  TimeGroups& groups = grouping.groups;
  const auto times = times_of_labels(grouping.labels);
  grouping.times_are_ranks = !times || std::ranges::any_of(first_numbers(groups.count()), [&](int t) {
    return tree.parents[t] >= 0 && (*times)[tree.parents[t]] >= (*times)[t];
  });
  for (int t = 0; t < groups.count(); ++t) {
    const int parent = tree.parents[t];
    groups.times[t] = !grouping.times_are_ranks ? (*times)[t] : parent < 0 ? 1 : groups.times[parent] + 1;
    grouping.branches.push_back(parent < 0 ? "" : grouping.labels[parent] + ">" + grouping.labels[t]);
  }
  groups.parents = unless_a_chain(tree.parents);
}

}  // namespace tvnet
