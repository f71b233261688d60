#include "experiments/jobs/study/config/section.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "model/base/error.hpp"
#include "model/base/message.hpp"
#include "model/base/suggest.hpp"

namespace tvnet {
namespace {

bool is_list(const TomlNode& node) { return node.type == TomlNode::Type::list; }

/// Not set unless the node is a number or a list of numbers.
Value as_numbers(const TomlNode& node) {
  std::vector<double> numbers;
  for (const TomlNode& item : is_list(node) ? std::span(node.children) : std::span(&node, 1)) {
    if (!std::holds_alternative<double>(item.value)) return {};
    numbers.push_back(std::get<double>(item.value));
  }
  return numbers;
}

bool is_unset(const Value& value) { return std::holds_alternative<std::monostate>(value); }

}  // namespace

Section::Section(const TomlNode& node, std::string file, std::string heading)
    : node_(&node), file_(std::move(file)), heading_(std::move(heading)) {}

const TomlNode* Section::find(std::string_view key) const {
  const auto found = std::ranges::find(node_->children, key, &TomlNode::key);
  return found == node_->children.end() ? nullptr : &*found;
}

void Section::require(std::string_view key) const {
  if (find(key) != nullptr) return;
  const std::vector<std::string> wanted{std::string(key)};
  for (const TomlNode& child : node_->children) {
    const std::string hint = child.key.size() > 2 ? did_you_mean(child.key, wanted) : "";
    if (!hint.empty())
      refuse(child.key, fmt::format("unknown key \"{}\" in {}{}", child.key, heading_, hint));
  }
  refuse(key, fmt::format("{} needs the key \"{}\"", heading_, key));
}

void Section::allow(std::vector<std::string> keys, std::span<const Parameter> parameters) const {
  for (const Parameter& parameter : parameters) keys.push_back(parameter.key);
  for (const TomlNode& child : node_->children) {
    if (std::ranges::count(keys, child.key) > 0) continue;
    if (std::ranges::count(top_level_keys, child.key) > 0) {
      refuse(child.key, fmt::format("{} is a key of the whole study, but stands below {}, and so belongs to "
                                    "that table; move it above the file's first heading in brackets",
                                    child.key, heading_));
    }
    refuse(child.key, fmt::format("unknown key \"{:.70}\" in {}{}\n  Its keys are: {}", child.key, heading_,
                                  did_you_mean(child.key, keys), fmt::join(keys, ", ")));
  }
}

void Section::refuse(std::string_view key, std::string_view problem) const {
  const TomlNode* child = find(key);
  refuse_line(file_, (child == nullptr ? node_ : child)->line, spelled(problem, Spelling::keys));
}

void Section::refuse_value(const TomlNode& node, std::string_view allowed) const {
  refuse_line(file_, node.line,
              fmt::format("{} is {}, but must be {}", node.key, quote_value(node), allowed));
}

void Section::locate_errors(const std::function<void()>& check) const {
  try {
    check();
  } catch (const InputError& error) {
    const std::string message = spelled(error.what(), Spelling::keys);
    for (std::string_view rest = message; !rest.empty();) {
      const std::string_view word = rest.substr(0, rest.find_first_of(" ,:;\"="));
      if (find(word) != nullptr) refuse(word, message);
      rest.remove_prefix(std::max<std::size_t>(1, word.size()));
    }
    refuse_line(file_, node_->line, message);
  }
}

const std::vector<TomlNode>& Section::items(const TomlNode& list) const {
  if (list.children.empty())
    refuse_line(file_, list.line, list.key + " is an empty array, but needs a value");
  if (list.children.size() > max_list_items) {
    refuse_line(file_, list.line,
                fmt::format("{} has {} values, but an array may hold {} at most", list.key,
                            list.children.size(), max_list_items));
  }
  return list.children;
}

Value Section::checked_value(const TomlNode& node, const Parameter& parameter) const {
  const bool wants_list = parameter.type == ParameterType::reals;
  if (wants_list && is_list(node)) std::ignore = items(node);
  Value value = wants_list ? as_numbers(node) : node.value;
  if (!is_unset(value) && is_allowed(parameter, value)) return value;
  const auto* word = std::get_if<std::string>(&value);
  refuse_value(node,
               allowed_values(parameter) + (word == nullptr ? "" : did_you_mean(*word, parameter.words)));
}

Value Section::value(const Parameter& parameter) const {
  const TomlNode* node = find(parameter.key);
  return node == nullptr ? parameter.fallback : checked_value(*node, parameter);
}

Settings Section::settings(std::span<const Parameter> parameters) const {
  Settings values(parameters);
  for (const Parameter& parameter : parameters) values.set(parameter.key, value(parameter));
  return values;
}

std::vector<Value> Section::axis(const Parameter& parameter) const {
  const TomlNode* node = find(parameter.key);
  if (node == nullptr || !is_list(*node)) return {value(parameter)};
  if (parameter.type == ParameterType::reals && !is_list(items(*node).front())) return {value(parameter)};
  std::vector<Value> values;
  for (const TomlNode& item : items(*node)) {
    Value next = checked_value(item, parameter);
    if (std::ranges::count(values, next) > 0) {
      refuse_line(file_, item.line, fmt::format("{} lists {} twice", item.key, quote_value(item)));
    }
    values.push_back(std::move(next));
  }
  return values;
}

std::string Section::text(const std::string& key, const std::string& fallback) const {
  return std::get<std::string>(value({.key = key, .type = ParameterType::text, .fallback = fallback}));
}

bool Section::flag(const std::string& key) const {
  return std::get<bool>(value({.key = key, .type = ParameterType::boolean, .fallback = false}));
}

std::string Section::choice(const std::string& key, const std::vector<std::string>& words) const {
  return std::get<std::string>(
      value({.key = key, .type = ParameterType::text, .fallback = words.front(), .words = words}));
}

std::vector<std::string> Section::texts(const std::string& key) const {
  require(key);
  const TomlNode& list = *find(key);
  const auto is_text = [](const TomlNode& item) { return std::holds_alternative<std::string>(item.value); };
  if (!is_list(list) || !std::ranges::all_of(items(list), is_text)) {
    refuse_value(list, R"(a list of strings, as in ["one", "two"])");
  }
  std::vector<std::string> result;
  result.reserve(list.children.size());
  for (const TomlNode& item : list.children) result.push_back(std::get<std::string>(item.value));
  return result;
}

Filter Section::filter(const std::string& key, const std::vector<std::string>& keys) const {
  const Section conditions = table(key);
  conditions.allow(keys);
  Filter result;
  for (const TomlNode& entry : conditions.node().children) {
    Condition condition{.key = entry.key, .any_of = {}};
    for (const TomlNode& item : is_list(entry) ? std::span(items(entry)) : std::span(&entry, 1)) {
      const Value value = is_list(item) ? as_numbers(item) : item.value;
      const auto* number = std::get_if<double>(&value);
      if (is_unset(value) || (number != nullptr && std::isnan(*number))) {
        refuse_value(item, "a value that a parameter can have");
      }
      condition.any_of.push_back(value);
    }
    result.push_back(std::move(condition));
  }
  return result;
}

Section Section::table(const std::string& key) const {
  static const TomlNode empty;
  const TomlNode* node = find(key);
  if (node != nullptr && node->type != TomlNode::Type::table) refuse_value(*node, "one table");
  return {node == nullptr ? empty : *node, file_, fmt::format("[{}]", key)};
}

std::vector<Section> Section::blocks(const std::string& key) const {
  const TomlNode* node = find(key);
  if (node == nullptr) return {};
  if (node->type == TomlNode::Type::table) return {table(key)};
  const std::string heading = fmt::format("[[{}]]", key);
  if (!is_list(*node)) refuse_value(*node, "written as " + heading + " blocks");
  std::vector<Section> result;
  for (const TomlNode& block : items(*node)) {
    if (block.type != TomlNode::Type::table) refuse_value(*node, "written as " + heading + " blocks");
    result.emplace_back(block, file_, heading);
  }
  return result;
}

}  // namespace tvnet
