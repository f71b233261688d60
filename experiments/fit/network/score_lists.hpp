#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/network/edge_list.hpp"
#include "experiments/fit/network/printed_result.hpp"

namespace tvnet {

/// A ranked edge list, and how to read it.
struct RankedFile {
  std::string path{};
  /// The column of scores, where it has no usual name.
  std::string column{};
  /// Which end of that column is strongest: largest, smallest, or auto to go by its name.
  std::string strongest = "auto";
};

/// A tidy list, whose scores grow with strength. `flag_prefix` is how the flags for this file start: "--" or
/// "--compare-". Tells `result` what it chose. Throws InputError.
EdgeList read_ranked_list(const RankedFile& file, const std::string& flag_prefix,
                          const MatchingOptions& matching, PrintedResult& result);

struct ReferenceNetwork {
  /// Tidy.
  EdgeList list;
  /// The genes of the first column, but for those that have only a self-loop.
  std::vector<std::string> regulators;
};

/// `column` may name the labels. The genes of `lists` help to find the reference's. Throws InputError.
ReferenceNetwork read_reference_network(const std::string& path, const std::string& column,
                                        std::span<const EdgeList> lists, const MatchingOptions& matching,
                                        PrintedResult& result);

}  // namespace tvnet
