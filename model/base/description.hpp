#pragma once

#include <string>
#include <utility>
#include <vector>

namespace tvnet {

/// What a generator or a method says of itself at some settings, for a study's methods text.
struct Description {
  /// In the past tense, each starting with a common word. {KEY} stands for the values that the study gives
  /// that key, and `this` is code. Keys that are set and not named here are listed after them.
  std::vector<std::string> sentences{};
  /// Keys that have no effect at these settings.
  std::vector<std::string> idle_keys{};
  /// Keys whose value the sentences tell in words.
  std::vector<std::string> told_keys{};

  void say(std::string sentence) { sentences.push_back(std::move(sentence)); }
  void idle_unless(bool has_effect, const std::vector<std::string>& keys) {
    if (!has_effect) idle_keys.insert(idle_keys.end(), keys.begin(), keys.end());
  }
  void tells(const std::vector<std::string>& keys) {
    told_keys.insert(told_keys.end(), keys.begin(), keys.end());
  }
};

}  // namespace tvnet
