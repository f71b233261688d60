#include "analysis/network/inference.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <numeric>
#include <set>
#include <span>
#include <string_view>
#include <utility>

#include "model/base/error.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

std::string called_sentence(const Inference& inference) {
  const std::set<GenePair> pairs = called_pairs(inference.edges);
  if (pairs.empty()) {
    return fmt::format(
        "No pair of genes is called at a false discovery rate of {}: the network is empty. Either these "
        "genes "
        "are not tied within times, or the cells are too few to show it.",
        inference.fdr);
  }
  std::set<int> genes;
  for (const auto& [gene1, gene2] : pairs) genes.insert({gene1, gene2});
  return fmt::format("Called at a false discovery rate of {}: {} among {}, with {} over all times.",
                     inference.fdr, count_of(pairs.size(), "pair"), count_of(genes.size(), "gene"),
                     count_of(inference.edges.size(), "edge"));
}

std::string changes_sentence(const std::vector<ChangeCall>& changes) {
  const std::string limit =
      " A change is an edge that comes, goes or turns, so other edges may still grow or fade.";
  if (changes.empty()) return "No pair is called as changing." + limit;
  const auto count = [&](ChangeKind kind) { return std::ranges::count(changes, kind, &ChangeCall::kind); };
  return fmt::format("Called as changing: {} ({} on, {} off, {} in sign).{}",
                     count_of(changes.size(), "pair"), count(ChangeKind::on), count(ChangeKind::off),
                     count(ChangeKind::sign), limit);
}

std::string factors_sentence(const Inference& inference, std::span<const std::string> names) {
  const FactorFacts& factors = *inference.factors;
  const std::optional<Survivors> left = inference.controls ? inference.controls->given_factors : std::nullopt;
  if (!left) {
    if (factors.count() == 0) return "No hidden factor acts on many genes at once, so none was taken out.";
    return fmt::format("Taken out of every gene first: {}.", factors.phrase(names));
  }
  if (factors.count() == 0)
    return "Control for hidden factors: none acts on many genes at once, so none accounts for the calls.";
  const std::int64_t pairs = std::ssize(called_pairs(inference.edges));
  std::string sentence =
      fmt::format("Control for hidden factors: many genes move together, in {}.", factors.phrase(names));
  if (pairs == 0) return sentence;
  sentence += fmt::format(" With that taken out, {} of the {} survive", left->pairs, count_of(pairs, "pair"));
  if (!inference.changes.empty())
    sentence +=
        fmt::format(", and {} of the {}", left->changes, count_of(inference.changes.size(), "change"));
  if (left->pairs == pairs) return sentence + ".";
  return sentence +
         ". The others may only share a factor. If the factors are not what you study, as with a batch or "
         "the cell cycle, use <<hidden_factors auto>>.";
}

bool fails_shuffling(const Inference& inference) {
  const auto pairs = static_cast<double>(called_pairs(inference.edges).size());
  return pairs > 0 && inference.fdr < 1 &&
         static_cast<double>(inference.controls->shuffled_pairs) > std::max(1.0, inference.fdr * pairs);
}

std::string shuffling_sentence(const Inference& inference) {
  const Controls& controls = *inference.controls;
  std::string sentence = fmt::format(
      "Control by shuffling: with each gene shuffled among the cells of each time, so that no tie is real, "
      "the "
      "same steps give {} and {}.",
      count_of(controls.shuffled_pairs, "pair"), count_of(controls.shuffled_changes, "change"));
  if (inference.fdr >= 1 ||
      std::cmp_less_equal(called_pairs(inference.edges).size(), controls.shuffled_pairs))
    return sentence;
  return sentence + (fails_shuffling(inference)
                         ? " So chance may explain many of the calls."
                         : " So chance does not explain the calls, though a batch still could.");
}

std::string halves_sentence(const std::optional<HalfAgreement>& halves) {
  if (!halves) return "Control by halves: no time has the 8 cells that it needs.";
  const std::int64_t pairs = halves->pairs[0] + halves->pairs[1];
  if (pairs == 0)
    return "Control by halves: neither random half of the cells gives a pair, so this control confirms "
           "nothing.";
  const std::int64_t confirmed = halves->confirmed[0] + halves->confirmed[1];
  std::string_view verdict = "So another sample of these cells would give much the same pairs.";
  if (4 * halves->called_in_both < pairs)
    verdict =
        "So the co-expression is real, but another sample would pick other pairs: trust the modules and the "
        "surest pairs.";
  if (2 * confirmed < pairs)
    verdict = "So most pairs do not repeat: take the calls as leads, not as findings.";
  return fmt::format(
      "Control by halves: two random halves of the cells give {} and {}. The other half's correlations "
      "confirm {} of these {} ({:.0f}%, where chance gives 5%), and both halves call {}. {}",
      halves->pairs[0], count_of(halves->pairs[1], "pair"), confirmed, pairs,
      100.0 * static_cast<double>(confirmed) / static_cast<double>(pairs), halves->called_in_both, verdict);
}

std::string modules_sentence(const Modules& modules, const std::optional<ModuleControls>& controls) {
  if (modules.count() == 0) return "Modules: no five genes vary together clearly enough to form one.";
  const std::vector<int> sizes = modules.sizes();
  std::string sentence = fmt::format("Modules: {} of co-expressed genes, with {} of the {} genes.",
                                     count_of(sizes.size(), "set"),
                                     std::accumulate(sizes.begin(), sizes.end(), 0), modules.of_gene.size());
  if (!controls) return sentence;
  sentence += fmt::format(" Shuffled values give {}.", controls->shuffled_modules);
  if (std::isnan(controls->agreement)) {
    return sentence +
           fmt::format(" Both halves of the cells place {}, which leaves no two modules to compare.",
                       count_of(controls->placed_by_both, "gene"));
  }
  return sentence +
         fmt::format(
             " Two halves of the cells agree at an adjusted Rand index of {:.2f} (1 is fully, 0 is "
             "chance), over the {} genes that both place.",
             controls->agreement, controls->placed_by_both);
}

}  // namespace

std::vector<std::string> Inference::findings(std::span<const std::string> gene_names,
                                             std::span<const std::string> time_names) const {
  std::vector<std::string> sentences;
  if (expression)
    sentences = module_findings(module_changes, *expression, replicates, gene_names, time_names);
  sentences.push_back(called_sentence(*this));
  if (!edges.empty() || !changes.empty()) sentences.push_back(changes_sentence(changes));
  if (const auto population = replicates_finding(replicates)) sentences.push_back(*population);
  if (factors) sentences.push_back(factors_sentence(*this, gene_names));
  if (controls) {
    sentences.push_back(shuffling_sentence(*this));
    sentences.push_back(halves_sentence(controls->halves));
  }
  if (modules) sentences.push_back(modules_sentence(*modules, controls ? controls->modules : std::nullopt));
  if (expression && !expression->modules.empty() && module_changes.empty() && groups.count() > 1)
    sentences.emplace_back("No module is called as changing in level or in coherence.");
  if (measured) std::ranges::move(measured->findings(gene_names), std::back_inserter(sentences));
  return sentences;
}

std::vector<std::string> Inference::warnings() const {
  std::vector<std::string> sentences;
  if (const auto few = replicates_warning(replicates, groups.count())) sentences.push_back(*few);
  if (!controls || !fails_shuffling(*this)) return sentences;
  sentences.push_back(fmt::format(
      "Shuffled data give {}, against {} in the real data, so the stated rate does not hold here. Genes that "
      "are seen in few cells, or have a few extreme values, are the usual cause: try another transform.",
      count_of(controls->shuffled_pairs, "pair"), called_pairs(edges).size()));
  return sentences;
}

Inference InferenceEstimates::at(double fdr) const {
  check_fdr(fdr);
  Inference inference{fdr, call_edges(estimate, fdr), call_changes(estimate, fdr)};
  if (controls) inference.controls = count_controls(*controls, fdr);
  if (controls && controls->given_factors)
    inference.controls->given_factors =
        count_survivors(*controls->given_factors, fdr, inference.edges, inference.changes);
  inference.modules = modules;
  inference.measured = measured;
  inference.factors = factors;
  inference.expression = expression;
  inference.replicates = replicates;
  inference.groups = groups;
  if (expression) inference.module_changes = call_module_changes(*expression, replicates, groups, fdr);
  inference.genes = summarize_genes(estimate, inference.edges, inference.changes,
                                    modules ? std::span(modules->of_gene) : std::span<const int>());
  return inference;
}

void check_fdr(double fdr) {
  if (!(fdr > 0 && fdr <= 1))
    throw InputError(fmt::format("<<fdr>> is {}, but must be above 0 and at most 1", fdr));
}

}  // namespace tvnet
