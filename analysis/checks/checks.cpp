#include "analysis/checks/checks.hpp"

#include <array>
#include <cstddef>

#include "analysis/checks/rules.hpp"

namespace tvnet {
namespace {

constexpr std::string_view meaning_lead = "Check the data. ";

struct MeaningRule {
  Finding (*look)(const Survey&);
  /// What it finds would mislead the rules after it.
  bool ends_checks = false;
};

constexpr std::array meaning_rules{MeaningRule{times_that_are_dates},
                                   MeaningRule{code_among_times},
                                   MeaningRule{code_in_covariate},
                                   MeaningRule{levels_spelled_twice},
                                   MeaningRule{text_among_numbers},
                                   MeaningRule{gene_names_that_are_dates},
                                   MeaningRule{columns_that_are_no_genes},
                                   MeaningRule{spike_ins},
                                   MeaningRule{other_features},
                                   MeaningRule{parts_of_genes},
                                   MeaningRule{code_among_values, true},
                                   MeaningRule{empty_droplets, true},
                                   MeaningRule{scaled_counts},
                                   MeaningRule{samples_within_times},
                                   MeaningRule{copied_cells, true},
                                   MeaningRule{dependent_cells}};

}  // namespace

std::vector<std::string> check_meaning(const CheckedData& data, const Context& context) {
  const Survey survey(data, context);
  std::vector<std::string> warnings;
  for (const MeaningRule& rule : meaning_rules) {
    context.check();
    const Finding finding = rule.look(survey);
    if (!finding) continue;
    warnings.push_back(std::string(meaning_lead) + *finding);
    if (rule.ends_checks) break;
  }
  return warnings;
}

std::vector<std::string> check_meaning(const DataView& data, const Context& context) {
  std::vector<float> values(data.values.samples());
  std::vector<MatrixEntry> entries;
  const auto read = [&](int gene) {
    data.values.read(gene, 0, values);
    entries.clear();
    for (std::size_t cell = 0; cell < values.size(); ++cell) add_entry(entries, cell, values[cell]);
    return std::span<const MatrixEntry>(entries);
  };
  return check_meaning(
      CheckedData{read, data.names, data.groups, first_numbers(data.values.samples()), data.covariates},
      context);
}

bool is_about_meaning(std::string_view sentence) { return sentence.starts_with(meaning_lead); }

}  // namespace tvnet
