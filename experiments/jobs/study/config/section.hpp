#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <array>
#include "experiments/jobs/study/config/design.hpp"
#include "experiments/jobs/study/config/toml_tree.hpp"

namespace tvnet {

inline constexpr std::size_t max_list_items = 1000;

/// Those that hold a value, not a table.
inline constexpr std::array<std::string_view, 9> top_level_keys{"name",   "title",        "description",
                                                                "seed",   "repetitions",  "target_mcse",
                                                                "paired", "stable_seeds", "paths_from"};

/// One table of an experiment file. Whatever it refuses, it refuses with file, line and key.
class Section {
 public:
  /// The node must outlive the section.
  Section(const TomlNode& node, std::string file, std::string heading);

  [[nodiscard]] const TomlNode& node() const { return *node_; }
  /// Null if the key is absent.
  [[nodiscard]] const TomlNode* find(std::string_view key) const;
  void require(std::string_view key) const;
  /// Refuses any other key.
  void allow(std::vector<std::string> keys, std::span<const Parameter> parameters = {}) const;

  /// One value, or the default.
  [[nodiscard]] Value value(const Parameter& parameter) const;
  /// One value of each.
  [[nodiscard]] Settings settings(std::span<const Parameter> parameters) const;
  /// One or more distinct values, or the default alone.
  [[nodiscard]] std::vector<Value> axis(const Parameter& parameter) const;
  [[nodiscard]] std::string text(const std::string& key, const std::string& fallback = {}) const;
  [[nodiscard]] bool flag(const std::string& key) const;
  /// One of `words`; the first by default.
  [[nodiscard]] std::string choice(const std::string& key, const std::vector<std::string>& words) const;
  /// A list of strings, which may repeat.
  [[nodiscard]] std::vector<std::string> texts(const std::string& key) const;
  /// A table of conditions on `keys`.
  [[nodiscard]] Filter filter(const std::string& key, const std::vector<std::string>& keys) const;

  /// An empty one if the key is absent.
  [[nodiscard]] Section table(const std::string& key) const;
  /// The [[key]] blocks. A single [key] counts as one.
  [[nodiscard]] std::vector<Section> blocks(const std::string& key) const;

  /// At the line of `key`, or of the heading if that is absent.
  [[noreturn]] void refuse(std::string_view key, std::string_view problem) const;
  /// Runs another part's check, and places its InputError at the first key that the message names.
  void locate_errors(const std::function<void()>& check) const;

 private:
  [[noreturn]] void refuse_value(const TomlNode& node, std::string_view allowed) const;
  [[nodiscard]] const std::vector<TomlNode>& items(const TomlNode& list) const;
  [[nodiscard]] Value checked_value(const TomlNode& node, const Parameter& parameter) const;

  const TomlNode* node_;
  std::string file_;
  std::string heading_;
};

/// The names in a registry of generators, methods, metrics or figures.
template <typename Entry>
std::vector<std::string> names_in(const std::vector<Entry>& registry) {
  std::vector<std::string> names;
  names.reserve(registry.size());
  for (const Entry& entry : registry) names.push_back(entry.name);
  return names;
}

}  // namespace tvnet
