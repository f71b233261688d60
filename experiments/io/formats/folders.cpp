#include "experiments/io/formats/folders.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "experiments/io/formats/unread_formats.hpp"
#include "experiments/io/text/line_reader.hpp"
#include "experiments/io/text/words.hpp"
#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// What a word in a file's name says that the file lists. An earlier word is the likelier list.
constexpr std::string_view gene_list_words[] = {"features feature", "genes gene genenames geneids", "var"};
constexpr std::string_view cell_list_words[] = {"barcodes barcode", "cells cell cellnames cellids", "obs"};
constexpr std::string_view row_list_words[] = {"rows rownames row"};
constexpr std::string_view column_list_words[] = {"cols colnames col columns"};
constexpr std::string_view plain_file_words =
    "tsv csv txt gz mtx h5 h5ad matrix count counts filtered bc all names name ids metadata list x";
/// Where Cell Ranger, kb, alevin-fry, Parse and STARsolo put the matrix of the cells that they call.
constexpr std::string_view counter_outputs[] = {"outs",
                                                "filtered_feature_bc_matrix",
                                                "filtered_feature_bc_matrix.h5",
                                                "sample_filtered_feature_bc_matrix",
                                                "filtered_gene_bc_matrices",
                                                "counts_filtered",
                                                "counts_unfiltered",
                                                "alevin",
                                                "DGE_filtered",
                                                "Solo.out",
                                                "Gene",
                                                "filtered"};

using ListWords = std::span<const std::string_view>;

std::optional<std::size_t> rank_among(std::string_view word, ListWords lists) {
  const auto found =
      std::ranges::find_if(lists, [&](std::string_view words) { return is_one_of(word, words); });
  return found == lists.end() ? std::nullopt : std::optional<std::size_t>(found - lists.begin());
}

bool names_a_list(std::string_view word) {
  return rank_among(word, gene_list_words) || rank_among(word, cell_list_words) ||
         rank_among(word, row_list_words) || rank_among(word, column_list_words);
}

/// Without hidden files, and without NAME.gz where NAME is there too.
std::vector<std::string> names_in_folder(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (const auto& file : std::filesystem::directory_iterator(folder.empty() ? "." : folder, error)) {
    const std::string name = file.path().filename();
    const bool unpacked =
        name.ends_with(".gz") && std::filesystem::exists(folder / file.path().stem(), error);
    if (!name.starts_with('.') && !unpacked) names.push_back(name);
  }
  std::ranges::sort(names);
  return names;
}

/// 10x's own names, with the prefix that GEO puts before all three files or with none.
std::optional<std::filesystem::path> tenx_list(const std::filesystem::path& matrix, const std::string& prefix,
                                               const std::vector<std::string>& names) {
  for (const std::string& wanted : names) {
    for (const std::string& file : {prefix + wanted, prefix + wanted + ".gz", wanted, wanted + ".gz"}) {
      std::error_code error;
      if (std::filesystem::exists(matrix.parent_path() / file, error)) return matrix.parent_path() / file;
    }
  }
  return std::nullopt;
}

/// The text files whose last word for a list is one of `words`, and whose other words are the longest run
/// of the matrix's own. Failing those the only such file, if one may be `shared`.
std::vector<std::string> likeliest_lists(const std::filesystem::path& matrix, ListWords words, bool shared) {
  const std::vector<std::string> own = sample_words(matrix.filename());
  std::map<std::pair<std::ptrdiff_t, std::size_t>, std::vector<std::string>> by_likeness;
  std::vector<std::string> all;
  for (const std::string& name : names_in_folder(matrix.parent_path())) {
    std::vector<std::string> parts = words_of(name);
    if (!parts.empty() && parts.back() == "gz") parts.pop_back();
    if (parts.empty() || !(is_one_of(parts.back(), "tsv csv txt") || names_a_list(parts.back()))) continue;
    const auto role = std::find_if(parts.rbegin(), parts.rend(), names_a_list);
    const auto rank = role != parts.rend() ? rank_among(*role, words) : std::nullopt;
    if (!rank) continue;
    all.push_back(name);
    const std::vector<std::string> others = sample_words(name);
    if (others.empty() || !std::ranges::search(own, others).empty())
      by_likeness[{-std::ssize(others), *rank}].push_back(name);
  }
  if (!by_likeness.empty()) return by_likeness.begin()->second;
  return shared && all.size() == 1 ? all : std::vector<std::string>();
}

std::filesystem::path only_list(const std::filesystem::path& matrix, const std::vector<std::string>& found,
                                const std::string& usual_name) {
  if (found.size() == 1) return matrix.parent_path() / found[0];
  if (found.empty())
    throw InputError(fmt::format("{} needs {} beside it, plain or gzipped", matrix.string(), usual_name));
  throw InputError(fmt::format("{} has several lists beside it ({}); call the right one {}", matrix.string(),
                               cite_some(found), usual_name));
}

std::filesystem::path matrix_in(const std::filesystem::path& folder, int depth) {
  std::error_code error;
  if (!std::filesystem::is_directory(folder, error)) return folder;
  refuse_zarr(folder);
  const std::vector<std::string> all = data_in_folder(folder);
  std::vector<std::string> found;
  std::ranges::copy_if(all, std::back_inserter(found), is_matrix_market);
  if (found.size() == 1) return folder / found[0];
  constexpr int deepest = 5;
  if (found.empty() && depth < deepest) {
    for (const std::string_view name : counter_outputs) {
      if (std::ranges::find(all, name) != all.end()) return matrix_in(folder / name, depth + 1);
    }
    if (all.size() == 1) return matrix_in(folder / all[0], depth + 1);
  }
  if (found.empty()) found = all;
  if (found.size() < 2) {
    throw InputError(
        fmt::format("{} is a folder with neither 10x's matrix.mtx nor BEELINE's ExpressionData.csv; name the "
                    "data file itself",
                    folder.string()));
  }
  throw InputError(fmt::format(
      "{} holds several matrices or folders ({}); name one, or join them with <<samples SHEET>>, a "
      "table with a "
      "column \"sample\" that names each and a column of times",
      folder.string(), cite_some(found)));
}

/// The aggregation.csv that Cell Ranger's aggr leaves above a matrix; empty if there is none.
std::filesystem::path aggregation_of(const std::filesystem::path& matrix) {
  std::error_code error;
  std::filesystem::path folder = matrix.parent_path();
  if (!is_matrix_market(matrix) && matrix.extension() != ".h5") return {};
  if (is_matrix_market(matrix)) folder = folder.parent_path();
  if (folder.filename() == "count") folder = folder.parent_path();
  return std::filesystem::exists(folder / "aggregation.csv", error) ? folder / "aggregation.csv" : "";
}

bool header_has(const std::filesystem::path& list, const InputOptions& options) {
  LineReader reader(list, options.encoding);
  const std::string_view header = reader.next().value_or("");
  const std::vector<std::string> words = words_of(header);
  return header.find_first_of(",;\t") != std::string_view::npos &&
         !std::ranges::search(words, words_of(options.time)).empty();
}

}  // namespace

bool is_matrix_market(const std::filesystem::path& path) {
  const std::string name = fold_case(path.filename().string());
  return name.ends_with(".mtx") || name.ends_with(".mtx.gz");
}

std::vector<std::string> sample_words(const std::string& file_name) {
  std::vector<std::string> words = words_of(file_name);
  std::erase_if(
      words, [](const std::string& word) { return names_a_list(word) || is_one_of(word, plain_file_words); });
  return words;
}

std::vector<std::string> data_in_folder(const std::filesystem::path& folder) {
  std::vector<std::string> names = names_in_folder(folder);
  std::erase_if(names, [&](const std::string& name) {
    std::error_code error;
    return !is_matrix_market(name) &&
           !is_one_of(std::filesystem::path(name).extension().string(), "h5 h5ad") &&
           !std::filesystem::is_directory(folder / name, error);
  });
  return names;
}

MatrixLists lists_beside(const InputOptions& options) {
  const std::filesystem::path matrix = options.data;
  const std::string name = matrix.filename();
  const std::string folded = fold_case(name);
  const std::size_t word = folded.rfind("matrix");
  const std::string prefix = word == std::string::npos ? "" : name.substr(0, word);
  const bool alone = std::ranges::count_if(names_in_folder(matrix.parent_path()), is_matrix_market) <= 1;

  MatrixLists lists;
  lists.cells_in_rows =
      folded.find("quants_mat") != std::string::npos || folded.find("cells_x_") != std::string::npos;
  const bool genes_in_rows = options.genes_in.empty() ? !lists.cells_in_rows : options.genes_in == "rows";
  const auto find = [&](const std::vector<std::string>& usual, ListWords words, bool in_rows, bool shared) {
    std::vector<std::string> found = likeliest_lists(matrix, words, shared);
    // A list that bears the sample's name goes before one that bears none.
    const auto tenx = tenx_list(matrix, prefix, usual);
    if (tenx && (found.empty() || sample_words(tenx->filename()).size() >= sample_words(found[0]).size()))
      return std::vector<std::string>{tenx->filename()};
    return found.empty() ? likeliest_lists(matrix, in_rows ? row_list_words : column_list_words, false)
                         : found;
  };
  std::vector<std::string> genes = find({"features.tsv", "genes.tsv"}, gene_list_words, genes_in_rows, true);
  const auto lists_symbols = [](const std::string& file) {
    return fold_case(file).find("name") != std::string::npos;
  };
  if (genes.size() == 2 && lists_symbols(genes[0]) != lists_symbols(genes[1])) {
    const auto symbols = std::ranges::find_if(genes, lists_symbols);
    lists.symbols = matrix.parent_path() / *symbols;
    genes.erase(symbols);
  }
  lists.identifiers = only_list(matrix, genes, prefix + "features.tsv");
  if (lists.symbols.empty()) lists.symbols = lists.identifiers;
  lists.cells = only_list(matrix, find({"barcodes.tsv"}, cell_list_words, !genes_in_rows, alone),
                          prefix + "barcodes.tsv");
  lists.cells_in_rows =
      lists.cells_in_rows || lists.identifiers.filename().string().find("all_genes") != std::string::npos;
  return lists;
}

InputOptions resolve_folder(InputOptions options) {
  const std::filesystem::path folder = options.data;
  const bool wants_times = options.cells.empty() && !options.time.empty();
  std::error_code error;
  if (std::filesystem::exists(folder / "ExpressionData.csv", error)) {
    options.data = folder / "ExpressionData.csv";
    if (wants_times) options.cells = folder / "PseudoTime.csv";
    return options;
  }
  options.data = matrix_in(folder, 0);
  if (wants_times && is_matrix_market(options.data) && std::filesystem::exists(options.data, error)) {
    if (const auto cells = lists_beside(options).cells; header_has(cells, options)) options.cells = cells;
  }
  if (wants_times && options.cells.empty()) options.cells = aggregation_of(options.data);
  return options;
}

}  // namespace tvnet
