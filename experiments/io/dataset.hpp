#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "experiments/io/input_options.hpp"
#include "experiments/io/other_names.hpp"
#include "model/base/context.hpp"
#include "model/base/key.hpp"
#include "model/data/matrix.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

class CellTable;
class LineagePlan;
struct RawData;

/// A data set that is ready to be standardised and fitted: every value is finite and every gene varies.
struct Dataset {
  /// Genes in the file's order; cells by time group, and in the file's order within each.
  ExpressionMatrix matrix;
  /// Unique.
  std::vector<std::string> genes;
  std::vector<std::string> cells;

  /// `times` holds the labels' numbers (12 for "12h"), each bin's mean, or 1, 2, ... for other labels.
  TimeGroups groups;
  /// A unique name per group, for the `time` column of result tables: "0", "12h", "E9.5", "stem"; "1", "2",
  /// ... for bins.
  std::vector<std::string> time_labels;
  /// The times are 1, 2, ..., as the labels give none that rise.
  bool times_are_ranks = false;
  /// On a tree, the name of the branch that leads to each group. Otherwise empty.
  std::vector<std::string> branches;

  std::vector<Covariate> covariates;

  /// The genes that `genes_column` marks.
  std::vector<std::string> marked_genes;
  /// The genes that `choose_genes` left out. A transform still judges depth by them.
  ExpressionMatrix unused;
  std::vector<std::string> unused_genes;
  /// Other genes of the file that are not in `matrix`.
  std::vector<std::string> constant_genes;
  std::vector<std::string> dropped_genes;
  OtherNames other_names;
  /// What the user must be told, a sentence each: what was left out, renamed, assumed or looks wrong.
  std::vector<std::string> warnings;

  /// A hash of the gene names, groups and values, whatever the format and orientation that they came in.
  Key key;

  /// Valid while this object is neither changed nor moved.
  [[nodiscard]] DataView view() const;
};

/// Throws InputError. Prints nothing: show `describe` before sampling.
Dataset load_dataset(const InputOptions& options);

/// The steps of `load_dataset` before and after it reads the matrix, which need none of formats/. `cells` may
/// be null. They throw InputError, and Cancelled once the context says so.
void check_input_options(const InputOptions& options);
Dataset prepare_dataset(RawData raw, const CellTable* cells, const LineagePlan& lineages,
                        const InputOptions& options, const Context& context);

/// The names of the genes whose `gene_marks` are true. Throws InputError.
std::vector<std::string> marked_genes(const RawData& data, const InputOptions& options);
/// Keeps the genes that `genes` and `genes_column` both allow, and of those the most variable. Throws
/// InputError.
void choose_genes(Dataset& data, const InputOptions& options, Context& context);

/// Lines for standard error: the size of the data, the groups with their sizes, and the warnings.
std::string describe(const Dataset& data);

/// The rows of the named genes, in the order given and without repeats. Throws InputError for a gene that is
/// absent (with near matches), constant or dropped. `role`, such as "target", is for that message.
std::vector<int> find_genes(const Dataset& data, const std::vector<std::string>& names,
                            std::string_view role);

struct GeneMatches {
  /// Increasing, without repeats.
  std::vector<int> rows;
  /// Says how many names were not found, if any.
  std::optional<std::string> warning;
};

/// The same for a list that need not be all in the data, such as every known regulator. Throws InputError
/// only if no name is found.
GeneMatches match_genes(const Dataset& data, const std::vector<std::string>& names, std::string_view role);

}  // namespace tvnet
