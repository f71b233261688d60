#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "analysis/network/edge_list.hpp"
#include "experiments/io/edge_table.hpp"
#include "model/base/message.hpp"

namespace tvnet {

/// A front end's way to the list of that name: from a file, or from the caller's memory.
using EdgeSource = std::function<EdgeTable(const std::string& name, const EdgeTableOptions&)>;

/// A ranked edge list, and how to read it.
struct RankedSource {
  std::string name{};
  /// The column of scores, where it has no usual name.
  std::string column{};
  /// Which end of that column is strongest: largest, smallest, or auto to go by its name.
  std::string strongest = "auto";
};

/// A tidy list, whose scores grow with strength. `prefix` is how the options for this list start: "" or
/// "compare_". Tells `remarks` what it chose. Throws InputError.
EdgeList read_ranked_list(const EdgeSource& source, const RankedSource& list, const std::string& prefix,
                          const MatchingOptions& matching, Remarks& remarks);

struct ReferenceNetwork {
  /// Tidy.
  EdgeList list;
  /// The genes of the first column, but for those that have only a self-loop.
  std::vector<std::string> regulators;
};

/// `column` may name the labels. The genes of `lists` help to find the reference's. Throws InputError.
ReferenceNetwork read_reference_network(const EdgeSource& source, const std::string& path,
                                        const std::string& column, std::span<const EdgeList> lists,
                                        const MatchingOptions& matching, Remarks& remarks);

}  // namespace tvnet
