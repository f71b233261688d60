#include "experiments/io/edge_words.hpp"

#include <algorithm>
#include <initializer_list>
#include <string>
#include <vector>

#include "experiments/io/text/words.hpp"
#include "model/base/text.hpp"

namespace tvnet {
namespace {

/// The name in lower case and without punctuation, from the start of each of its words on: "adj.P.Val" gives
/// adjpval, pval and val. A capital after a small letter starts a word too.
std::vector<std::string> name_endings(std::string_view name) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto in_word = [&](char c) { return is_small(c) || is_capital(c) || (c >= '0' && c <= '9'); };
  constexpr std::size_t longest_name = 100;
  std::vector<std::string> endings;
  char previous = ' ';
  for (const char c : name.substr(0, longest_name)) {
    if (in_word(c)) {
      if (!in_word(previous) || (is_capital(c) && is_small(previous))) endings.emplace_back();
      for (std::string& ending : endings) ending += is_capital(c) ? static_cast<char>(c - 'A' + 'a') : c;
    }
    previous = c;
  }
  return endings;
}

bool has_word_starting(std::string_view name, std::initializer_list<std::string_view> stems) {
  return std::ranges::any_of(name_endings(name), [&](std::string_view ending) {
    return std::ranges::any_of(stems, [&](std::string_view stem) { return ending.starts_with(stem); });
  });
}

bool ends_in_one_of(std::string_view name, std::string_view words) {
  return std::ranges::any_of(name_endings(name),
                             [&](std::string_view ending) { return is_one_of(ending, words); });
}

}  // namespace

std::optional<double> parse_truth_word(std::string_view field) {
  const std::string word = fold_case(field);
  if (word == "true" || word == "t" || word == "yes" || word == "y" || word == "positive") return 1;
  if (word == "false" || word == "f" || word == "no" || word == "n" || word == "negative") return 0;
  return std::nullopt;
}

bool is_interaction_type(std::string_view field) {
  const bool is_arrow = !field.empty() && field.find_first_not_of("+-<>|=?") == std::string_view::npos;
  return is_arrow || field == "pp" || field == "pd" || field == "gl" ||
         has_word_starting(field, {"activates", "activation", "inhibits", "inhibition", "represses",
                                   "repression", "regulates", "upregulates", "downregulates", "interacts",
                                   "binds", "controls", "incomplex"});
}

bool names_interaction_type(std::string_view name) {
  return is_one_of(name, "interaction interactiontype type relation relationship");
}

bool names_truth_label(std::string_view name) {
  return is_one_of(
      name,
      "label labels class y true truth istrue truelabel groundtruth gold goldstandard edge isedge "
      "hasedge trueedge exists present positive ispositive interacts");
}

bool names_smaller_first(std::string_view name) {
  const std::string folded = fold_case(name);
  if (folded.find("log") != std::string::npos || folded.find("score") != std::string::npos) return false;
  return ends_in_one_of(name, "p q rank ranks ranking") ||
         has_word_starting(name, {"pval", "qval", "padj", "adjp", "adjustedp", "pcorrected", "fdr", "lfdr",
                                  "lfsr", "fwer", "bonf"});
}

bool names_sign_or_direction(std::string_view name) {
  return ends_in_one_of(name, "sign signed type mode mor effect regulation") ||
         has_word_starting(name, {"direct", "stimulat", "activat", "inhibit", "repress"});
}

bool names_time(std::string_view name) {
  return is_one_of(name, "t tp") ||
         ends_in_one_of(
             name,
             "age ages bin day days hpf dpf dpi hour hours week weeks month year period stage stages step") ||
         has_word_starting(name, {"time", "pseudotime"});
}

bool names_identifier(std::string_view name) {
  return ends_in_one_of(name, "id ids geneid entrez entrezid taxid pmid pmids pubmed");
}

}  // namespace tvnet
