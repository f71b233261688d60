#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "analysis/network/network.hpp"
#include "analysis/report/network/time_names.hpp"

namespace tvnet {

struct ShownInference;

struct NetworkPageOptions {
  std::string title{};
  /// What was drawn and how, in a sentence.
  std::string description{};
  /// Where the slider starts.
  double threshold = default_threshold;
  /// The gene that is selected at first, if any.
  std::string gene{};
  std::vector<std::string> warnings{};
  TimeNames times{};
  /// The network was cut down to a neighbourhood or a component.
  bool is_part = false;
  /// The most pairs of genes that the page holds. It keeps the strongest.
  std::size_t max_links = 60'000;
};

struct NetworkPage {
  /// One file that works offline.
  std::string html;
  /// Says how the page is limited, as the page itself does. Empty if it holds every pair.
  std::string limit_note;
};

NetworkPage network_page(const Network& network, const NetworkPageOptions& options);

/// With a slider for the false discovery rate in place of the threshold.
NetworkPage network_page(const ShownInference& shown, const NetworkPageOptions& options);

}  // namespace tvnet
