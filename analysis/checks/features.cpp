#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <unordered_set>

#include "analysis/checks/rules.hpp"
#include "model/base/text.hpp"
#include "model/base/words.hpp"

namespace tvnet {
namespace {

constexpr std::size_t most_features_named = 30;

/// Numbers that often sit beside the genes.
constexpr std::string_view annotations =
    "time hours pseudotime batch cluster replicate ngenes ncounts ncountrna nfeaturerna totalcounts "
    "percentmt percentmito length start end total sum mean seuratclusters leiden louvain umap1 umap2 "
    "tsne1 tsne2 sscore g2mscore dptpseudotime pseudotime1 pseudotime2 ngenesbycounts pctcountsmt nofeature "
    "ambiguous toolowaqual notaligned alignmentnotunique x index level0 row rownames rownumber id origident "
    "numi ngene ccdifference phase ident state partition sizefactor sizefactors numgenesexpressed "
    "totalmrnas detected doubletscore predicteddoublet latenttime velocitypseudotime day days timepoint age "
    "stage rep sample donor plate lane branch lineage clusters cellweight librarysize libsize depth nreads "
    "totalreads totalumi totalumis genesdetected detectedgenes mitofraction mitoratio pctmito pctmt";
/// The same, by how their names start. Those of the second list go on with a number: PC_1, curve2.
constexpr std::string_view annotation_starts[] = {
    "unnamed:",   "...",          "ncount_",          "nfeature_", "percent.", "percent_",
    "pct_counts", "total_counts", "log1p_",           "subsets_",  "sling",    "pseudotime",
    "leiden",     "louvain",      "prediction.score", "pann_"};
constexpr std::string_view numbered_annotations[] = {"pc_", "pca_",    "umap",  "tsne",    "x_umap", "x_pca",
                                                     "x.",  "lineage", "curve", "harmony", "dc_",    "phate"};

bool names_annotation(std::string_view name) {
  const std::string folded = fold_case(name);
  const auto starts = [&](std::string_view start) { return folded.starts_with(start); };
  const auto numbers = [&](std::string_view start) {
    return starts(start) && is_digits(folded.substr(start.size() + (folded[start.size()] == '_' ? 1 : 0)));
  };
  return is_one_of(name, annotations) || folded.find("_snn_res") != std::string::npos ||
         std::ranges::any_of(annotation_starts, starts) || std::ranges::any_of(numbered_annotations, numbers);
}

/// Whether the values are 0, 1, 2, ... or 1, 2, 3, ... down the file, in too many cells for chance.
bool counts_cells(const Survey& survey, int gene) {
  constexpr int fewest_cells = 10;
  const GeneSurvey& own = survey.genes[gene];
  if (survey.cells() < fewest_cells || own.fractions > 0 || own.nonzeros + 1 < survey.cells()) return false;
  const std::span<const MatrixEntry> entries = survey.data.entries(gene);
  const auto offset = [&](const MatrixEntry& entry) {
    return 1.0 * entry.value - survey.data.rows[entry.index];
  };
  const double first = offset(entries[0]);
  return (first == 0 || first == 1) &&
         std::ranges::all_of(entries, [&](const MatrixEntry& entry) { return offset(entry) == first; });
}

/// Marks the few columns whose numbers are of another kind than all the rest: fractions among counts, or
/// numbers of both signs among values that stop at zero.
void mark_strangers(const Survey& survey, std::vector<bool>& marked) {
  const auto mark = [&](const auto& is_usual, const auto& is_strange) {
    const auto usual = std::ranges::count_if(survey.genes, is_usual);
    const auto strange = std::ranges::count_if(survey.genes, is_strange);
    if (usual < 10 || 4 * strange > usual || usual + strange < std::ssize(survey.genes)) return;
    for (std::size_t gene = 0; gene < marked.size(); ++gene)
      marked[gene] = marked[gene] || is_strange(survey.genes[gene]);
  };
  if (survey.cells() < 20) return;
  mark([](const GeneSurvey& gene) { return gene.fractions == 0; },
       [&](const GeneSurvey& gene) { return 2 * gene.fractions > survey.cells(); });
  const auto stops_at_zero = [](const GeneSurvey& gene) { return gene.lowest.value == 0; };
  if (2 * std::ranges::count_if(survey.genes, stops_at_zero) < std::ssize(survey.genes)) return;
  mark([](const GeneSurvey& gene) { return gene.lowest.value >= 0; },
       [](const GeneSurvey& gene) { return gene.lowest.next < 0 && gene.fractions > 0; });
}

/// Marks a column that is the sum of the others, or the number of them that are not zero. Either may have
/// been taken before some genes were cut.
void mark_totals(const Survey& survey, std::vector<bool>& marked) {
  if (survey.cells() < 10 || survey.genes.size() < 5) return;
  Eigen::ArrayXd totals = survey.totals;
  Eigen::ArrayXd detected = survey.detected;
  std::vector<int> rest;
  for (int gene = 0; gene < std::ssize(marked); ++gene) {
    if (!marked[gene]) {
      rest.push_back(gene);
      continue;
    }
    for (const auto [cell, value] : survey.data.entries(gene)) {
      totals[cell] -= value;
      --detected[cell];
    }
  }
  const auto largest = rest.begin() + std::min<std::ptrdiff_t>(std::ssize(rest), 5);
  std::ranges::partial_sort(rest, largest, std::greater(), [&](int gene) { return survey.genes[gene].sum; });
  for (const int gene : std::span(rest.begin(), largest)) {
    const Eigen::ArrayXd own = survey.values_of(gene);
    if (((own - detected).abs() > 3).any() || correlation_of(own, detected) < 0.99) continue;
    marked[gene] = true;
    totals -= own;
  }
  if (rest.empty() || marked[rest[0]]) return;
  const Eigen::ArrayXd own = survey.values_of(rest[0]);
  const Eigen::ArrayXd others = totals - own;
  const bool equal = (own - others).abs().sum() < 0.005 * own.abs().sum();
  const bool holds_them = rest.size() >= 20 && (others > 0 && own >= others).all();
  marked[rest[0]] = (equal || holds_them) && correlation_of(own, others) > 0.8;
}

template <typename Test>
std::vector<std::string> genes_called(const Survey& survey, Test test) {
  std::vector<std::string> names;
  for (const std::string& name : survey.data.genes) {
    if (test(fold_case(name))) names.push_back(name);
  }
  return names;
}

/// ERCC-00002, as R may respell it, and SIRV101. But ERCC1 is a gene.
bool names_spike_in(std::string_view name) {
  if (name.starts_with("ercc")) return name.size() >= 9 && name.size() <= 10 && is_digits(name.substr(5));
  return (name.starts_with("sirv") && is_digits(name.substr(4))) || name.find("spikein") != std::string::npos;
}

/// chr1:3000-3500, CD3_TotalSeqB, ADT-CD3.
bool names_other_feature(const std::string& name) {
  if (name.find_first_of("-_.:") == std::string::npos) return false;
  const std::vector<std::string> words = words_of(name);
  const bool is_peak =
      words.size() == 3 && words[0].starts_with("chr") && is_digits(words[1]) && is_digits(words[2]);
  return is_peak || std::ranges::any_of(words, [](const std::string& word) {
           return word.starts_with("totalseq") || word == "adt" || word == "hto" || word == "sgrna";
         });
}

}  // namespace

Finding columns_that_are_no_genes(const Survey& survey) {
  std::vector<bool> marked(survey.genes.size());
  for (int gene = 0; gene < std::ssize(marked); ++gene)
    marked[gene] = names_annotation(survey.data.genes[gene]) || counts_cells(survey, gene);
  mark_strangers(survey, marked);
  mark_totals(survey, marked);
  std::vector<std::string> names;
  for (std::size_t gene = 0; gene < marked.size(); ++gene) {
    if (marked[gene]) names.push_back(survey.data.genes[gene]);
  }
  if (names.empty()) return std::nullopt;
  return fmt::format(
      "Read {} that may not be one (if so, list it in <<ignore>>): {}. Such numbers get edges of their own, "
      "and can change the transform of all genes.",
      count_of(names.size(), "gene"), cite_some(names, most_features_named));
}

Finding spike_ins(const Survey& survey) {
  const std::vector<std::string> names = genes_called(survey, names_spike_in);
  if (names.empty() || names.size() == survey.genes.size()) return std::nullopt;
  return fmt::format(
      "Read {} as genes: {}. They follow the amount that was added, so they join each other and distort the "
      "cells' depth. Remove them, or list them in <<ignore>>.",
      count_of(names.size(), "spike-in"), cite_some(names, most_features_named));
}

Finding other_features(const Survey& survey) {
  const std::vector<std::string> names = genes_called(survey, names_other_feature);
  if (names.size() < 2 || names.size() == survey.genes.size()) return std::nullopt;
  return fmt::format(
      "{} are named like antibodies, guides or peaks: {}. Each such assay has a depth of its own, which "
      "joins its features. Remove them, or list them in <<ignore>>.",
      count_of(names.size(), "gene"), cite_some(names));
}

Finding parts_of_genes(const Survey& survey) {
  std::unordered_set<std::string_view> stems;
  std::vector<std::string> parts;
  for (const std::string_view name : survey.data.genes) {
    const std::size_t joint = name.find_last_of("-_.");
    const bool is_part =
        joint != std::string_view::npos && is_one_of(name.substr(joint), "s u i spliced unspliced");
    if (!stems.insert(is_part ? name.substr(0, joint) : name).second) parts.emplace_back(name);
  }
  if (parts.size() < 2 || 5 * parts.size() < survey.genes.size()) return std::nullopt;
  return fmt::format(
      "{} seem to have their spliced and unspliced counts apart, as in alevin-fry's USA mode: {}. The parts "
      "of one gene then make most of the edges. Sum them first, as load_fry of pyroe and loadFry of fishpond "
      "do.",
      count_of(parts.size(), "gene"), cite_some(parts));
}

}  // namespace tvnet
