#include "experiments/jobs/study/config/command_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <limits>
#include <span>

#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/external/outside_command.hpp"

namespace tvnet {
namespace {

bool is_result_column(const std::string& key) {
  static const std::vector<std::string> columns{"scenario",
                                                "method",
                                                "setting",
                                                "generator",
                                                "generator_command",
                                                "targets",
                                                "kind",
                                                "command",
                                                "timeout",
                                                "repetition",
                                                "repetitions",
                                                "failed",
                                                "versus",
                                                "versus_setting",
                                                "metric",
                                                "difference",
                                                "message",
                                                "replay",
                                                "fpr",
                                                "tpr",
                                                "tpr_lower",
                                                "tpr_upper",
                                                "recall",
                                                "precision",
                                                "precision_lower",
                                                "precision_upper",
                                                "traces",
                                                "ess_median",
                                                "ess_min",
                                                "rhat_max",
                                                "geweke_rejected",
                                                "heidel_rejected",
                                                "seconds"};
  return std::ranges::count(columns, key) > 0 || find_metric(key) != nullptr || key == dropout_measure ||
         key.ends_with("_mcse") || key.starts_with(chosen_prefix);
}

bool is_plain_name(const std::string& key) {
  const auto is_allowed_byte = [](unsigned char c) {
    return c < 128 && (std::isalnum(c) != 0 || c == '_' || c == '.');
  };
  return !key.empty() && key.size() <= 64 && std::isalpha(static_cast<unsigned char>(key.front())) != 0 &&
         std::ranges::all_of(key, is_allowed_byte);
}

/// Its type is that of its values. Words may stand among numbers, as "auto" does.
Parameter parameter_like(const TomlNode& entry) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Parameter parameter{.key = entry.key, .min = -infinity, .max = infinity};
  const bool is_axis = entry.type == TomlNode::Type::list;
  for (const TomlNode& item : is_axis ? std::span(entry.children) : std::span(&entry, 1)) {
    if (item.type == TomlNode::Type::list) parameter.type = ParameterType::reals;
    if (std::holds_alternative<bool>(item.value)) parameter.type = ParameterType::boolean;
    if (const auto* word = std::get_if<std::string>(&item.value)) parameter.words.push_back(*word);
  }
  return parameter;
}

}  // namespace

Parameter timeout_parameter() {
  return {.key = "timeout", .fallback = default_command_timeout, .min = 0.001, .max = 1e7};
}

std::vector<GridPoint> own_parameter_grid(const Section& block, const std::vector<std::string>& taken,
                                          const GridLimit& limit) {
  const Section table = block.table("parameters");
  std::vector<Parameter> parameters;
  for (const TomlNode& entry : table.node().children) {
    if (!is_plain_name(entry.key)) {
      table.refuse(entry.key,
                   fmt::format("the parameter \"{:.70}\" needs a name of up to 64 letters, digits, _ and ., "
                               "which starts with a letter",
                               entry.key));
    }
    if (is_result_column(entry.key) || std::ranges::count(taken, entry.key) > 0) {
      table.refuse(
          entry.key,
          fmt::format("the parameter \"{}\" needs another name: the results have such a column already",
                      entry.key));
    }
    if (parameters.size() == max_list_items)
      table.refuse(entry.key, fmt::format("parameters may have {} keys at most", max_list_items));
    parameters.push_back(parameter_like(entry));
  }
  return expand_grid(parameters, {parameters.empty() ? block : table}, limit);
}

}  // namespace tvnet
