#pragma once

#include <stdexcept>
#include <string_view>
#include <vector>

#include "experiments/interfaces/cpp/include/tvnet/tvnet.hpp"
#include "model/base/context.hpp"
#include "model/base/error.hpp"
#include "model/base/message.hpp"
#include "model/base/parameter.hpp"
#include "model/data/time_groups.hpp"

namespace tvnet {

/// InputError and Cancelled are not part of the installed interface.
template <typename Call>
auto with_standard_errors(const Call& call) {
  try {
    return call();
  } catch (const InputError& error) {
    throw std::invalid_argument(spelled(error.what(), Spelling::keys));
  } catch (const Cancelled&) {
    throw v2::Stopped();
  }
}

Values parameter_values(const Options& options);

/// Throws InputError unless each is a gene, given once. `role` is for the message.
void check_genes(const std::vector<int>& chosen, int genes, std::string_view role);
void check_finite(const std::vector<double>& values, std::string_view name);

/// Samples with the same time form a group.
struct SampleOrder {
  TimeGroups groups;
  /// The samples by time, and otherwise as given.
  std::vector<int> samples;
};

/// Throws InputError for a time that is not finite, and for too many groups.
SampleOrder order_by_time(const std::vector<double>& times);

}  // namespace tvnet
