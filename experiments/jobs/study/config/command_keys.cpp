#include "experiments/jobs/study/config/command_keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <limits>
#include <span>

#include "analysis/scoring/metric.hpp"
#include "experiments/jobs/study/external/outside_function.hpp"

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

bool names_outside_code(const Section& block) {
  return block.find("command") != nullptr || block.find("function") != nullptr;
}

std::string outside_text(const Section& block) {
  if (block.find("function") == nullptr) return fmt::format("{}", fmt::join(block.texts("command"), " "));
  return std::filesystem::path(block.text("function")).filename();
}

OutsideCommand read_outside(const Section& block, ExchangedFiles exchanged, double timeout_seconds,
                            const Settings& parameters, Experiment& experiment) {
  const bool is_function = block.find("function") != nullptr;
  if (is_function && block.find("command") != nullptr)
    block.refuse("function", "function and command are both set, but a block runs only one");
  const std::vector<std::string> words =
      is_function ? std::vector{block.text("function")} : block.texts("command");
  OutsideCommand code;
  block.locate_errors([&] {
    code = is_function
               ? make_outside_function(words.front(), timeout_seconds, experiment.folder, parameters,
                                       experiment.workers)
               : make_outside_command(words, timeout_seconds, experiment.folder, parameters, exchanged);
  });
  code.has_stable_seed = is_function || experiment.stable_seeds;
  experiment.warnings.insert(code.warnings.begin(), code.warnings.end());
  return code;
}

void check_column_name(const Section& section, const std::string& key, std::string_view what,
                       const std::string& name, const std::vector<std::string>& taken) {
  if (!is_plain_name(name)) {
    section.refuse(key, fmt::format("the {} \"{:.70}\" needs a name of up to 64 letters, digits, _ and ., "
                                    "which starts with a letter",
                                    what, name));
  }
  if (is_result_column(name) || std::ranges::count(taken, name) > 0) {
    section.refuse(
        key,
        fmt::format("the {} \"{}\" needs another name: the results have such a column already", what, name));
  }
}

std::vector<GridPoint> own_parameter_grid(const Section& block, const std::vector<std::string>& taken,
                                          const GridLimit& limit) {
  const Section table = block.table("parameters");
  std::vector<Parameter> parameters;
  for (const TomlNode& entry : table.node().children) {
    check_column_name(table, entry.key, "parameter", entry.key, taken);
    if (parameters.size() == max_list_items)
      table.refuse(entry.key, fmt::format("parameters may have {} keys at most", max_list_items));
    parameters.push_back(parameter_like(entry));
  }
  return expand_grid(parameters, {parameters.empty() ? block : table}, limit);
}

}  // namespace tvnet
