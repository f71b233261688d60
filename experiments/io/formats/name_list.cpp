#include "experiments/io/formats/name_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "experiments/io/table.hpp"
#include "experiments/io/text/column_names.hpp"
#include "experiments/io/text/fields.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

constexpr std::string_view unnamed_list_columns = "x v1 0";

bool heads_name_list(std::string_view field) {
  return field.empty() || is_one_of(field, column_names::genes) ||
         is_one_of(field, column_names::gene_symbols) || is_one_of(field, column_names::cells) ||
         is_one_of(field, column_names::any_names) || is_one_of(field, unnamed_list_columns);
}

/// A name may have spaces in it. They separate columns if every line below the first has one, after a word
/// that no other line starts with; in a list of cells, after a row number.
bool is_cut_by_spaces(std::span<const std::string> lines, Listed listed) {
  std::vector<std::string> first_words;
  for (const std::string& whole : lines.subspan(lines.size() > 1 ? 1 : 0)) {
    std::string record = whole;
    RowFields fields;
    if (!split_fields(record, ' ', fields) || fields.size() < 2) return false;
    first_words.emplace_back(fields[0]);
  }
  if (listed == Listed::cells) return std::ranges::all_of(first_words, is_digits) && all_differ(first_words);
  const bool first_too =
      lines[0].find(' ') != std::string::npos || heads_name_list(lines[0]) || lines[0].starts_with('"');
  return first_too && all_differ(first_words) && (lines.size() != 2 || !lines[0].starts_with(first_words[0]));
}

/// A tab, unless a spreadsheet or R has put something else in its place.
char list_separator(std::span<const std::string> lines, Listed listed) {
  const auto has_tab = [](const std::string& line) { return line.find('\t') != std::string::npos; };
  if (lines.empty() || has_tab(lines[0])) return '\t';
  if (const std::size_t mark = lines[0].find_first_of(",;"); mark != std::string::npos) return lines[0][mark];
  return std::ranges::none_of(lines, has_tab) && is_cut_by_spaces(lines, listed) ? ' ' : '\t';
}

}  // namespace

NameList::NameList(const std::filesystem::path& path, const std::string& encoding, Listed listed)
    : source_(path.string()), listed_(listed) {
  LineReader reader(path, encoding);
  MemoryBudget budget(source_);
  std::vector<std::string> lines;
  std::vector<int> numbers;
  while (const auto line = reader.next()) {
    if (trim_blanks(*line).empty()) continue;
    if (lines.size() == max_dimension)
      refuse_line(source_, reader.line(), fmt::format("the list may have at most {} rows", max_dimension));
    budget.add_texts(1, line->size());
    lines.emplace_back(*line);
    numbers.push_back(reader.line());
  }
  warnings_ = reader.warnings();

  const char separator = list_separator(lines, listed);
  RowFields fields;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    std::string record = std::move(lines[line]);
    if (!split_fields(record, separator, fields))
      refuse_line(source_, numbers[line], "a quotation mark is not closed");
    fields.resize(filled_width(fields));
    if (fields.empty()) continue;
    budget.add_texts(fields.size(), 0);
    std::vector<std::string>& row = rows_.emplace_back(fields.begin(), fields.end());
    if (separator == ' ' && row.size() > 3 && row[2] == "Gene" && row[3] == "Expression")
      row[2] += " Expression";
  }
}

bool NameList::fits(std::size_t count) const {
  return size() == count || (size() == count + 1 && std::ranges::any_of(rows_[0], heads_name_list));
}

void NameList::settle(std::size_t count, std::vector<std::string>& warnings) {
  if (!fits(count)) {
    throw InputError(fmt::format("{} lists {}, but the matrix has {}", source_,
                                 count_of(size(), listed_ == Listed::genes ? "gene" : "cell"), count));
  }
  if (size() > count) {
    header_ = std::move(rows_[0]);
    rows_.erase(rows_.begin());
    if (count > 0 && header_.size() + 1 == rows_[0].size()) header_.insert(header_.begin(), "");
  }
  const bool may_be_numbered =
      count > 0 && rows_[0].size() > 1 && (!header_.empty() || listed_ == Listed::cells);
  if (may_be_numbered && counts_rows(column(0)) && all_differ(column(1))) first_ = 1;
  warnings.insert(warnings.end(), warnings_.begin(), warnings_.end());
}

std::vector<std::string> NameList::column(std::size_t position) const {
  std::vector<std::string> fields;
  fields.reserve(size());
  for (const auto& row : rows_) fields.push_back(row[std::min(position, row.size() - 1)]);
  return fields;
}

std::optional<std::size_t> NameList::find_column(std::string_view words) const {
  const auto found =
      std::ranges::find_if(header_, [&](const std::string& name) { return is_one_of(name, words); });
  return found == header_.end() ? std::nullopt : std::optional<std::size_t>(found - header_.begin());
}

std::vector<std::string> NameList::names() const {
  if (listed_ == Listed::cells) {
    // A column called "sample" names the cells only where it tells them apart.
    for (std::size_t position = 0; position < header_.size(); ++position) {
      if (is_one_of(header_[position], column_names::cells) && all_differ(column(position)))
        return column(position);
    }
    return column(first_);
  }
  if (const auto symbols = find_column(column_names::gene_symbols)) return column(*symbols);
  if (const auto genes = find_column("gene genes feature features x")) return column(*genes);
  const bool as_tenx = header_.empty() || find_column("v2 1");
  std::vector<std::string> second = column(first_ + 1);
  const auto is_like_first = [&](const std::string& name) { return name == second[0]; };
  const bool tells_apart = size() < 2 || !std::ranges::all_of(second, is_like_first);
  const bool is_type = std::ranges::find(second, "Gene Expression") != second.end();
  return as_tenx && tells_apart && !is_type ? second : column(first_);
}

std::vector<std::string> NameList::identifiers() const {
  return column(find_column("id geneid geneids featureid ensembl ensemblid ensemblgeneid").value_or(first_));
}

std::vector<std::string> NameList::types() const {
  if (header_.empty()) return column(2);
  const auto found = find_column("type featuretype featuretypes v3 2");
  return found ? column(*found) : std::vector<std::string>();
}

std::optional<std::vector<std::string>> NameList::column_called(std::string_view name) const {
  const auto found = find_name(header_, name);
  return found ? std::optional(column(*found)) : std::nullopt;
}

}  // namespace tvnet
