#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tvnet {

/// A message marks each option that it names, and a front end spells the marks as its users type them:
///
///     mark               flags              arguments                keys
///     <<genes_in>>       --genes-in         `genes_in`               genes_in
///     <<missing zero>>   --missing zero     `missing="zero"`         missing = "zero"
///     <<bins N>>         --bins N           `bins`                   bins
///     <<no_detrend>>     --no-detrend       `detrend` set to false   detrend = false
///
/// Flags are for the command line, arguments for Python and R, and keys for experiment files and C++.
enum class Spelling : std::uint8_t { flags, arguments, keys };

/// What stands in double quotes is the user's text, and stays as it is.
std::string spelled(std::string_view message, Spelling spelling);
std::vector<std::string> spelled(std::vector<std::string> messages, Spelling spelling);

/// What a job has to say beside its tables, a sentence each.
struct Remarks {
  std::vector<std::string> findings{};
  /// What was decided on the way.
  std::vector<std::string> notes{};
  /// What to act on.
  std::vector<std::string> warnings{};
};

}  // namespace tvnet
