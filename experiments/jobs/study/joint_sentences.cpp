#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <string_view>
#include <utility>

#include "analysis/report/tables/prose.hpp"
#include "experiments/jobs/study/descriptions.hpp"

namespace tvnet {
namespace {

using FieldLists = std::vector<const FieldList*>;

/// Those that are set, in order of first appearance.
std::vector<Value> distinct_values(const FieldLists& lists, std::string_view key) {
  std::vector<Value> values;
  for (const FieldList* fields : lists) {
    const Field* field = find_field(*fields, key);
    if (field != nullptr && field->value != Value() && std::ranges::count(values, field->value) == 0)
      values.push_back(field->value);
  }
  return values;
}

std::string values_in_words(const FieldLists& lists, std::string_view key, bool is_code) {
  std::vector<std::string> words;
  for (const Value& value : distinct_values(lists, key)) {
    const auto* list = std::get_if<std::vector<double>>(&value);
    const std::string word = list == nullptr ? to_text(value) : fmt::format("({})", fmt::join(*list, ", "));
    words.push_back(is_code ? as_code(word) : as_text(word));
  }
  return in_series(words, "or");
}

/// "With k = 1, ": by a key that tells these from the others, or else by the scenarios' numbers.
std::string opening_for(const std::vector<Described>& all, const std::vector<bool>& holds) {
  FieldLists inside;
  FieldLists outside;
  std::vector<std::string> numbers;
  for (std::size_t i = 0; i < all.size(); ++i) {
    (holds[i] ? inside : outside).push_back(&all[i].fields);
    if (holds[i] && all[i].scenario > 0) numbers.push_back(std::to_string(all[i].scenario));
  }
  if (!numbers.empty())
    return fmt::format("In scenario{} {}, ", numbers.size() > 1 ? "s" : "", in_series(numbers));
  for (const Field& field : *inside.front()) {
    const std::vector<Value> ours = distinct_values(inside, field.key);
    const std::vector<Value> theirs = distinct_values(outside, field.key);
    if (!ours.empty() && std::ranges::find_first_of(ours, theirs) == ours.end())
      return fmt::format("With {} = {}, ", as_code(field.key), values_in_words(inside, field.key, false));
  }
  return "In some settings, ";
}

/// Every sentence once. One that is new goes before the next that it precedes.
std::vector<std::string> merged_sentences(const std::vector<Described>& all) {
  std::vector<std::string> merged;
  for (const Described& entry : all) {
    auto place = merged.end();
    for (const std::string& sentence :
         std::vector(entry.text.sentences.rbegin(), entry.text.sentences.rend())) {
      const auto known = std::ranges::find(merged, sentence);
      place = known != merged.end() ? known : merged.insert(place, sentence);
    }
  }
  return merged;
}

bool is_left_to_tell(const Description& text, const std::string& key) {
  return std::ranges::count(text.idle_keys, key) + std::ranges::count(text.told_keys, key) == 0 &&
         std::ranges::none_of(text.sentences, [&](const std::string& sentence) {
           return sentence.find('{' + key + '}') != std::string::npos;
         });
}

std::string further_settings(const std::vector<Described>& all) {
  std::vector<std::string> keys;
  for (const Described& entry : all) {
    for (const Field& field : entry.fields) {
      if (!field.is_default && is_left_to_tell(entry.text, field.key) &&
          std::ranges::count(keys, field.key) == 0)
        keys.push_back(field.key);
    }
  }
  std::vector<std::string> items;
  for (const std::string& key : keys) {
    FieldLists lists;
    for (const Described& entry : all) {
      if (is_left_to_tell(entry.text, key)) lists.push_back(&entry.fields);
    }
    items.push_back(fmt::format("{} = {}", as_code(key), values_in_words(lists, key, false)));
  }
  return items.empty() ? "" : fmt::format("Further settings: {}.", fmt::join(items, "; "));
}

}  // namespace

std::string filled_sentence(std::string_view sentence, const FieldLists& lists) {
  std::string text;
  while (!sentence.empty()) {
    const std::size_t open = std::min(sentence.find_first_of("{`"), sentence.size());
    text += sentence.substr(0, open);
    if (open == sentence.size()) break;
    const bool is_code = sentence[open] == '`';
    const std::size_t close = sentence.find(is_code ? '`' : '}', open + 1);
    const std::string_view inner = sentence.substr(open + 1, close - open - 1);
    if (!is_code) {
      text += values_in_words(lists, inner, false);
    } else {
      text += inner.starts_with('{') ? values_in_words(lists, inner.substr(1, inner.size() - 2), true)
                                     : as_code(inner);
    }
    sentence.remove_prefix(close + 1);
  }
  return text;
}

std::vector<std::string> joint_sentences(const std::vector<Described>& all) {
  std::vector<std::string> text;
  for (const std::string& sentence : merged_sentences(all)) {
    std::vector<bool> holds;
    FieldLists lists;
    for (const Described& entry : all) {
      holds.push_back(std::ranges::count(entry.text.sentences, sentence) > 0);
      if (holds.back()) lists.push_back(&entry.fields);
    }
    std::string filled = filled_sentence(sentence, lists);
    if (lists.size() < all.size()) {
      filled[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(filled[0])));
      filled.insert(0, opening_for(all, holds));
    }
    text.push_back(std::move(filled));
  }
  if (std::string further = further_settings(all); !further.empty()) text.push_back(std::move(further));
  return text;
}

}  // namespace tvnet
