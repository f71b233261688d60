#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "experiments/io/dataset.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/suggest.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::unordered_map<std::string_view, int> rows_by_name(const Dataset& data) {
  std::unordered_map<std::string_view, int> rows;
  for (const std::string& gene : data.genes) rows.emplace(gene, static_cast<int>(rows.size()));
  return rows;
}

/// The flags with which the file has a gene of that name; empty if there are none.
std::string flags_that_find(const Dataset& data, std::string_view name) {
  if (!data.other_names) return {};
  try {
    for (const GeneNaming& naming : data.other_names()) {
      if (std::ranges::find(naming.names, name) != naming.names.end()) return naming.flags;
    }
  } catch (const InputError&) {
    // A fault in a part of the file that is not in use must not hide that the gene is absent.
    return {};
  }
  return {};
}

/// Follows the gene's name in a sentence.
std::string why_not_found(const Dataset& data, std::string_view name) {
  if (std::ranges::find(data.constant_genes, name) != data.constant_genes.end()) {
    return "has the same value in every cell, so it was left out";
  }
  if (std::ranges::find(data.dropped_genes, name) != data.dropped_genes.end()) {
    return "has missing values, so it was left out";
  }
  if (std::ranges::find(data.unused_genes, name) != data.unused_genes.end())
    return "is not among the chosen genes";
  if (const std::string flags = flags_that_find(data, name); !flags.empty()) {
    return fmt::format("is not among the genes that were read ({}), but the file has it with {}",
                       cite_some(data.genes), flags);
  }
  const std::string suggestion = did_you_mean(name, data.genes);
  return suggestion.empty() ? fmt::format("is not in the data, whose genes are {}", cite_some(data.genes))
                            : "is not in the data" + suggestion;
}

}  // namespace

std::vector<int> find_genes(const Dataset& data, const std::vector<std::string>& names,
                            std::string_view role) {
  constexpr std::size_t most_explained = 5;
  const auto rows = rows_by_name(data);
  std::vector<int> found;
  std::vector<bool> seen(data.genes.size());
  std::string problems;
  std::size_t absent = 0;
  for (const std::string& given : names) {
    const std::string_view name = trim_blanks(given);
    if (const auto row = rows.find(name); row != rows.end()) {
      if (!seen[row->second]) found.push_back(row->second);
      seen[row->second] = true;
    } else if (++absent <= most_explained) {
      problems +=
          fmt::format("{}{} {} {}", absent > 1 ? "\n" : "", role, cite(name), why_not_found(data, name));
    }
  }
  if (absent > most_explained)
    problems += fmt::format("\nand {} more cannot be used", absent - most_explained);
  if (absent > 0) throw InputError(problems);
  return found;
}

GeneMatches match_genes(const Dataset& data, const std::vector<std::string>& names, std::string_view role) {
  const auto rows = rows_by_name(data);
  GeneMatches matches;
  std::vector<std::string> absent;
  for (const std::string& name : names) {
    if (const auto row = rows.find(trim_blanks(name)); row != rows.end()) {
      matches.rows.push_back(row->second);
    } else {
      absent.push_back(name);
    }
  }
  std::ranges::sort(matches.rows);
  matches.rows.erase(std::unique(matches.rows.begin(), matches.rows.end()), matches.rows.end());
  if (absent.empty()) return matches;
  const std::string example = fmt::format("{} {}", cite(absent[0]), why_not_found(data, absent[0]));
  if (matches.rows.empty()) throw InputError(fmt::format("no {} can be used: for one, {}", role, example));
  matches.warning = fmt::format("Ignored {} of {}; for one, {}{}", absent.size(),
                                count_of(names.size(), role), example, example.ends_with('?') ? "" : ".");
  return matches;
}

}  // namespace tvnet
