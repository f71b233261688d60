#pragma once

#include <optional>
#include <string_view>

/// What the words in an edge table mean: the names of its columns, and fields that are neither genes nor
/// numbers.
namespace tvnet {

/// 1 for TRUE, T, yes, Y or positive, and 0 for their opposites, in any letter case.
std::optional<double> parse_truth_word(std::string_view field);

/// Whether a field is a type of interaction, such as SIF's pp, "activates" or "->".
bool is_interaction_type(std::string_view field);

/// interaction, INTERACTION_TYPE: the name of a column of those.
bool names_interaction_type(std::string_view name);

/// label, class, is_edge: a column that says whether its row is an edge at all.
bool names_truth_label(std::string_view name);

/// p_val_adj, adj.P.Val, FDR, rank; but not -log10(p).
bool names_smaller_first(std::string_view name);

/// sign, is_inhibition, is_directed: a 0 or a FALSE there describes an edge, and does not deny it.
bool names_sign_or_direction(std::string_view name);

/// day, timepoint, dev_stage.
bool names_time(std::string_view name);

/// TF_id, entrez, pmid.
bool names_identifier(std::string_view name);

}  // namespace tvnet
